import type { Reals } from '../arrays.js';
import { checkPositive } from '../checks.js';
import { attempt, invalidInput, within, type Result } from '../failure.js';
import { boundsOf } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { selectLabels, type Selection } from '../mesh/tags.js';
import { vertexBounds, withinBounds } from './bounds.js';
import { compose, createEigen, decompose } from './eigen.js';
import { intersectSemidefinite } from './intersect.js';
import { tensorWidth, type Metric } from './metric.js';
import { addOuterProduct, projectOnPlane } from './tensor.js';
import { COS_SMOOTH, dot, wallShape, type WallShape } from './wall-shape.js';

/** A wall, with the sizes across it and along it. */
export interface WallOptions {
  /** The labels of the wall. */
  readonly on: Selection;
  /** The size across the wall, at the wall. */
  readonly size: number;
  /** The ratio of the thicknesses of successive layers, from 1 up. Default 1.2. */
  readonly growth?: number;
  /** The most degrees by which the wall turns along one edge; under a thin layer it turns by less. Default 10. */
  readonly angle?: number;
  /** The largest size. Default: the diagonal of the mesh. */
  readonly maxSize?: number;
}

/** A wall on a mesh, with its defaults filled in. */
export interface Wall extends WallShape, Required<Omit<WallOptions, 'on'>> {}

/** A chord of length l sags by l²/8R. Flat cells cannot follow a curve if that is more than this share of their height. */
const SAG = 0.25;

export function checkWall({ size, growth = 1, angle, maxSize = size }: WallOptions): void {
  checkPositive({ size: size ?? NaN, angle });
  if (!(growth >= 1 && growth < Infinity)) throw invalidInput(`must be at least 1, not ${growth}`, { key: 'growth' });
  if (!(maxSize >= size)) throw invalidInput(`must be at least the size ${size}, not ${maxSize}`, { key: 'maxSize' });
}

export function wallOn(mesh: Mesh, options: WallOptions): Wall {
  if (mesh.dimension < mesh.spaceDimension) throw invalidInput('a wall metric needs a plane or a volume mesh');
  checkWall(options);
  const { size, growth = 1.2, angle = 10, maxSize = Math.max(boundsOf(mesh).diagonal, size) } = options;
  const labels = within({ key: 'on' }, () => selectLabels(mesh, options.on));
  return { size, growth, angle, maxSize, ...wallShape(mesh, labels, 1e-6 * size) };
}

export const sizesAcross = ({ size, growth, distances }: Wall): Float64Array =>
  Float64Array.from(distances, (distance) => size + Math.log(growth) * distance);

/** The size along a layer of cells, from its thickness and its radius of curvature. */
export const sizeAlong = ({ angle }: Wall, across: number, radius: number): number =>
  Math.max(across, Math.min(((angle * Math.PI) / 180) * radius, Math.sqrt(8 * SAG * across * radius)));

/** The metric of a wall, given the size across it at each vertex. */
export function layeredMetric(mesh: Mesh, wall: Wall, sizes: Reals): Metric {
  const { dimension: d, vertexCount } = mesh;
  const { curvatures, nearest, distances, normals, fans, maxSize } = wall;
  const tensors = new Float64Array(vertexCount * tensorWidth(d));
  const [tensor, fan] = [6, 6].map((length) => new Float64Array(length));
  const eigen = createEigen();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const at = 3 * vertex;
    const across = sizes[vertex];
    decompose(3, curvatures, 6 * nearest[vertex], eigen);
    for (let k = 0; k < 3; k++)
      eigen.values[k] = sizeAlong(wall, across, 1 / Math.sqrt(Math.max(eigen.values[k], 0)) + distances[vertex]) ** -2;
    compose(3, eigen, tensor, 0);
    const cos = dot(normals, at, fans, at);
    if (Math.abs(cos) < COS_SMOOTH) {
      const factor = sizeAlong(wall, across, distances[vertex]) ** -2 / (1 - cos * cos);
      fan.fill(0);
      addOuterProduct(fan, factor, fans[at], fans[at + 1], fans[at + 2]);
      intersectSemidefinite(3, tensor, 0, fan, 0);
    }
    projectOnPlane(tensor, 0, normals, at, across ** -2);
    for (let i = 0; i < tensorWidth(d); i++) tensors[vertex * tensorWidth(d) + i] = tensor[i];
  }
  return withinBounds({ dimension: d, tensors }, vertexBounds(mesh, { maxSize }));
}

/**
 * Thin cells along labelled facets. At the distance y from them the size across is h = `size` + y·ln(`growth`), and
 * that along them is the smaller of `angle`·r and √(2hr). Here r is y plus the radius of curvature, which is 0 around a
 * sharp edge. Cells far thicker than `size` cannot carry this metric: use `remeshToWalls` on those.
 */
export function wallMetric(mesh: Mesh, options: WallOptions): Result<Metric> {
  return attempt(() => {
    const wall = wallOn(mesh, options);
    return layeredMetric(mesh, wall, sizesAcross(wall));
  });
}
