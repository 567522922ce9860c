import { attempt, invalidInput, unwrap, type Result } from '../failure.js';
import type { Curve } from '../geometry/curve.js';
import { nacaCurve } from '../geometry/naca.js';
import type { Outline } from '../geometry/outline.js';
import { distance, type Point } from '../geometry/point.js';
import { splineThrough } from '../geometry/spline.js';
import type { Mesh } from '../mesh/mesh.js';
import { generate } from './generate.js';
import type { GenerateOptions } from './options.js';

/** A NACA four-digit name such as `naca2412`, or points that go round from the trailing edge, either way. */
export type Airfoil = string | readonly Point[];

export interface AirfoilOptions extends GenerateOptions {
  /** The radius of the far field around mid-chord, in chords. Default 30. */
  readonly farfield?: number;
}

/** A closed curve of chord 1 that runs counterclockwise from the trailing edge. */
interface Section {
  readonly curve: Curve;
  readonly start: number;
  readonly end: number;
  readonly nose: Point;
  readonly tail: Point;
}

const short = (value: number): number => Number(value.toPrecision(3));
const middle = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/** Distinct points, counterclockwise, without those that only draw the base of a blunt edge. */
function surfacePoints(table: readonly Point[]): Point[] {
  const bad = table.findIndex((point) => point.length !== 2 || !Number.isFinite(point[0] + point[1]));
  if (bad >= 0) throw invalidInput(`point ${bad + 1} of the airfoil is [${table[bad]}], not two numbers`);
  const points = table.filter((point, i) => i === 0 || distance(point, table[i - 1]) > 0);
  const isBase = ([a, b]: Point[]): boolean => Math.abs(a[0] - b[0]) < 0.1 * Math.abs(a[1] - b[1]);
  while (points.length > 4 && isBase(points.slice(0, 2))) points.shift();
  while (points.length > 4 && isBase(points.slice(-2))) points.pop();
  if (points.length < 5) throw invalidInput(`an airfoil needs at least 5 points, and this has ${points.length}`);
  const area = points.reduce((sum, [x, y], i) => {
    const [px, py] = points.at(i - 1) ?? [x, y];
    return sum + (px - x) * (py + y);
  }, 0);
  return area < 0 ? points.reverse() : points;
}

function tableSection(table: readonly Point[], notes: string[]): Section {
  const points = surfacePoints(table);
  const [upper, lower] = [points[0], points[points.length - 1]];
  const tail = middle(upper, lower);
  const reaches = points.map((point) => distance(point, tail));
  const noseAt = reaches.reduce((best, reach, i) => (reach > reaches[best] ? i : best), 0);
  const [nose, chord] = [points[noseAt], reaches[noseAt]];
  const gap = distance(upper, lower) / chord;
  if (gap > 0.25 || nose[0] > tail[0])
    throw invalidInput('the points must go from the trailing edge, on the right, round the nose and back');
  if (gap > 1e-9)
    notes.push(`The blunt trailing edge, ${short(100 * gap)}% of the chord thick, was closed by thinning the rear.`);
  // Tables of chord 1 seldom hold the very point of the nose.
  const isUnit = Math.abs(chord - 1) < 2e-3;
  if (!isUnit) notes.push(`The airfoil's chord of ${short(chord)} was scaled to 1.`);
  const scaled = (point: Point): Point => (isUnit ? point : point.map((value, axis) => (value - nose[axis]) / chord));
  // Each side moves with the fourth power of the chord station, as between the blunt and the sharp NACA sections.
  const station = ([x, y]: Point): number => (x - nose[0]) * (tail[0] - nose[0]) + (y - nose[1]) * (tail[1] - nose[1]);
  const closed = points.map((point, i) => {
    const edge = i < noseAt ? upper : lower;
    const share = (station(point) / station(edge)) ** 4;
    return scaled(point === edge ? tail : point.map((value, axis) => value + share * (tail[axis] - edge[axis])));
  });
  const curve = splineThrough(closed, false);
  return { curve, start: 0, end: curve.knots[curve.knots.length - 1], nose: scaled(nose), tail: scaled(tail) };
}

function outlineAround({ curve, start, end, nose, tail }: Section, radius: number): Outline {
  const [x, y] = middle(nose, tail);
  return {
    nodes: Float64Array.of(...tail, x + radius, y),
    curves: [curve, { kind: 'circle', x, y, radius }],
    pieces: [
      { from: 0, to: 0, curve: 0, start, end, label: 1, zones: [0], name: 'the airfoil' },
      { from: 1, to: 1, curve: 1, start: 0, end: 2 * Math.PI, label: 2, zones: [0], name: 'the far field' },
    ],
    zones: [{ name: 'the air', region: 1 }],
    labelNames: { 1: 'wall', 2: 'farfield' },
    regionNames: {},
  };
}

/** Sizes grow from the nose and the tail at the slope that gives 600 to 900 triangles, as far as the options allow. */
function firstMesh(air: Outline, { nose, tail }: Section, options: GenerateOptions): Mesh {
  for (let slope = 0.38, tries = 1; ; tries++) {
    const size = (x: number, y: number): number =>
      Math.min(0.012 + slope * distance(nose, [x, y]), 0.02 + slope * distance(tail, [x, y]));
    const mesh = unwrap(generate(air, { ...options, gradation: options.gradation ?? Math.exp(1.05 * slope), size }));
    if ((mesh.cellCount >= 600 && mesh.cellCount <= 900) || tries === 4) return mesh;
    slope = Math.min(0.6, slope * Math.sqrt(mesh.cellCount / 820));
  }
}

/**
 * A mesh of the air around an airfoil of chord 1, with the labels `wall` and `farfield`. The wall is smooth but for the
 * trailing edge. Without a `size`, it has 600 to 900 triangles, the finest at the nose and the trailing edge.
 */
export function airfoil(
  shape: Airfoil,
  options: AirfoilOptions = {},
): Result<{ readonly mesh: Mesh; readonly notes: readonly string[] }> {
  return attempt(() => {
    const { farfield = 30 } = options;
    if (!(farfield >= 1 && farfield <= 1e6))
      throw invalidInput(`must be from 1 to 1e6 chords, not ${farfield}`, { key: 'farfield' });
    const notes: string[] = [];
    const section =
      typeof shape === 'string'
        ? { curve: nacaCurve(shape), start: -1, end: 1, nose: [0, 0], tail: [1, 0] }
        : tableSection(shape, notes);
    const air = outlineAround(section, farfield);
    return {
      mesh: options.size === undefined ? firstMesh(air, section, options) : unwrap(generate(air, options)),
      notes,
    };
  });
}
