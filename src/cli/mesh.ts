import { dirname } from 'node:path';
import type { MeshingOptions } from '../io/case/domain-file.js';
import type { CaseFiles, NotedMesh } from '../io/case/model.js';
import { extensionOf } from '../io/detect.js';
import { decodeText } from '../io/text.js';
import { readBytes, writeAtomically } from '../node/files.js';
import { formatToSave, loadMesh, saveMesh } from '../node/mesh-files.js';
import { unwrap, within } from '../numerics/failure.js';
import { isNacaName } from '../numerics/geometry/naca.js';
import { say, sayNotes } from './messages.js';

export interface MeshFlags extends Omit<MeshingOptions, 'size' | 'gradation' | 'define'> {
  readonly output: string;
  readonly format?: string;
  readonly size?: string;
  readonly gradation?: number | 'off';
  readonly saveGeometry?: string;
}

const TABLES = ['dat', 'csv', 'tsv', 'txt', 'cor', 'xy', 'air'];

async function meshOf(source: string, options: MeshingOptions): Promise<NotedMesh> {
  const extension = extensionOf(source);
  const files: CaseFiles = { bytes: readBytes, mesh: loadMesh };
  const { airfoilMesh, polyMesh } = await import('../io/case/domains/generated.js');
  if (extension === 'poly') return polyMesh(source, files, options);
  if (isNacaName(source) || TABLES.includes(extension)) return airfoilMesh(source, files, options);
  const { meshOfDomainFile, meshOfOutline } = await import('../io/case/domain-file.js');
  if (!['yaml', 'yml', 'json'].includes(extension)) return meshOfOutline(await loadMesh(source), options);
  const { filesIn } = await import('../node/case-file.js');
  const bytes = await readBytes(source);
  const text = within({ file: source }, () => decodeText(bytes));
  return meshOfDomainFile(text, { name: source, files: filesIn(dirname(source)) }, options);
}

export async function meshCommand(source: string, flags: MeshFlags): Promise<void> {
  const { output, format: formatName, saveGeometry, gradation, ...options } = flags;
  const format = formatToSave(output, formatName);
  const grading = gradation === undefined ? {} : { gradation: gradation === 'off' ? Infinity : gradation };
  const { mesh, notes } = await meshOf(source, { ...options, ...grading }).catch((error: unknown) =>
    within({ file: source }, () => {
      throw error;
    }),
  );
  sayNotes(notes);
  const geometry = saveGeometry && unwrap((await import('../io/geometry-file.js')).writeGeometry(mesh));
  const saved = await saveMesh(output, { mesh }, { format });
  if (saveGeometry && geometry) await writeAtomically(saveGeometry, geometry);
  sayNotes(saved.notes);
  say(`wrote ${saved.paths.join(' and ')}: ${mesh.vertexCount} vertices, ${mesh.cellCount} cells`);
}
