import { invalidInput, within } from '../failure.js';
import { constantValue } from '../formula/formula.js';
import { parseFormula, type Definitions } from '../formula/parse.js';
import type { Tag } from '../mesh/tags.js';
import { evaluatorOf, type BSpline, type Curve } from './curve.js';
import { kinksOf } from './kinks.js';
import { angleBetween, distance, type Point } from './point.js';
import type { Arc, Position, Quantity, Shape } from './shape.js';
import { splineOfControls, splineThrough } from './spline.js';

/** A smooth stretch between two points: straight, with parameters 0 and 1, unless it has a curve. */
export interface Trace {
  readonly from: Point;
  readonly to: Point;
  readonly curve?: Curve;
  readonly start: number;
  readonly end: number;
}

/** A trace with its role in an outline. */
export interface Stroke extends Trace {
  readonly name: string;
  readonly key?: string;
  readonly zones: readonly number[];
  readonly label?: Tag;
  readonly size?: number;
}

/** Moves the typed end of a shape onto what it is meant to touch. */
export type Snap = (end: Point) => Point;

const numberOf = (quantity: Quantity, definitions: Definitions): number =>
  typeof quantity === 'number' && Number.isFinite(quantity)
    ? quantity
    : (constantValue(parseFormula(quantity, { variables: [], definitions })) ??
      refuse(`"${quantity}" is not a number`));

function refuse(reason: string): never {
  throw invalidInput(reason);
}

export function pointOf(position: Position, definitions: Definitions): Point {
  if (position.length !== 2) refuse(`a point needs x and y, not [${position}]`);
  return position.map((quantity) => numberOf(quantity, definitions));
}

export const straight = (from: Point, to: Point): Trace => ({ from, to, start: 0, end: 1 });

/** A curve, cut where its tangent jumps. */
function tracesOf(curve: Curve, start: number, end: number): Trace[] {
  const [low, high] = [Math.min(start, end), Math.max(start, end)];
  const breaks = [low, ...kinksOf(curve, low, high), high];
  const evaluate = evaluatorOf(curve);
  const out = new Float64Array(4);
  const points = breaks.map((t) => (evaluate(t, out), [out[0], out[1]]));
  return breaks.slice(1).map((t, i) => ({ curve, from: points[i], to: points[i + 1], start: breaks[i], end: t }));
}

const splineTraces = (curve: BSpline): Trace[] =>
  tracesOf(curve, curve.knots[curve.degree], curve.knots[curve.controls.length / 2]);

function arcTrace(arc: Arc, from: Point, to: Point, definitions: Definitions): Trace {
  const chord = distance(from, to);
  if (chord === 0) refuse('an arc needs two different ends; for a whole turn, use "circle"');
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  let sweep: number;
  if ('through' in arc) {
    const [x, y] = pointOf(arc.through, definitions);
    sweep = 2 * angleBetween(x - from[0], y - from[1], to[0] - x, to[1] - y);
  } else {
    const center = pointOf(arc.center, definitions);
    const [first, second] = [distance(center, from), distance(center, to)];
    if (Math.abs(first - second) > 1e-3 * first)
      refuse(`the ends are ${first.toPrecision(6)} and ${second.toPrecision(6)} from the center; these must be equal`);
    const angle = angleBetween(from[0] - center[0], from[1] - center[1], to[0] - center[0], to[1] - center[1]);
    sweep = arc.clockwise ? angle - (angle > 0 ? 2 * Math.PI : 0) : angle + (angle < 0 ? 2 * Math.PI : 0);
  }
  if (Math.abs(Math.sin(sweep / 2)) < 1e-6) refuse('the points of this arc are on one straight line');
  // The centre is found again from the ends, so that the arc meets them though they were typed with few digits.
  const offset = 0.5 / Math.tan(sweep / 2);
  const [x, y] = [from[0] + dx / 2 - offset * dy, from[1] + dy / 2 + offset * dx];
  const start = Math.atan2(from[1] - y, from[0] - x);
  return { from, to, curve: { kind: 'circle', x, y, radius: distance([x, y], from) }, start, end: start + sweep };
}

/** A shape's smooth stretches; a line or a polygon has one for each side. */
export function traceShape(shape: Shape, definitions: Definitions, snap: Snap): Trace[] {
  const pointsOf = (key: string, positions: readonly Position[], least: number, closed = false): Point[] => {
    const points = positions.map((position, i) => within({ key: `${key}.${i}` }, () => pointOf(position, definitions)));
    if (closed && points.length > 1 && distance(points[0], points[points.length - 1]) === 0) points.pop();
    if (points.length < least) refuse(`a ${key} needs at least ${least} points, and this has ${points.length}`);
    return points.map((point, i) => (!closed && (i === 0 || i === points.length - 1) ? snap(point) : point));
  };
  const sides = (points: Point[]): Trace[] => points.slice(1).map((point, i) => straight(points[i], point));
  const round = (points: Point[]): Point[] => [...points, points[0]];
  if ('line' in shape) return sides(pointsOf('line', shape.line, 2));
  if ('polygon' in shape) return sides(round(pointsOf('polygon', shape.polygon, 3, true)));
  if ('arc' in shape) {
    const [from, to] = [shape.arc.from, shape.arc.to].map((end) => snap(pointOf(end, definitions)));
    return [arcTrace(shape.arc, from, to, definitions)];
  }
  if ('circle' in shape) {
    const [x, y] = pointOf(shape.circle.center, definitions);
    const radius = numberOf(shape.circle.radius, definitions);
    if (!(radius > 0)) refuse(`a circle's radius must be above 0, not ${radius}`);
    return tracesOf({ kind: 'circle', x, y, radius }, 0, 2 * Math.PI);
  }
  if ('spline' in shape) {
    const { closed = false } = shape;
    const points = pointsOf('spline', shape.spline, closed ? 3 : 2, closed);
    return splineTraces(splineThrough(closed ? round(points) : points, closed));
  }
  if ('bspline' in shape)
    return splineTraces(
      splineOfControls(pointsOf('bspline', shape.bspline, shape.closed ? 3 : 2, shape.closed), shape),
    );
  if (!('parametric' in shape)) refuse('a shape needs one of line, polygon, arc, circle, spline, bspline, parametric');
  const { t = [0, 1] } = shape.parametric;
  const [start, end] = t.map((bound) => within({ key: 'parametric.t' }, () => numberOf(bound, definitions)));
  if (t.length !== 2 || start === end) refuse(`"t" must be two different numbers, not [${t}]`);
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    within({ key: `parametric.${axis}` }, () =>
      parseFormula(shape.parametric[axis], { variables: ['t'], definitions }),
    ),
  );
  return tracesOf({ kind: 'formula', x, y, start, end }, start, end);
}
