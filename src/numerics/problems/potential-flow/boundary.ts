import { invalidInput, within } from '../../failure.js';
import { pointAt } from '../../geometry/point.js';
import type { Mesh } from '../../mesh/mesh.js';
import { selectLabels, type Selection } from '../../mesh/tags.js';
import { cellNeighbors, facetSides } from '../../mesh/topology.js';
import { describeVertex } from '../../mesh/naming.js';

/** Which labels must be the walls and the far field. Without them, the holes are walls and the rest is far field. */
export interface FlowLabels {
  readonly wall?: Selection;
  readonly farfield?: Selection;
}

/** Closed rows of vertices, with the fluid to their left: the far field runs counterclockwise, and the walls clockwise. */
interface FlowBoundary {
  readonly farfield: readonly number[];
  readonly walls: readonly (readonly number[])[];
}

interface Loop {
  readonly vertices: number[];
  readonly labels: Set<number>;
  area: number;
}

function boundaryLoops(mesh: Mesh): Loop[] {
  const neighbors = cellNeighbors(mesh);
  const leaving = new Map<number, number>();
  facetSides(mesh).forEach((side, facet) => {
    if (neighbors[side] >= 0) return;
    const vertex = mesh.facets[2 * facet];
    if (leaving.has(vertex)) throw invalidInput(`the boundary touches itself at ${describeVertex(mesh, vertex)}`);
    leaving.set(vertex, facet);
  });
  const loops: Loop[] = [];
  for (const start of leaving.keys()) {
    const loop: Loop = { vertices: [], labels: new Set(), area: 0 };
    const [x0, y0] = pointAt(mesh, start);
    for (let facet = leaving.get(start); facet !== undefined; facet = leaving.get(mesh.facets[2 * facet + 1])) {
      const vertex = mesh.facets[2 * facet];
      const [[xa, ya], [xb, yb]] = [pointAt(mesh, vertex), pointAt(mesh, mesh.facets[2 * facet + 1])];
      leaving.delete(vertex);
      loop.vertices.push(vertex);
      loop.labels.add(mesh.labels[facet]);
      loop.area += ((xa - x0) * (yb - y0) - (xb - x0) * (ya - y0)) / 2;
    }
    loops.push(loop);
  }
  return loops.sort((a, b) => b.area - a.area);
}

function checkLabels(mesh: Mesh, key: keyof FlowLabels, selection: Selection, loops: Loop[], others: Loop[]): void {
  within({ key }, () => {
    const selected = selectLabels(mesh, selection);
    const missed = loops.flatMap(({ labels }) => [...labels]).find((label) => !selected.has(label));
    const misplaced = others.flatMap(({ labels }) => [...labels]).find((label) => selected.has(label));
    const label = misplaced ?? missed;
    if (label === undefined) return;
    const rule = 'the far field must be the whole outer boundary, and the walls the holes in it';
    throw invalidInput(`${rule}; label ${mesh.labelNames[label] ?? label} does not fit that`);
  });
}

/** The walls and the far field of a mesh. Throws unless it is one plane region with holes. */
export function flowBoundaryOf(mesh: Mesh, { wall, farfield }: FlowLabels): FlowBoundary {
  if (mesh.spaceDimension !== 2) throw invalidInput('potential flow needs a plane mesh');
  const [outer, ...holes] = boundaryLoops(mesh);
  if (holes.length === 0) throw invalidInput('potential flow needs a body: a hole in the mesh, with fluid all round');
  if (holes[0].area > 1e-12 * outer.area) throw invalidInput('potential flow needs a mesh in one piece');
  if (wall !== undefined) checkLabels(mesh, 'wall', wall, holes, [outer]);
  if (farfield !== undefined) checkLabels(mesh, 'farfield', farfield, [outer], holes);
  else if ([...outer.labels].some((label) => /wall/i.test(mesh.labelNames[label] ?? '')))
    throw invalidInput('the outer boundary has a wall, but must all be far field; if it is, list its labels', {
      key: 'farfield',
    });
  return { farfield: outer.vertices, walls: holes.map(({ vertices }) => vertices) };
}
