import { dirname } from 'node:path';
import type { CaseFiles, MeshingOptions, NotedMesh } from '../io/case/model.js';
import { extensionOf } from '../io/detect.js';
import { decodeText } from '../io/text.js';
import { readBytes } from '../node/files.js';
import { formatToSave, loadMesh } from '../node/mesh-files.js';
import { Failure, within } from '../numerics/failure.js';
import { isNacaName } from '../numerics/geometry/naca.js';
import { deliver, type DeliveryFlags } from './deliver.js';
import { sayNotes } from './messages.js';

export interface MeshFlags extends DeliveryFlags, Omit<MeshingOptions, 'size' | 'gradation' | 'define'> {
  readonly size?: string;
  readonly gradation?: number | 'off';
}

const TABLES = ['dat', 'csv', 'tsv', 'txt', 'cor', 'xy', 'air'];

/** Loads the code of case files, and RxJS with it, only if a geometry refers to a file. */
function filesBeside(source: string): CaseFiles {
  const files = async (): Promise<CaseFiles> => (await import('../node/case-file.js')).filesIn(dirname(source));
  return { bytes: async (path) => (await files()).bytes(path), mesh: async (path) => (await files()).mesh(path) };
}

async function meshOf(source: string, options: MeshingOptions): Promise<NotedMesh> {
  const extension = extensionOf(source);
  const files: CaseFiles = { bytes: readBytes, mesh: loadMesh };
  const { airfoilMesh, polyMesh } = await import('../io/case/domains/generated.js');
  if (extension === 'poly') return polyMesh(source, files, options);
  if (isNacaName(source) || TABLES.includes(extension)) return airfoilMesh(source, files, options);
  if (!['yaml', 'yml', 'json'].includes(extension))
    return (await import('../io/case/domains/outline.js')).meshOfOutline(await loadMesh(source), options);
  const { meshOfDomainFile } = await import('../io/case/domain-file.js');
  const bytes = await readBytes(source);
  const text = within({ file: source }, () => decodeText(bytes));
  return meshOfDomainFile(text, { name: source, files: filesBeside(source) }, options);
}

export async function meshCommand(source: string, flags: MeshFlags): Promise<void> {
  const { output, format, saveGeometry, gradation, ...given } = flags;
  formatToSave(output, format);
  const options = gradation === undefined ? given : { ...given, gradation: gradation === 'off' ? Infinity : gradation };
  const { mesh, notes } = await meshOf(source, options).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.place.file !== undefined) throw error;
    const { key = '' } = error.place;
    const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    throw new Failure(error.kind, error.reason, key in options ? { key: flag } : { ...error.place, file: source });
  });
  sayNotes(notes);
  await deliver({ mesh }, flags);
}
