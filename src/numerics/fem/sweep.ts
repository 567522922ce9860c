import { cachedBy, type Indices } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { CELL_SIDES, facetSides } from '../mesh/topology.js';
import { Batch } from './batch.js';
import { simplexRule, type Rule } from './quadrature.js';
import type { Support } from './space.js';

/** Where and how finely to integrate. */
export interface Domain {
  /** The degree of the polynomials that must come out exactly, or a rule for each cell or facet. */
  readonly quadrature: number | ((id: number) => Rule);
  /** Integrates over these facets, each from one of its cells. Their rules are in the order of their vertices. */
  readonly facets?: ArrayLike<number>;
  /** Integrates over these cells. Default: all of them. */
  readonly cells?: ArrayLike<number>;
}

const orderCache = new WeakMap<Indices, Indices>();

/** All cells, region after region, so that batches stay full. */
export function cellsByRegion({ regions }: Mesh): Indices {
  return cachedBy(orderCache, regions, () => {
    const next = new Map<number, number>();
    const order = new Int32Array(regions.length);
    if (regions.every((region) => region === regions[0])) return order.map((_, cell) => cell);
    for (const region of regions) next.set(region, (next.get(region) ?? 0) + 1);
    let start = 0;
    for (const [region, count] of next) {
      next.set(region, start);
      start += count;
    }
    regions.forEach((region, cell) => {
      const at = next.get(region) ?? 0;
      order[at] = cell;
      next.set(region, at + 1);
    });
    return order;
  });
}

/** A facet's rule in the barycentric coordinates of a cell that has it as side `side`. */
function onSide(mesh: Mesh, facet: number, cell: number, side: number, rule: Rule, points: Float64Array): Rule {
  const { dimension, cells, facets } = mesh;
  const width = dimension + 1;
  points.fill(0);
  for (const local of CELL_SIDES[dimension][side]) {
    const k = facets.indexOf(cells[cell * width + local], facet * dimension) - facet * dimension;
    for (let q = 0; q < rule.weights.length; q++) points[q * width + local] = rule.points[q * dimension + k];
  }
  return { points, weights: rule.weights };
}

/** Calls `visit` with batches of quadrature points that cover a domain. */
export function sweep(space: Support, domain: Domain, visit: (batch: Batch) => void): void {
  const { mesh, measure } = space;
  const { quadrature, facets } = domain;
  const items = facets ?? domain.cells ?? cellsByRegion(mesh);
  if (items.length === 0) return;
  const width = mesh.dimension + 1;
  const fixed = simplexRule(mesh.dimension - (facets ? 1 : 0), typeof quadrature === 'number' ? quadrature : 0);
  const sides = facets && facetSides(mesh);
  const [table, corners] = facets ? [mesh.facets, mesh.dimension] : [mesh.cells, width];
  const ruleOf =
    typeof quadrature === 'number'
      ? (id: number): Rule => measure?.ruleOn(table.subarray(id * corners, (id + 1) * corners), quadrature) ?? fixed
      : quadrature;
  const batch = new Batch(space, visit);
  let points = new Float64Array(0);
  for (let i = 0; i < items.length; i++) {
    const id = items[i];
    const rule = ruleOf(id);
    if (!sides) {
      batch.add(id, id, rule);
      continue;
    }
    const cell = Math.floor(sides[id] / width);
    const side = sides[id] % width;
    if (points.length < rule.weights.length * width) points = new Float64Array(rule.weights.length * width);
    batch.add(id, cell, onSide(mesh, id, cell, side, rule, points), side);
  }
  batch.flush();
}
