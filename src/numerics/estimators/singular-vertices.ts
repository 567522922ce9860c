import { pointArrays } from '../fem/batch.js';
import { tensorEntry } from '../fem/tensor-coefficient.js';
import { cellNeighbors, cellsAtVertices, facetSides } from '../mesh/topology.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';
import { cornerExponent, type Fan, type Sector } from './corner-exponent.js';

/** The cells at a vertex where the solution may grow as rᵗ with τ < 1. */
interface SingularFan {
  readonly cells: readonly number[];
  /** The error's energy as a multiple of what the bubbles in these cells find. */
  readonly gain: number;
  /** The mean of 1/k over the best and the worst conductor, which share the error's energy evenly. */
  readonly resistivity: number;
}

/** Milder singularities are within the estimate's margin. */
const MILDEST = 0.9;

/**
 * On the mode rᵗμ(θ), cells of degree 1 at the vertex leave (6 + 3τ²)/8τ times the energy that degree 2 would gain.
 * Degree 2 leaves 11/12τ times the next gain as τ → 0; its term in τ² is fitted at τ = 2/3.
 */
const gainAt = (exponent: number, degree: number): number =>
  (degree === 1 ? 3 / 4 + (3 / 8) * exponent ** 2 : 11 / 12 + 0.9 * exponent ** 2) / exponent;

/** The sector of a corner, which is an index into the mesh's cells. `position` is room for one point. */
function sectorAt(
  { space: { mesh }, conductivity }: EllipticEquation,
  corner: number,
  position: Float64Array[],
): Sector {
  const { cells, coordinates: p, regions } = mesh;
  const base = corner - (corner % 3);
  const [a, b, c] = [2 * cells[corner], 2 * cells[base + ((corner + 1) % 3)], 2 * cells[base + ((corner + 2) % 3)]];
  for (let axis = 0; axis < 2; axis++) position[axis][0] = (p[a + axis] + p[b + axis] + p[c + axis]) / 3;
  const k = conductivity.at({ region: regions[base / 3], count: 1, position });
  const [xx, xy, yy] = [tensorEntry(k, 0, 0, 0), tensorEntry(k, 0, 1, 0), tensorEntry(k, 1, 1, 0)];
  const [ux, uy, vx, vy] = [p[b] - p[a], p[b + 1] - p[a + 1], p[c] - p[a], p[c + 1] - p[a + 1]];
  const mean = Math.sqrt(xx * yy - xy * xy);
  const angle = Math.atan2(mean * (ux * vy - uy * vx), yy * ux * vx - xy * (ux * vy + uy * vx) + xx * uy * vy);
  return { angle, conductivity: mean };
}

/** The corners around each vertex on a facet, counterclockwise, cut at the boundary and at lines with a prescribed value. */
function* fansOf({
  space: { mesh },
  conditions,
}: EllipticEquation): Generator<{ corners: number[]; ends: Fan['ends'] }> {
  const { cells } = mesh;
  const neighbors = cellNeighbors(mesh);
  const { starts, items } = cellsAtVertices(mesh);
  const sides = facetSides(mesh);
  const prescribed = new Set<number>();
  for (const side of conditions.flatMap(({ kind, facets }) =>
    kind === 'value' ? facets.map((facet) => sides[facet]) : [],
  )) {
    prescribed.add(side);
    if (neighbors[side] >= 0) prescribed.add(neighbors.indexOf(Math.floor(side / 3), 3 * neighbors[side]));
  }
  const sideOf = (corner: number, turn: number): number => corner - (corner % 3) + ((corner + turn) % 3);
  const isCut = (side: number): boolean => neighbors[side] < 0 || prescribed.has(side);
  const kindOf = (side: number): 'value' | 'flux' => (prescribed.has(side) ? 'value' : 'flux');
  for (const vertex of new Set(mesh.facets)) {
    const around = Array.from(items.subarray(starts[vertex], starts[vertex + 1]), (cell) =>
      cells.indexOf(vertex, 3 * cell),
    );
    const firsts = around.filter((corner) => isCut(sideOf(corner, 2)));
    for (const first of firsts.length > 0 ? firsts : around.slice(0, 1)) {
      const corners = [first];
      let last = first;
      while (corners.length < around.length && !isCut(sideOf(last, 1)))
        corners.push((last = cells.indexOf(vertex, 3 * neighbors[sideOf(last, 1)])));
      yield { corners, ends: firsts.length > 0 ? [kindOf(sideOf(first, 2)), kindOf(sideOf(last, 1))] : undefined };
    }
  }
}

/**
 * Finds the re-entrant corners, changes of condition and meetings of materials in a plane mesh. No polynomial sees much
 * of the error there, since it is spread over all scales.
 */
export function singularFans(equation: EllipticEquation): SingularFan[] {
  const { mesh, basis } = equation.space;
  if (mesh.spaceDimension !== 2) return [];
  const position = pointArrays(3);
  return [...fansOf(equation)].flatMap(({ corners, ends }) => {
    const sectors = corners.map((corner) => sectorAt(equation, corner, position));
    const exponent = cornerExponent({ sectors, ends }, MILDEST);
    if (exponent === undefined) return [];
    const conductivities = sectors.map(({ conductivity }) => conductivity);
    const resistivity = (1 / Math.min(...conductivities) + 1 / Math.max(...conductivities)) / 2;
    return [
      { cells: corners.map((corner) => Math.floor(corner / 3)), gain: gainAt(exponent, basis.degree), resistivity },
    ];
  });
}
