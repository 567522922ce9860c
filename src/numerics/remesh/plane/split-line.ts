import { FREE, NONE, SLIDING } from './layout.js';
import { next, previous, type Triangulation } from './triangulation.js';
import type { Line, Work } from './work.js';

/** How often another curve's edge is halved to make way for one point. */
const MAX_HALVINGS = 8;

/**
 * Puts a vertex on `line` at `share` of the length from `a` to `b`, and returns it or `NONE`.
 * Where the curve bulges into the cells behind the edge, they give way. `waiting` are the lines that this gives way to.
 */
export function splitLine(work: Work, line: Line, a: number, b: number, share: number, waiting: Line[] = []): number {
  const { mesh } = work;
  for (let halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
    const edge = mesh.edgeBetween(a, b);
    if (edge === NONE || mesh.marks[edge] === NONE) break;
    mesh.probeBetween(a, b, mesh.fractionAt(a, b, share), line.index);
    if (mesh.canSplit(edge)) return mesh.splitAtProbe(edge);
    const side = mesh.turnsLeft(a, b, mesh.probe) ? edge : mesh.twins[edge];
    if (!mesh.isProbeResolved(edge)) break;
    if (side === NONE) return mesh.turnsLeft(b, a, mesh.probe) ? extend(work, edge) : NONE;
    const [start, end] = [mesh.origins[side], mesh.origins[next(side)]];
    const paths = [crossings(mesh, start, mesh.probe), crossings(mesh, end, mesh.probe)];
    const blocking = paths.flat().find((crossed) => mesh.marks[crossed] !== NONE);
    if (blocking === undefined) {
      const last = paths.flat().at(-1);
      return last === undefined ? NONE : bulge(work, start, end, mesh.twins[last]);
    }
    if (!halve(work, blocking, [...waiting, line])) break;
  }
  return NONE;
}

/** Leads the boundary through the probe, which lies outside `edge`, by adding a cell. */
function extend({ mesh }: Work, edge: number): number {
  const vertex = mesh.addVertex(mesh.probe, SLIDING);
  const added = mesh.addCell(mesh.origins[edge | 3]);
  const { origins, marks } = mesh;
  mesh.setEdge(added, origins[next(edge)], edge, NONE);
  mesh.setEdge(added + 1, origins[edge], NONE, marks[edge]);
  mesh.setEdge(added + 2, vertex, NONE, marks[edge]);
  mesh.countEdge(marks[edge] >> 1);
  marks[edge] = NONE;
  mesh.settleAround(vertex);
  return vertex;
}

/** Halves an edge of another curve, in the hope that the curve itself is not in the way. */
function halve(work: Work, edge: number, waiting: Line[]): boolean {
  const { origins, marks, twins } = work.mesh;
  const line = work.lines[marks[edge] >> 1];
  if (line.status !== 'loose' || !line.evaluate || waiting.includes(line)) return false;
  const along = marks[edge] & 1 ? twins[edge] : edge;
  return splitLine(work, line, origins[along], origins[next(along)], 0.5, waiting) !== NONE;
}

/** The half-edges by which the segment from one vertex to another leaves cells, up to the first on a line. */
function crossings(mesh: Triangulation, from: number, to: number): number[] {
  const count = mesh.gather(from);
  const { origins, twins, marks } = mesh;
  const isLeft = (vertex: number): boolean => mesh.turnsLeft(from, to, vertex) === 1;
  const spoke = mesh.fan.subarray(0, count).find((e) => !isLeft(origins[next(e)]) && isLeft(origins[previous(e)]));
  const crossed: number[] = [];
  if (spoke === undefined) return crossed;
  for (let edge = next(spoke); mesh.turnsLeft(origins[next(edge)], origins[edge], to);) {
    crossed.push(edge);
    if (marks[edge] !== NONE) break;
    edge = isLeft(origins[previous(twins[edge])]) ? next(twins[edge]) : previous(twins[edge]);
  }
  return crossed;
}

/** Makes two vertices neighbors by flipping the edges between them. */
function join(mesh: Triangulation, from: number, to: number): boolean {
  let crossed = crossings(mesh, from, to);
  for (let flips = 0, most = 20 + 4 * crossed.length ** 2; crossed.length > 0 && flips < most; flips++) {
    const { origins, twins } = mesh;
    const isLeft = (edge: number): boolean => mesh.turnsLeft(from, to, origins[previous(edge)]) === 1;
    const isEnd = (edge: number): boolean => origins[previous(edge)] === from || origins[previous(edge)] === to;
    const flippable = crossed.filter((edge) => mesh.canFlip(edge));
    if (flippable.length === 0) return false;
    // Best is a flip that takes its edge out of the way. Else they take turns, or one would be flipped back and forth.
    const clearing = flippable.find(
      (edge) => isEnd(edge) || isEnd(twins[edge]) || isLeft(edge) === isLeft(twins[edge]),
    );
    mesh.flip(clearing ?? flippable[((flips * flips) >> 1) % flippable.length]);
    crossed = crossings(mesh, from, to);
  }
  return Math.max(mesh.edgeBetween(from, to), mesh.edgeBetween(to, from)) !== NONE;
}

/**
 * Leads the line from `a` to `b` through the probe, which lies to its left in the cell of `holder`. The probe is inserted
 * there and joined to both ends; the triangle between is emptied, and passes to the line's other side.
 */
function bulge(work: Work, a: number, b: number, holder: number): number {
  const { mesh } = work;
  const vertex = mesh.insertProbe(holder);
  if (vertex === NONE) return NONE;
  const apex = (): number => mesh.origins[previous(mesh.edgeBetween(a, b))];
  if (join(mesh, a, vertex) && join(mesh, b, vertex))
    while (apex() !== vertex && mesh.kinds[apex()] === FREE && mesh.removeVertex(apex()));
  if (apex() !== vertex) {
    mesh.removeVertex(vertex);
    return NONE;
  }
  const edge = mesh.edgeBetween(a, b);
  const { origins, twins, marks } = mesh;
  const [mark, twin] = [marks[edge], twins[edge]];
  for (const side of [next(edge), previous(edge)]) {
    mesh.setEdge(twins[side], origins[twins[side]], twin === NONE ? NONE : side, mark);
    mesh.edgeAt[origins[side]] = next(twins[side]);
    marks[side] = mark ^ 1;
  }
  if (twin === NONE) mesh.removeCell(edge);
  else {
    marks[edge] = marks[twin] = NONE;
    origins[edge | 3] = origins[twin | 3];
  }
  mesh.kinds[vertex] = SLIDING;
  mesh.countEdge(mark >> 1);
  mesh.settleAround(vertex);
  return vertex;
}
