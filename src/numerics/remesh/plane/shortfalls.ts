import { counted } from '../../mesh/naming.js';
import { verticesAlong } from './lines.js';
import { NONE, STRIDE } from './layout.js';
import type { Work } from './work.js';

export const placeOf = ({ mesh: { points } }: Work, vertex: number): string =>
  `(${[0, 1].map((axis) => Number(points[STRIDE * vertex + axis].toPrecision(6))).join(', ')})`;

/** Notes on what the finished mesh could not be given. */
export const shortfallsOf = (work: Work): string[] => [...belowRoundOff(work), ...beyondTolerance(work)];

function belowRoundOff(work: Work): string[] {
  const vertex = work.mesh.firstBelowRoundOff();
  if (vertex === NONE) return [];
  return [
    `near ${placeOf(work, vertex)} the sizes are below the coordinates' round-off; move that point to the origin`,
  ];
}

function beyondTolerance(work: Work): string[] {
  if (work.curveTolerance === Infinity) return [];
  const strays = work.lines.flatMap((line) => {
    const vertices = line.evaluate ? verticesAlong(work, line) : [];
    return vertices
      .slice(1)
      .filter((b, i) => work.mesh.deviation(line.index, vertices[i], b) > 1.03 * work.curveTolerance);
  });
  if (strays.length === 0) return [];
  return [
    `curveTolerance is not met on ${counted(strays.length, 'edge')}, first at ${placeOf(work, strays[0])}: ` +
      'required entities or other lines are in the way',
  ];
}
