import { detectFormat, type ReadFormat } from './detect.js';
import { parseFreeFem } from './freefem.js';
import { parseGmsh } from './gmsh/read.js';
import { parseMedit } from './medit/read-mesh.js';
import type { ReadOptions } from './mesh-file.js';
import type { RawMesh } from './raw-mesh.js';
import { parseStl } from './stl.js';
import { parseSu2 } from './su2.js';
import { parseTriangle, type TriangleCompanions } from './triangle.js';
import { parseLegacyVtk } from './vtk/read-legacy.js';

export interface ReadMeshOptions extends ReadOptions {
  /** If the bytes are an .ele file of Triangle or TetGen, the files that go with it. */
  readonly companions?: TriangleCompanions;
}

export type Parser = (bytes: Uint8Array, options: ReadMeshOptions) => RawMesh;

/** All parsers but VTU's, whose libraries are slow to load. */
export const LIGHT_PARSERS: Readonly<Record<Exclude<ReadFormat, 'vtu'>, Parser>> = {
  gmsh: parseGmsh,
  medit: parseMedit,
  freefem: parseFreeFem,
  su2: parseSu2,
  vtk: parseLegacyVtk,
  stl: parseStl,
  triangle: (bytes, { companions = {}, name }) => parseTriangle(bytes, companions, name),
};

export const formatOf = (bytes: Uint8Array, { name, companions }: ReadMeshOptions): ReadFormat =>
  companions ? 'triangle' : detectFormat(bytes, name);
