import { dirname } from 'node:path';
import type { CaseFiles, MeshingOptions, NotedMesh } from '../io/case/model.js';
import { extensionOf, isAirfoilTableName, isCaseName } from '../io/file-names.js';
import { decodeText } from '../io/text.js';
import { readBytes } from '../node/files.js';
import { filesIn, formatToSave, loadMesh } from '../node/mesh-files.js';
import { Failure, within } from '../numerics/failure.js';
import { isNacaName } from '../numerics/geometry/naca.js';
import { deliver, type DeliveryFlags } from './deliver.js';
import { sayNotes } from './messages.js';

interface MeshFlags extends DeliveryFlags, Omit<MeshingOptions, 'size' | 'gradation' | 'define'> {
  readonly size?: string;
  readonly gradation?: number | 'off';
}

async function meshOf(source: string, options: MeshingOptions): Promise<NotedMesh> {
  const files: CaseFiles = { bytes: readBytes, mesh: loadMesh };
  const { airfoilMesh, polyMesh } = await import('../io/case/domains/generated.js');
  if (extensionOf(source) === 'poly') return polyMesh(source, files, options);
  if (isNacaName(source) || isAirfoilTableName(source)) return airfoilMesh(source, files, options);
  if (!isCaseName(source))
    return (await import('../io/case/domains/outline.js')).meshOfOutline(await loadMesh(source), options);
  const { meshOfDomainFile } = await import('../io/case/domain-file.js');
  const bytes = await readBytes(source);
  const text = within({ file: source }, () => decodeText(bytes));
  return meshOfDomainFile(text, { name: source, files: filesIn(dirname(source)) }, options);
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
