import type { Indices, Reals } from '../arrays.js';
import type { Mesh } from './mesh.js';

type Placed = Pick<Mesh, 'coordinates' | 'spaceDimension'>;

/**
 * The length, area or volume of the simplex with `count` vertices at `table[at]`.
 * It is signed where the simplex fills its space.
 */
export function simplexMeasure(mesh: Placed, table: Indices, at: number, count: number): number {
  const { coordinates: p, spaceDimension: d } = mesh;
  const a = table[at] * d;
  const b = table[at + 1] * d;
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = d === 3 ? p[b + 2] - p[a + 2] : 0;
  if (count === 2) return Math.sqrt(ux * ux + uy * uy + uz * uz);
  const c = table[at + 2] * d;
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const nz = ux * vy - uy * vx;
  if (d === 2) return nz / 2;
  const vz = p[c + 2] - p[a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  if (count === 3) return Math.sqrt(nx * nx + ny * ny + nz * nz) / 2;
  const e = table[at + 3] * d;
  return (nx * (p[e] - p[a]) + ny * (p[e + 1] - p[a + 1]) + nz * (p[e + 2] - p[a + 2])) / 6;
}

function simplexMeasures(mesh: Placed, table: Indices, count: number): Reals {
  const measures = new Float64Array(table.length / count);
  for (let i = 0; i < measures.length; i++) measures[i] = simplexMeasure(mesh, table, i * count, count);
  return measures;
}

/** Each cell's area or volume. */
export const cellMeasures = (mesh: Mesh): Reals => simplexMeasures(mesh, mesh.cells, mesh.dimension + 1);

/** Each facet's length or area. */
export const facetMeasures = (mesh: Mesh): Reals => simplexMeasures(mesh, mesh.facets, mesh.dimension);

function sumsByTag(tags: Indices, measures: Reals): ReadonlyMap<number, number> {
  const sums = new Map<number, number>();
  tags.forEach((tag, i) => sums.set(tag, (sums.get(tag) ?? 0) + measures[i]));
  return new Map([...sums].sort(([a], [b]) => a - b));
}

/** The area or volume of each region, by tag. */
export const regionMeasures = (mesh: Mesh): ReadonlyMap<number, number> => sumsByTag(mesh.regions, cellMeasures(mesh));

/** The length or area of each label, by tag. */
export const labelMeasures = (mesh: Mesh): ReadonlyMap<number, number> => sumsByTag(mesh.labels, facetMeasures(mesh));

export interface Bounds {
  readonly min: readonly number[];
  readonly max: readonly number[];
  readonly diagonal: number;
}

/** The smallest box around the vertices. */
export function boundsOf({ coordinates, spaceDimension }: Placed): Bounds {
  const min = new Array<number>(spaceDimension).fill(Infinity);
  const max = new Array<number>(spaceDimension).fill(-Infinity);
  for (let axis = 0; axis < spaceDimension; axis++) {
    for (let i = axis; i < coordinates.length; i += spaceDimension) {
      if (coordinates[i] < min[axis]) min[axis] = coordinates[i];
      if (coordinates[i] > max[axis]) max[axis] = coordinates[i];
    }
  }
  return { min, max, diagonal: Math.hypot(...max.map((high, axis) => high - min[axis])) };
}
