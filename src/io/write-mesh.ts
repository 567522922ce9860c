import { attempt, invalidInput, type Result } from '../numerics/failure.js';
import { printFreeFem } from './freefem.js';
import { printGmsh } from './gmsh/write.js';
import { printMedit } from './medit/write.js';
import { checkFields, type MeshContent, type Written } from './mesh-file.js';
import { printStl } from './stl.js';
import { printSu2 } from './su2.js';
import { printVtu } from './vtk/write-vtu.js';

/** `gmsh` is version 4.1, and `gmsh2` version 2.2. */
export type MeshFormat = `${'gmsh' | 'gmsh2' | 'medit' | 'stl'}${'' | '-binary'}` | 'freefem' | 'su2' | 'vtu';

const PRINTERS: Readonly<Record<MeshFormat, (content: MeshContent) => Written>> = {
  gmsh: (content) => printGmsh(content, 4.1, false),
  'gmsh-binary': (content) => printGmsh(content, 4.1, true),
  gmsh2: (content) => printGmsh(content, 2.2, false),
  'gmsh2-binary': (content) => printGmsh(content, 2.2, true),
  medit: (content) => printMedit(content, false),
  'medit-binary': (content) => printMedit(content, true),
  freefem: printFreeFem,
  su2: printSu2,
  vtu: printVtu,
  stl: (content) => printStl(content, false),
  'stl-binary': (content) => printStl(content, true),
};

const isMeshFormat = (name: string): name is MeshFormat => Object.hasOwn(PRINTERS, name);

/** The format of that name. Throws, listing the formats, if there is none. */
export function meshFormatNamed(name: string): MeshFormat {
  if (isMeshFormat(name)) return name;
  throw invalidInput(`there is no format "${name}"; the formats are ${Object.keys(PRINTERS).join(', ')}`);
}

/** The bytes of a mesh file, with notes on what the format cannot hold. Medit's fields go apart: see `writeFields`. */
export function writeMesh(format: MeshFormat, content: MeshContent): Result<Written> {
  return attempt(() => {
    checkFields(content);
    return PRINTERS[meshFormatNamed(format)](content);
  });
}
