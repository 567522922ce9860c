import type { Indices, Reals } from '../arrays.js';
import { invalidInput, within } from '../failure.js';
import { boundsOf } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { selectLabels, selectRegions, type Selection } from '../mesh/tags.js';
import { compose, createEigen, decompose } from './eigen.js';
import { tensorWidth, type Metric } from './metric.js';
import { determinant, scaleTensor, trace } from './tensor.js';

/** Limits on the sizes of a metric. */
interface SizeLimits {
  /** Default: what round-off allows, 1e-12 of a vertex's largest coordinate. */
  readonly minSize?: number;
  /** Default: the diagonal of the mesh. It prevails over a `minSize` that was set for another part. */
  readonly maxSize?: number;
  /** The largest ratio of two sizes at a point, met by shrinking the larger; 1 is isotropic. Default and most 1e6. */
  readonly maxStretch?: number;
}

/** Limits for the vertices of some regions, or of the facets with some labels, or both. */
interface LocalLimits extends SizeLimits {
  readonly region?: Selection;
  readonly on?: Selection;
}

/** Limits on size and stretch, for the whole mesh and for parts of it. */
export interface SizeBounds extends SizeLimits {
  /** These replace the general limits where they apply. Where several do, the smallest value counts. */
  readonly local?: readonly LocalLimits[];
}

/** Each limit at each vertex. */
export type VertexBounds = Readonly<Record<keyof SizeLimits, Reals>>;

const MAX_STRETCH = 1e6;
const LIMITS = ['minSize', 'maxSize', 'maxStretch'] as const;

export function checkLimits(limits: SizeLimits): void {
  const { minSize = 0, maxSize = Infinity, maxStretch = 1 } = limits;
  if (!(minSize >= 0 && minSize < Infinity))
    throw invalidInput(`must be a number from 0 up, not ${minSize}`, { key: 'minSize' });
  if (!(maxSize > 0)) throw invalidInput(`must be above 0, not ${maxSize}`, { key: 'maxSize' });
  if (minSize > maxSize) throw invalidInput(`${minSize} is above maxSize, ${maxSize}`, { key: 'minSize' });
  if (!(maxStretch >= 1)) throw invalidInput(`must be at least 1, not ${maxStretch}`, { key: 'maxStretch' });
}

function verticesOf(mesh: Mesh, { region, on }: LocalLimits): number[] {
  if (region === undefined && on === undefined) throw invalidInput('needs `region` or `on`, to say where it applies');
  const found: number[] = [];
  const collect = (table: Indices, tags: Indices, wanted: ReadonlySet<number>): void =>
    table.forEach((vertex, i) => wanted.has(tags[Math.floor(i / (table.length / tags.length))]) && found.push(vertex));
  if (region !== undefined) collect(mesh.cells, mesh.regions, selectRegions(mesh, region));
  if (on !== undefined) collect(mesh.facets, mesh.labels, selectLabels(mesh, on));
  return found;
}

export function vertexBounds(mesh: Mesh, bounds: SizeBounds): VertexBounds {
  checkLimits(bounds);
  const { coordinates, spaceDimension: d, vertexCount } = mesh;
  const unset = (): Float64Array => new Float64Array(vertexCount).fill(Infinity);
  const result = { minSize: unset(), maxSize: unset(), maxStretch: unset() };
  bounds.local?.forEach((limits, i) =>
    within({ key: `local.${i}` }, () => {
      checkLimits(limits);
      for (const vertex of verticesOf(mesh, limits))
        for (const name of LIMITS) result[name][vertex] = Math.min(result[name][vertex], limits[name] ?? Infinity);
    }),
  );
  const { diagonal } = boundsOf(mesh);
  const { minSize, maxSize, maxStretch } = result;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (minSize[vertex] === Infinity) minSize[vertex] = bounds.minSize ?? 0;
    if (maxSize[vertex] === Infinity) maxSize[vertex] = Math.min(bounds.maxSize ?? diagonal, MAX_STRETCH * diagonal);
    if (maxStretch[vertex] === Infinity) maxStretch[vertex] = bounds.maxStretch ?? MAX_STRETCH;
    // At the origin only overflow sets a limit.
    let reach = 1e-18 * diagonal;
    for (let axis = 0; axis < d; axis++) reach = Math.max(reach, Math.abs(coordinates[vertex * d + axis]));
    minSize[vertex] = Math.min(Math.max(minSize[vertex], 1e-12 * reach), maxSize[vertex]);
    maxStretch[vertex] = Math.min(maxStretch[vertex], MAX_STRETCH);
  }
  return result;
}

/** `factor`·M with its sizes brought within bounds. M may be semidefinite. */
export function withinBounds({ dimension, tensors }: Metric, bounds: VertexBounds, factor = 1): Metric {
  const { minSize, maxSize, maxStretch } = bounds;
  const out = new Float64Array(tensors.length);
  const eigen = createEigen();
  const { values } = eigen;
  for (let vertex = 0, at = 0; at < out.length; vertex++, at += tensorWidth(dimension)) {
    scaleTensor(dimension, tensors, at, factor, out, at);
    const ceiling = 1 / (minSize[vertex] * minSize[vertex]);
    const floor = 1 / (maxSize[vertex] * maxSize[vertex]);
    const spread = maxStretch[vertex] * maxStretch[vertex];
    // Most tensors pass on these estimates of their largest and smallest eigenvalues.
    const above = trace(dimension, out, at);
    const below = determinant(dimension, out, at) / (dimension === 2 ? above : (above * above) / 4);
    if (above <= ceiling && below >= floor && below * spread >= above) continue;
    decompose(dimension, out, at, eigen);
    const largest = Math.min(Math.max(values[0], values[1], dimension === 3 ? values[2] : 0), ceiling);
    for (let k = 0; k < dimension; k++) values[k] = Math.max(Math.min(values[k], ceiling), floor, largest / spread);
    compose(dimension, eigen, out, at);
  }
  return { dimension, tensors: out };
}
