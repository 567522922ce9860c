import { attempt, invalidInput, limitExceeded, type Result } from '../failure.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { DEFAULT_MAX_CELLS } from './limits.js';
import { meshOf, type Dimension, type Mesh } from './mesh.js';
import { CELL_SIDES } from './topology.js';

export interface BoxOptions {
  /** Steps along each side, or one number for each axis. Default 8. */
  readonly cells?: number | readonly number[];
}

const SIDE_NAMES = ['left', 'right', 'bottom', 'top', 'back', 'front'];

// Kuhn's simplices of a unit cube, positively oriented. Bit `axis` of a corner is its step along that axis.
const KUHN = {
  2: [
    [0, 1, 3],
    [0, 3, 2],
  ],
  3: [
    [0, 1, 3, 7],
    [0, 5, 1, 7],
    [0, 3, 2, 7],
    [0, 2, 6, 7],
    [0, 4, 5, 7],
    [0, 6, 4, 7],
  ],
};

/**
 * A regular grid between two opposite corners, in 2D or 3D, whose diagonals rise to the right.
 * Its sides are labelled 1 to 6: `left`, `right`, `bottom`, `top`, and along z `back`, `front`.
 */
export function box(low: readonly number[], high: readonly number[], { cells = 8 }: BoxOptions = {}): Result<Mesh> {
  return attempt(() => {
    const dimension = low.length;
    if ((dimension !== 2 && dimension !== 3) || high.length !== dimension)
      throw invalidInput('a box needs two corners, both with 2 or both with 3 coordinates');
    if (!low.every((value, axis) => Number.isFinite(high[axis] - value) && value < high[axis]))
      throw invalidInput(`a box's first corner (${low}) must be below its second (${high}) along every axis`);
    const steps = typeof cells === 'number' ? low.map(() => cells) : cells;
    if (steps.length !== dimension || !steps.every((count) => Number.isInteger(count) && count > 0))
      throw invalidInput(`a box's cells must be one or ${dimension} whole numbers above 0, not ${cells}`);
    const cellCount = steps.reduce((product, count) => product * count, KUHN[dimension].length);
    if (cellCount > DEFAULT_MAX_CELLS)
      throw limitExceeded(`this box would have ${cellCount} cells, and the limit is ${DEFAULT_MAX_CELLS}`);
    return grid(dimension, low, high, steps, cellCount);
  });
}

type Tuple = readonly number[];

function grid(dimension: Dimension, low: Tuple, high: Tuple, steps: Tuple, cellCount: number): Mesh {
  const strides = [1];
  for (const count of steps) strides.push(strides[strides.length - 1] * (count + 1));
  const vertexCount = strides[dimension];
  const stepOf = (vertex: number, axis: number): number => Math.floor(vertex / strides[axis]) % (steps[axis] + 1);
  const offsets = KUHN[dimension]
    .flat()
    .map((bits) => steps.reduce((at, _, k) => at + ((bits >> k) & 1) * strides[k], 0));

  const coordinates = new Float64Array(vertexCount * dimension);
  const cells = new Int32Array(cellCount * (dimension + 1));
  // Bit s is set where the vertex lies on side s.
  const sidesAt = new Uint8Array(vertexCount);
  const corners: number[] = [];
  for (let vertex = 0, next = 0; vertex < vertexCount; vertex++) {
    let ends = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const step = stepOf(vertex, axis);
      const last = step === steps[axis];
      coordinates[vertex * dimension + axis] = last
        ? high[axis]
        : low[axis] + ((high[axis] - low[axis]) * step) / steps[axis];
      if (step > 0 && !last) continue;
      sidesAt[vertex] |= (last ? 2 : 1) << (2 * axis);
      ends++;
    }
    if (ends === dimension) corners.push(vertex);
    if ((sidesAt[vertex] & 0b101010) === 0) for (const offset of offsets) cells[next++] = vertex + offset;
  }

  const facets: number[] = [];
  const labels: number[] = [];
  for (let base = 0; base < cells.length; base += dimension + 1) {
    for (const side of CELL_SIDES[dimension]) {
      let shared = 0xff;
      for (const k of side) shared &= sidesAt[cells[base + k]];
      if (shared === 0) continue;
      for (const k of side) facets.push(cells[base + k]);
      labels.push(Math.log2(shared) + 1);
    }
  }

  const facetCurves = new Int32Array(labels.length).fill(STRAIGHT);
  return meshOf({
    dimension,
    coordinates,
    cells,
    facets: Int32Array.from(facets),
    labels: Int32Array.from(labels),
    corners: Int32Array.from(corners),
    labelNames: Object.fromEntries(SIDE_NAMES.slice(0, 2 * dimension).map((name, side) => [side + 1, name])),
    geometry:
      dimension === 2
        ? { kind: 'curves', curves: [], facetCurves, facetParameters: new Float64Array(facets.length) }
        : undefined,
  });
}
