import { dirname } from 'node:path';
import type { CaseFiles, MeshingOptions, NotedMesh } from '../io/case/model.js';
import { extensionOf, isAirfoilTableName, isCaseName } from '../io/file-names.js';
import { decodeText } from '../io/text.js';
import { readBytes } from '../node/files.js';
import { Failure, within } from '../numerics/failure.js';
import { isNacaName } from '../numerics/geometry/naca.js';
import { checkDelivery, deliver, type DeliveryFlags } from './deliver.js';
import { sayNotes } from './messages.js';
import { trackedFilesIn } from './paths.js';

interface MeshFlags extends DeliveryFlags, Omit<MeshingOptions, 'size' | 'gradation' | 'define'> {
  readonly size?: string;
  readonly gradation?: number | 'off';
}

async function meshOf(source: string, files: CaseFiles, options: MeshingOptions): Promise<NotedMesh> {
  const { airfoilMesh, polyMesh } = await import('../io/case/domains/generated.js');
  if (extensionOf(source) === 'poly') return polyMesh(source, files, options);
  if (isNacaName(source) || isAirfoilTableName(source)) return airfoilMesh(source, files, options);
  if (!isCaseName(source))
    return (await import('../io/case/domains/outline.js')).meshOfOutline(await files.mesh(source), options);
  const { meshOfDomainFile } = await import('../io/case/domain-file.js');
  const bytes = await readBytes(source);
  const text = within({ file: source }, () => decodeText(bytes));
  return meshOfDomainFile(text, { name: source, files }, options);
}

export async function meshCommand(source: string, flags: MeshFlags): Promise<void> {
  const { output, format, saveGeometry, gradation, ...given } = flags;
  const sourceFile = { path: isCaseName(source) ? source : undefined, role: 'the geometry to mesh' };
  checkDelivery([sourceFile], flags);
  const files = trackedFilesIn(isCaseName(source) ? dirname(source) : undefined);
  const options = gradation === undefined ? given : { ...given, gradation: gradation === 'off' ? Infinity : gradation };
  const { mesh, notes } = await meshOf(source, files, options).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.place.file !== undefined) throw error;
    const { key = '' } = error.place;
    const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    throw new Failure(error.kind, error.reason, key in options ? { key: flag } : { ...error.place, file: source });
  });
  checkDelivery(files.inputs, flags);
  sayNotes(notes);
  await deliver({ mesh }, flags);
}
