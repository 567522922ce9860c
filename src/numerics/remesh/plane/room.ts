import type { Mesh } from '../../mesh/mesh.js';
import { MEMORY_LIMIT_BYTES } from '../../web-assembly.js';
import { OutOfRoom, beyondMemory } from './kernels.js';
import { INPUT_BYTES, LINE_BYTES, VERTEX_BYTES } from './layout.js';
import type { Work } from './work.js';

const CELL_BYTES = VERTEX_BYTES / 2;
const SPARE = 1.5;

/** The memory in which a mesh can become one of about so many cells. */
export const bytesFor = ({ vertexCount, cellCount, labels }: Mesh, cells: number): number =>
  (INPUT_BYTES + VERTEX_BYTES) * Math.max(vertexCount, cellCount / 2) +
  LINE_BYTES * labels.length +
  SPARE * CELL_BYTES * cells;

/** Ends a remeshing before it has cost much, if its memory is likely to be too small. */
export function requireRoom({ kernels }: Work, input: Mesh, cells: number): void {
  if (CELL_BYTES * cells > MEMORY_LIMIT_BYTES) throw beyondMemory();
  const bytes = Math.min(bytesFor(input, cells), MEMORY_LIMIT_BYTES);
  if (bytes > kernels.buffer.byteLength) throw new OutOfRoom(bytes);
}
