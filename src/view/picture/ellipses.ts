import { cachedBy } from '../../numerics/arrays.js';
import { createEigen, decompose } from '../../numerics/metric/eigen.js';
import { impliedMetric } from '../../numerics/metric/implied.js';
import { tensorWidth, type Metric } from '../../numerics/metric/metric.js';
import { squaredLength } from '../../numerics/metric/tensor.js';
import type { Frame } from '../frame.js';
import { axesOf, inner, vectorOf, type Camera, type Vector } from './camera.js';
import { ownerAt, ScreenTriangle, type Cover } from './cover.js';
import { cellOf } from './sheet.js';

const implied = new WeakMap<Frame, Metric>();

/** The frame's metric, or else the one that its mesh implies. */
const metricOf = (frame: Frame): Metric => frame.metric ?? cachedBy(implied, frame, () => impliedMetric(frame.mesh));

const unit = (v: Vector): Vector => vectorOf((axis) => v[axis] / Math.hypot(...v));
const sum = (a: number, u: Vector, b: number, v: Vector): Vector => vectorOf((axis) => a * u[axis] + b * v[axis]);

/** The half-axes of the section, with the plane of `first` and `second`, of the ball of diameter 1 in a vertex's metric. */
function halfAxes({ dimension, tensors }: Metric, vertex: number, first: Vector, second: Vector): Vector[] {
  const u = unit(first);
  const v = unit(sum(1, second, -inner(second, u), u));
  const [uu, vv, both] = [u, v, sum(1, u, 1, v)].map((e) =>
    squaredLength(dimension, tensors, vertex * tensorWidth(dimension), ...e),
  );
  const eigen = createEigen();
  decompose(2, Float64Array.of(uu, (both - uu - vv) / 2, vv), 0, eigen);
  return [0, 1].map((k) => {
    const radius = 0.5 / Math.sqrt(eigen.values[k]);
    return sum(radius * eigen.vectors[3 * k], u, radius * eigen.vectors[3 * k + 1], v);
  });
}

function ring(center: Vector, a: Vector, b: Vector): number[] {
  const sides = Math.max(Math.hypot(...a), Math.hypot(...b)) > 20 ? 48 : 16;
  const point = (k: number): Vector =>
    sum(1, center, 1, sum(Math.cos((2 * Math.PI * k) / sides), a, Math.sin((2 * Math.PI * k) / sides), b));
  return Array.from({ length: sides }, (_, k) => [...point(k), ...point(k + 1)]).flat();
}

/** Adds a point to those taken, unless one of them is within `distance`. Each is filed under its square of a grid. */
function claim(taken: Map<number, Vector[]>, point: Vector, distance: number): boolean {
  const row = 1 << 16;
  const square = Math.floor(point[1] / distance) * row + Math.floor(point[0] / distance);
  for (const down of [-row, 0, row])
    for (let right = -1; right <= 1; right++)
      for (const [x, y] of taken.get(square + down + right) ?? [])
        if (Math.hypot(x - point[0], y - point[1]) < distance) return false;
  taken.set(square, [...(taken.get(square) ?? []), point]);
  return true;
}

/**
 * Ellipses at vertices about `spacing` pixels apart. At their true size, those of a unit mesh's vertices just touch;
 * those too small to see are enlarged, and returned apart.
 */
export function ellipsesOf(
  frame: Frame,
  cover: Cover,
  camera: Camera,
  spacing: number,
): { readonly exact: number[]; readonly enlarged: number[] } {
  const { mesh } = frame;
  const { sheet, screen } = cover;
  const metric = metricOf(frame);
  const axes = axesOf(camera);
  const d = sheet.spaceDimension;
  const pointAt = (corner: number): Vector =>
    vectorOf((axis) => (axis < d ? sheet.coordinates[sheet.triangles[corner] * d + axis] : 0));
  const triangle = new ScreenTriangle(cover);
  const seen = new Set<number>();
  const taken = new Map<number, Vector[]>();
  const exact: number[] = [];
  const enlarged: number[] = [];
  for (let y = spacing / 8; y < cover.height; y += spacing / 4) {
    for (let x = spacing / 8; x < cover.width; x += spacing / 4) {
      const owner = ownerAt(cover, x, y);
      if (owner < 0) continue;
      triangle.select(owner);
      triangle.moveTo(x, y);
      const k = triangle.weights.indexOf(Math.max(...triangle.weights));
      if (k < 0) continue;
      const corner = 3 * owner + k;
      const weights = sheet.pieces?.weights.subarray(4 * corner, 4 * corner + 4);
      const local = weights ? weights.indexOf(Math.max(...weights)) : k;
      const vertex = mesh.cells[cellOf(sheet, owner) * (mesh.dimension + 1) + local];
      if (seen.has(vertex)) continue;
      seen.add(vertex);
      const center = vectorOf((axis) => screen[3 * sheet.triangles[corner] + axis]);
      if (!claim(taken, center, 0.75 * spacing)) continue;
      const [p, q, r] = [0, 1, 2].map((j) => pointAt(3 * owner + j));
      const [a, b] = halfAxes(metric, vertex, sum(1, q, -1, p), sum(1, r, -1, p)).map((half) =>
        vectorOf((axis) => inner(half, axes[axis]) / camera.pixel),
      );
      const growth = Math.max(1, (0.3 * spacing) / Math.max(Math.hypot(...a), Math.hypot(...b)));
      (growth > 1 ? enlarged : exact).push(...ring(center, sum(growth, a, 0, a), sum(growth, b, 0, b)));
    }
  }
  return { exact, enlarged };
}
