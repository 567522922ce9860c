import type { Reals } from '../../numerics/arrays.js';
import { boundsOf } from '../../numerics/mesh/measure.js';
import type { Dimension } from '../../numerics/mesh/mesh.js';
import type { Frame } from '../frame.js';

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

export const homeDirection = ({ mesh }: Frame): Direction =>
  mesh.spaceDimension === 3 ? { azimuth: 32, elevation: 24 } : { azimuth: 0, elevation: 0 };

const grown = ({ min, max }: Box, margin: number): Box => ({
  min: min.map((low) => low - margin),
  max: max.map((high) => high + margin),
});

/** The whole mesh, with a margin. */
export function wholeBox({ mesh }: Frame): Box {
  const bounds = boundsOf(mesh);
  return grown(bounds, 0.02 * bounds.diagonal);
}

/** What a picture shows at first: the bodies in a flow, or else everything. */
export function homeBox(frame: Frame): Box {
  if (frame.skins.length === 0) return wholeBox(frame);
  const coordinates = Float64Array.from(frame.skins.flatMap(({ x, y }) => [...x].flatMap((at, i) => [at, y[i]])));
  const bounds = boundsOf({ coordinates, spaceDimension: 2 });
  return grown(bounds, 0.45 * bounds.diagonal);
}
