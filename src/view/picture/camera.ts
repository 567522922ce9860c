import type { Reals } from '../../numerics/arrays.js';
import { boundsOf } from '../../numerics/mesh/measure.js';
import type { Dimension, Mesh } from '../../numerics/mesh/mesh.js';
import { pickRows } from '../../numerics/mesh/rows.js';
import { isPotentialFlow, type Frame } from '../frame.js';

export type Vector = readonly [number, number, number];

/** A parallel projection with y upwards. With both angles 0 it looks down the z axis. */
export interface Camera {
  readonly center: Vector;
  /** The length that one pixel shows. */
  readonly pixel: number;
  /** In degrees. */
  readonly azimuth: number;
  readonly elevation: number;
}

export type Direction = Pick<Camera, 'azimuth' | 'elevation'>;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

export const vectorOf = (entry: (axis: number) => number): Vector => [entry(0), entry(1), entry(2)];

export const inner = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The unit vectors that point right, down and towards the eye. */
export function axesOf({ azimuth, elevation }: Direction): readonly [Vector, Vector, Vector] {
  const [a, e] = [(azimuth * Math.PI) / 180, (elevation * Math.PI) / 180];
  return [
    [Math.cos(a), 0, -Math.sin(a)],
    [Math.sin(a) * Math.sin(e), -Math.cos(e), Math.cos(a) * Math.sin(e)],
    [Math.sin(a) * Math.cos(e), Math.sin(e), Math.cos(a) * Math.cos(e)],
  ];
}

/** Each point's column, row and nearness, in pixels. The center is subtracted first, so deep zooms lose no digits. */
export function project(coordinates: Reals, dimension: Dimension, camera: Camera, size: Size): Float64Array {
  const [[rx, , rz], [dx, dy, dz], [ex, ey, ez]] = axesOf(camera);
  const [cx, cy, cz] = camera.center;
  const scale = 1 / camera.pixel;
  const screen = new Float64Array((3 * coordinates.length) / dimension);
  for (let from = 0, to = 0; to < screen.length; from += dimension, to += 3) {
    const x = (coordinates[from] - cx) * scale;
    const y = (coordinates[from + 1] - cy) * scale;
    const z = dimension === 3 ? (coordinates[from + 2] - cz) * scale : 0;
    screen[to] = size.width / 2 + x * rx + z * rz;
    screen[to + 1] = size.height / 2 + x * dx + y * dy + z * dz;
    screen[to + 2] = x * ex + y * ey + z * ez;
  }
  return screen;
}

/** The camera whose center lies so many pixels to the right, down and nearer. */
export function shifted(camera: Camera, ...offset: Vector): Camera {
  const axes = axesOf(camera);
  const step = (axis: number): number => camera.pixel * offset.reduce((sum, by, k) => sum + by * axes[k][axis], 0);
  return { ...camera, center: vectorOf((axis) => camera.center[axis] + step(axis)) };
}

/** The width and height of a box as it is seen from a direction. */
export function apparentSize({ min, max }: Box, direction: Direction): Size {
  const [width, height] = axesOf(direction).map((unit) =>
    min.reduce((sum, low, axis) => sum + Math.abs(unit[axis]) * (max[axis] - low), 0),
  );
  return { width, height };
}

export function cameraOn(box: Box, direction: Direction, size: Size): Camera {
  const { width, height } = apparentSize(box, direction);
  const center = vectorOf((axis) => (axis < box.min.length ? (box.min[axis] + box.max[axis]) / 2 : 0));
  const { azimuth, elevation } = direction;
  return { center, pixel: Math.max(width / size.width, height / size.height) || 1, azimuth, elevation };
}

/** How much an eye sees of a volume's facets: the sum of their apparent sizes, which grows as they get finer. */
function detailFacing({ coordinates: p, facets }: Mesh, [x, y, z]: Vector): number {
  let detail = 0;
  for (let at = 0; at < facets.length; at += 3) {
    const [a, b, c] = [3 * facets[at], 3 * facets[at + 1], 3 * facets[at + 2]];
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    detail += Math.sqrt(Math.max(0, x * (uy * vz - uz * vy) + y * (uz * vx - ux * vz) + z * (ux * vy - uy * vx)));
  }
  return detail;
}

/** A volume is seen from above its front right corner, unless another shows far more detail. */
export function homeDirection({ mesh }: Frame): Direction {
  if (mesh.spaceDimension === 2) return { azimuth: 0, elevation: 0 };
  const corners = [24, -24].flatMap((elevation) => [32, 148, -32, -148].map((azimuth) => ({ azimuth, elevation })));
  let [best, most] = [corners[0], 0];
  for (const corner of mesh.dimension === 3 ? corners : []) {
    const detail = detailFacing(mesh, axesOf(corner)[2]);
    if (detail > 1.3 * most) [best, most] = [corner, detail];
  }
  return best;
}

const grown = ({ min, max }: Box, margin: number): Box => ({
  min: min.map((low) => low - margin),
  max: max.map((high) => high + margin),
});

/** The whole mesh, with a margin. */
export function wholeBox({ mesh }: Frame): Box {
  const bounds = boundsOf(mesh);
  return grown(bounds, 0.02 * bounds.diagonal);
}

/** The vertices of a plane mesh's facets that are not joined to its outer boundary. */
function bodyVertices({ coordinates, facets }: Mesh): number[] {
  const next = new Map<number, number>();
  for (let at = 0; at < facets.length; at += 2) next.set(facets[at], facets[at + 1]);
  let vertex: number | undefined = facets.reduce(
    (a, b) => (coordinates[2 * b] < coordinates[2 * a] ? b : a),
    facets[0],
  );
  while (vertex !== undefined) {
    const from: number = vertex;
    vertex = next.get(from);
    next.delete(from);
  }
  return [...next.keys()];
}

/** What a picture shows at first: the bodies in a flow, or else everything. */
export function homeBox(frame: Frame): Box {
  const { mesh } = frame;
  const bodies = isPotentialFlow(frame) ? bodyVertices(mesh) : [];
  if (bodies.length === 0) return wholeBox(frame);
  const bounds = boundsOf({ coordinates: pickRows(mesh.coordinates, 2, bodies), spaceDimension: 2 });
  return grown(bounds, 0.45 * bounds.diagonal);
}
