import { attempt, invalidInput, type Result } from '../failure.js';
import { boundsOf } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { vertexBounds, withinBounds } from './bounds.js';
import { describeVertex } from '../mesh/naming.js';
import type { Metric } from './metric.js';

/** A point in space for each pair of parameters. */
export type ParametricSurface = (u: number, v: number) => readonly number[];

/** Options of `parametricMetric`. */
export interface ParametricOptions {
  /** The size on the surface: a number, or a function of the point in space. */
  readonly size: number | ((point: readonly number[]) => number);
}

/** Near the cube root of the machine epsilon, which is best for second-order differences. */
const RELATIVE_STEP = 5e-6;

/**
 * The metric ᵗ∂F·∂F / size² on a plane mesh of a surface's parameters: F maps its unit meshes to meshes of that size.
 * F is differentiated numerically, within the mesh's bounding box.
 */
export function parametricMetric(mesh: Mesh, surface: ParametricSurface, { size }: ParametricOptions): Result<Metric> {
  return attempt(() => {
    if (mesh.spaceDimension !== 2) throw invalidInput("a surface's parameters need a plane mesh");
    const { min, max } = boundsOf(mesh);
    const tensors = new Float64Array(3 * mesh.vertexCount);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      const [u, v] = mesh.coordinates.subarray(2 * vertex, 2 * vertex + 2);
      const point = surface(u, v);
      const [du, dv] = [u, v].map((parameter, axis) => {
        const inwards = 2 * parameter < min[axis] + max[axis] ? 1 : -1;
        const step = inwards * RELATIVE_STEP * (max[axis] - min[axis]);
        const [near, far] = [step, 2 * step].map((by) => (axis === 0 ? surface(u + by, v) : surface(u, v + by)));
        return point.map((x, i) => (4 * near[i] - far[i] - 3 * x) / (2 * step));
      });
      const wanted = typeof size === 'number' ? size : size(point);
      if (!(wanted > 0 && wanted < Infinity))
        throw invalidInput(`must be above 0, but is ${wanted} at ${describeVertex(mesh, vertex)}`, { key: 'size' });
      const dot = (a: number[], b: number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0) / wanted ** 2;
      const tensor = [dot(du, du), dot(du, dv), dot(dv, dv)];
      if (!tensor.every(Number.isFinite))
        throw invalidInput(`the surface has no finite slope at ${describeVertex(mesh, vertex)}`);
      tensors.set(tensor, 3 * vertex);
    }
    // At a pole ∂F loses rank.
    return withinBounds({ dimension: 2, tensors }, vertexBounds(mesh, {}));
  });
}
