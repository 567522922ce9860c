import { attempt, within, type Result } from '../numerics/failure.js';
import { assemble } from './assemble.js';
import type { MeshFile } from './mesh-file.js';
import { formatOf, LIGHT_PARSERS, type ReadMeshOptions } from './parsers.js';
import { parseVtu } from './vtk/read-vtu.js';

const PARSERS = { ...LIGHT_PARSERS, vtu: parseVtu };

/** Reads a Gmsh, Medit, FreeFem++, SU2, VTU, VTK, STL or Triangle mesh, told by its content, and mends or refuses it. */
export function readMesh(bytes: Uint8Array, options: ReadMeshOptions = {}): Result<MeshFile> {
  return attempt(() =>
    within({ file: options.name }, () => assemble(PARSERS[formatOf(bytes, options)](bytes, options))),
  );
}
