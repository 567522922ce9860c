import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { assemble } from '../io/assemble.js';
import type { CaseFiles } from '../io/case/model.js';
import { extensionOf, isTriangleName, withExtension } from '../io/file-names.js';
import { readFields, type FieldsFile, type FieldsTarget } from '../io/medit/read-solution.js';
import { writeFields } from '../io/medit/write.js';
import type { MeshContent, MeshFile, Written } from '../io/mesh-file.js';
import { formatOf, LIGHT_PARSERS, type ReadMeshOptions } from '../io/parsers.js';
import { readPoly, type PolyFile } from '../io/poly.js';
import { meshFormatNamed, writeMesh, type MeshFormat } from '../io/write-mesh.js';
import { invalidInput, unwrap, within } from '../numerics/failure.js';
import { boundsOf } from '../numerics/mesh/measure.js';
import { readBytes, writeAtomically } from './files.js';

/** Reads a mesh file of any format that `readMesh` knows. Rejects with a `Failure` that names the file. */
export async function loadMesh(path: string): Promise<MeshFile> {
  const name = extensionOf(path) === 'node' ? withExtension(path, 'ele') : path;
  const bytes = await readBytes(name);
  const options = { name, companions: isTriangleName(name) ? await loadCompanions(name) : undefined };
  const format = within({ file: name }, () => formatOf(bytes, options));
  const parse = format === 'vtu' ? (await import('../io/vtk/read-vtu.js')).parseVtu : LIGHT_PARSERS[format];
  return within({ file: name }, () => assemble(parse(bytes, options)));
}

/** The file with the same name and another extension, if there is one. */
async function companion(path: string, extension: string): Promise<Uint8Array | undefined> {
  const other = withExtension(path, extension);
  return existsSync(other) ? readBytes(other) : undefined;
}

async function loadCompanions(path: string): Promise<ReadMeshOptions['companions']> {
  const node = await readBytes(withExtension(path, 'node'));
  const [face, poly, edge] = await Promise.all(['face', 'poly', 'edge'].map((extension) => companion(path, extension)));
  return { node, face, poly, edge };
}

/** Reads a .poly outline, with the .node file of the same name if it lists no points itself. */
export async function loadPoly(path: string): Promise<PolyFile> {
  return unwrap(readPoly(await readBytes(path), { name: path, node: await companion(path, 'node') }));
}

/** Reads the fields of a mesh from a .sol or .solb file, or from a Gmsh or VTK file of the same mesh. */
export async function loadFields(path: string, target: FieldsTarget): Promise<FieldsFile> {
  if (!['msh', 'vtu', 'vtk'].includes(extensionOf(path)))
    return unwrap(readFields(await readBytes(path), target, { name: path }));
  const { mesh: own, fields, notes } = await loadMesh(path);
  const { mesh } = target;
  const sameCells = own.cells.length === mesh.cells.length && own.cells.every((vertex, i) => vertex === mesh.cells[i]);
  const { diagonal } = boundsOf(mesh);
  // VTK files often hold single precision.
  const near = (value: number, i: number): boolean =>
    Math.abs(value - mesh.coordinates[i]) <= 1e-6 * (diagonal + Math.abs(value));
  const sameVertices = own.coordinates.length === mesh.coordinates.length && own.coordinates.every(near);
  if (fields.length === 0) throw invalidInput('it has no fields', { file: path });
  if (!sameVertices || (!sameCells && fields.some(({ degree }) => degree !== 1)))
    throw invalidInput('its fields are on another mesh, or one numbered differently; use this file as the mesh too', {
      file: path,
    });
  return { fields, notes };
}

/** Where a case in `folder` means by `path`. Cases written on Windows have backslashes. */
export const pathIn = (folder: string, path: string): string =>
  isAbsolute(path) ? path : join(folder, path.replaceAll('\\', '/'));

/** The files that a case in `folder` refers to. */
export const filesIn = (folder: string): CaseFiles => ({
  bytes: (path) => readBytes(pathIn(folder, path)),
  mesh: (path) => loadMesh(pathIn(folder, path)),
});

export interface SaveOptions {
  /** Default: by the extension, where .msh is Gmsh 4.1 text. */
  readonly format?: MeshFormat;
}

export interface Saved {
  readonly paths: readonly string[];
  /** What the format cannot hold. */
  readonly notes: readonly string[];
}

const FORMATS = new Map(
  Object.entries({ msh: 'gmsh', mesh: 'medit', meshb: 'medit-binary', su2: 'su2', vtu: 'vtu', stl: 'stl' }),
);

/** The format that `saveMesh` will use. Call it early, to refuse a wrong name before long work. */
export function formatToSave(path: string, format?: string): MeshFormat {
  const name = format ?? FORMATS.get(extensionOf(path));
  if (name !== undefined) return meshFormatNamed(name);
  const known = [...FORMATS.keys()].map((extension) => `.${extension}`).join(', ');
  throw invalidInput(`cannot tell the format to write; end the name in one of ${known}`, { file: path });
}

const FIELD_FILES: Partial<Record<MeshFormat, string>> = {
  medit: 'sol',
  'medit-binary': 'solb',
  su2: 'sol',
  freefem: 'sol',
};

/** Where `saveMesh` puts the fields, if the format has no room for them. */
export function fieldsPathOf(path: string, format: MeshFormat): string | undefined {
  const extension = FIELD_FILES[format];
  return extension && withExtension(path, extension);
}

/**
 * Writes a mesh file, never a part of one. Fields of a Medit, SU2 or FreeFem++ mesh go to a .sol or .solb file of the
 * same name.
 */
export async function saveMesh(path: string, content: MeshContent, options: SaveOptions = {}): Promise<Saved> {
  const format = formatToSave(path, options.format);
  const binary = format === 'medit-binary';
  const apart = content.fields?.length ? fieldsPathOf(path, format) : undefined;
  if (apart === path)
    throw invalidInput('the mesh and its fields would both be written to this file; choose another name', {
      file: path,
    });
  const files = within({ file: path }, (): [string, Written][] => {
    if (!apart) return [[path, unwrap(writeMesh(format, content))]];
    return [
      [path, unwrap(writeMesh(format, { mesh: content.mesh }))],
      [apart, unwrap(writeFields(content, { binary }))],
    ];
  });
  for (const [name, { bytes }] of files) await writeAtomically(name, bytes);
  return { paths: files.map(([name]) => name), notes: files.flatMap(([, { notes }]) => notes) };
}
