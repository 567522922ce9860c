import { invalidInput } from '../numerics/failure.js';
import { extensionOf } from './file-names.js';
import { isBinaryMedit } from './medit/sections.js';
import { isBinaryStl } from './stl.js';
import { asciiCompatible, decodeText } from './text.js';

export type ReadFormat = 'gmsh' | 'medit' | 'freefem' | 'su2' | 'vtu' | 'vtk' | 'stl' | 'triangle';

/** Tried on a file's first lines that are not comments. */
const OPENINGS: readonly (readonly [ReadFormat, RegExp])[] = [
  ['gmsh', /^\$(MeshFormat|Comments|NOD)\b/],
  ['medit', /^(MeshVersionFormatted|Dimension)\s/i],
  ['vtu', /^<[^]*<VTKFile|^<VTKFile/],
  ['su2', /^(NDIME|NZONE|NELEM|AOA_OFFSET|AOS_OFFSET)\s*=/i],
  ['stl', /^solid/i],
  ['freefem', /^\+?\d+[ \t]+\+?\d+[ \t]+\+?\d+\s/],
];

/** The format of a mesh file, by its content. The `name` only tells Triangle's files, which are bare numbers. */
export function detectFormat(bytes: Uint8Array, name = ''): ReadFormat {
  if (isBinaryMedit(bytes)) return 'medit';
  if (isBinaryStl(bytes)) return 'stl';
  const extension = extensionOf(name);
  if (extension === 'ele') return 'triangle';
  if (extension === 'poly') throw invalidInput('this is an outline, not a mesh; `rxfem mesh` makes a mesh of it');
  const head = decodeText(
    asciiCompatible(bytes)
      .subarray(0, 1 << 16)
      .map((byte) => (byte < 128 ? byte : 63)),
  ).trimStart();
  if (/^#\s*vtk DataFile/i.test(head)) return 'vtk';
  const opening = head.replace(/^[ \t]*[#%].*/gm, '').trimStart();
  const format = OPENINGS.find(([, pattern]) => pattern.test(opening))?.[0];
  if (format) return format;
  if (extension === 'stl') return 'stl';
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) throw invalidInput('the file is compressed; unpack it with gunzip');
  if (opening.startsWith('version https://git-lfs'))
    throw invalidInput('this is a Git LFS pointer; run `git lfs pull`');
  if (head === '') throw invalidInput('the file is empty');
  throw invalidInput(
    "this is not a mesh in a known format: Gmsh, Medit, FreeFem++, SU2, VTU, VTK, STL or Triangle's .ele",
  );
}
