import { limitExceeded } from '../failure.js';
import { describePoint } from '../geometry/point.js';
import { boundsOf } from '../mesh/measure.js';
import { edgesOf } from '../mesh/topology.js';
import { UNIT_MEASURE, integrateDensity } from '../metric/complexity.js';
import type { Face } from './faces.js';
import type { BackgroundSizes } from './size-field.js';
import type { Sizing } from './sizing.js';
import { FRAME, type Triangulation } from './triangulation.js';

interface Survey {
  /** About how many cells the sizes ask for. */
  readonly cells: number;
  /** x, y and size of the points from which the size rises too steeply. */
  readonly tips: readonly number[];
}

/** Squares are split at least this often: a small size in a spot under 1/100 of the domain may go unseen. */
const FIRST_DEPTH = 6;
/** The corners and the centre of a square, in widths. */
const PROBES = [0, 0, 1, 0, 0, 1, 1, 1, 0.5, 0.5];
const STEEP = 1.02;
const MAX_SQUARES = 10_000_000;

function steepVertices({ mesh, sizes }: BackgroundSizes, slope: number): number[] {
  const p = mesh.coordinates;
  const { vertices } = edgesOf(mesh);
  const isSteep = new Uint8Array(mesh.vertexCount);
  for (let at = 0; at < vertices.length; at++) {
    const a = vertices[at];
    const b = vertices[at ^ 1];
    if (sizes[b] <= sizes[a]) continue;
    // The size is exponential along the edge, so it is steepest at the upper end.
    const rise = sizes[b] * Math.log(sizes[b] / sizes[a]);
    if (rise > STEEP * slope * Math.hypot(p[2 * b] - p[2 * a], p[2 * b + 1] - p[2 * a + 1])) isSteep[a] = 1;
  }
  const tips: number[] = [];
  isSteep.forEach((steep, vertex) => steep && tips.push(p[2 * vertex], p[2 * vertex + 1], sizes[vertex]));
  return tips;
}

/** Samples a size function on a quadtree over the domain, down to the size itself wherever it changes quickly. */
function sampleFunction(mesh: Triangulation, faces: readonly Face[], sizing: Sizing, maxCells: number): Survey {
  const coordinates = mesh.points.subarray(2 * FRAME, 2 * mesh.vertexCount);
  const { min, max } = boundsOf({ coordinates, spaceDimension: 2 });
  const tips: number[] = [];
  let triangle = 0;
  let cells = 0;
  let squares = 0;
  const visit = (left: number, bottom: number, width: number, depth: number): void => {
    if (left > max[0] || bottom > max[1]) return;
    let [smallest, largest, density, tipX, tipY] = [Infinity, 0, 0, 0, 0];
    for (let k = 0; k < PROBES.length && depth >= FIRST_DEPTH; k += 2) {
      const [x, y] = [left + PROBES[k] * width, bottom + PROBES[k + 1] * width];
      triangle = mesh.locate(triangle, x, y, false);
      if (faces[mesh.faces[triangle]].region === undefined) continue;
      const size = Math.min(sizing.field.at(x, y), sizing.extent);
      // A chord of the outline may cut a little off the outside. The front checks the sizes that it uses.
      if (!(size > 0)) continue;
      if (size < smallest) [smallest, tipX, tipY] = [size, x, y];
      largest = Math.max(largest, size);
      density += 2 / PROBES.length / size ** 2;
    }
    const isUnresolved = largest > 1.2 * smallest && width > smallest / 2 && cells <= maxCells;
    if (++squares > MAX_SQUARES)
      throw limitExceeded(`is too small or too rough to follow near ${describePoint(left, bottom)}`, { key: 'size' });
    if (depth < FIRST_DEPTH || isUnresolved) {
      if (depth >= FIRST_DEPTH) sizing.checked(tipX, tipY, smallest);
      for (let k = 0; k < 8; k += 2)
        visit(left + (PROBES[k] * width) / 2, bottom + (PROBES[k + 1] * width) / 2, width / 2, depth + 1);
      return;
    }
    cells += (density * width ** 2) / UNIT_MEASURE[2];
    if (largest - smallest > STEEP * sizing.slope * width * Math.SQRT2) tips.push(tipX, tipY, smallest);
  };
  visit(min[0], min[1], Math.max(max[0] - min[0], max[1] - min[1]), 0);
  return { cells, tips };
}

/** Looks over the sizes in a roughly triangulated domain before any cell is made. */
export function survey(mesh: Triangulation, faces: readonly Face[], sizing: Sizing, maxCells: number): Survey {
  const { uniform, background } = sizing.field;
  let cells = 0;
  for (const { region, area, size } of faces)
    if (region !== undefined) cells += area / UNIT_MEASURE[2] / Math.min(size, uniform ?? Infinity) ** 2;
  if (uniform !== undefined) return { cells, tips: [] };
  const sampled = background
    ? {
        cells:
          integrateDensity(
            background.mesh,
            new Float64Array(background.sizes).map((size) => size ** -2),
          ) / UNIT_MEASURE[2],
        tips: steepVertices(background, sizing.slope),
      }
    : sampleFunction(mesh, faces, sizing, maxCells);
  return { cells: Math.max(cells, sampled.cells), tips: sampled.tips };
}
