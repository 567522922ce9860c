import { orient2d } from 'robust-predicates';
import { invalidInput } from '../../numerics/failure.js';
import { counted } from '../../numerics/mesh/naming.js';
import type { TablePoint } from './table.js';

type Points = readonly TablePoint[];

const MIN_POINTS = 4;

/** A table's end is at an edge of the airfoil if it is within this share of the chord. */
const AT_EDGE = 0.1;

const coincide = (a: TablePoint, b: TablePoint): boolean => a.x === b.x && a.y === b.y;
const withoutRepeats = (points: Points): Points =>
  points.filter((point, i) => i === 0 || !coincide(point, points[i - 1]));

/** A step across a blunt trailing edge, rather than along a surface. */
const isSteep = (a: TablePoint, b: TablePoint): boolean => Math.abs(a.x - b.x) < 0.3 * Math.abs(a.y - b.y);

/** The points from the trailing edge over the upper surface and back under the lower one. */
export function seligOrder(table: Points, notes: string[]): Points {
  const distinct = withoutRepeats(table);
  if (distinct.length < table.length)
    notes.push(`removed ${counted(table.length - distinct.length, 'repeated point')}`);
  if (distinct.length < MIN_POINTS)
    throw invalidInput(`it has ${distinct.length} points, but an airfoil needs at least ${MIN_POINTS}`);
  const nose = distinct.reduce((a, b) => (b.x < a.x ? b : a));
  const tail = distinct.reduce((a, b) => (b.x > a.x ? b : a));
  const chord = tail.x - nose.x;
  if (!(chord > 0 && chord < 1e50)) throw invalidInput(`its chord is ${chord}`);
  const edgeAt = (point: TablePoint): 'nose' | 'tail' => {
    if (point.x - nose.x <= AT_EDGE * chord) return 'nose';
    if (tail.x - point.x <= AT_EDGE * chord) return 'tail';
    throw open(point);
  };
  const open = ({ x, line }: TablePoint): Error =>
    invalidInput(
      `the table begins or ends at x = ${x}, but x runs from ${nose.x} (line ${nose.line}) to ${tail.x} (line ${tail.line}); ` +
        'it needs both surfaces, whole, and no stray point',
      { line },
    );

  const [start, end] = [distinct[0], distinct[distinct.length - 1]];
  const edges = `${edgeAt(start)} ${edgeAt(end)}`;
  let contour = distinct;
  if (edges === 'nose nose') contour = fromTrailingEdge(distinct, tail);
  else if (edges !== 'tail tail') {
    // Both surfaces run the same way, so the table jumps back between them.
    const forwards = edges === 'nose tail' ? distinct : distinct.toReversed();
    const fall = (i: number): number => (i === 0 ? -Infinity : forwards[i - 1].x - forwards[i].x);
    const jump = forwards.reduce((best, _, i) => (fall(i) > fall(best) ? i : best), 0);
    if (fall(jump) < (1 - 2 * AT_EDGE) * chord) throw open(end);
    contour = withoutRepeats([...forwards.slice(0, jump).reverse(), ...forwards.slice(jump)]);
  }
  contour = openBluntEdge(twiceArea(contour) < 0 ? contour.toReversed() : contour);
  checkSimple(contour);
  if (!(twiceArea(contour) > 0)) throw invalidInput('the airfoil has no thickness');
  if (thicknessAt(contour, nose.x + 0.05 * chord) < 0.5 * thicknessAt(contour, tail.x - 0.05 * chord))
    notes.push('the airfoil is thinner at its left end, which is taken as the leading edge; is it mirrored?');
  const stagger = Math.abs(contour[0].x - contour[contour.length - 1].x) / chord;
  if (stagger > 0.01)
    notes.push(`the surfaces end ${(100 * stagger).toFixed(1)}% of the chord apart; is a point missing?`);
  return contour;
}

/** Begins a loop at its trailing edge instead of its leading edge. */
function fromTrailingEdge(loop: Points, tail: TablePoint): Points {
  const at = loop.indexOf(tail);
  return withoutRepeats([...loop.slice(at), ...loop.slice(0, at + 1)]);
}

/** A table may draw the base of a blunt edge, by ending on its first point. */
function openBluntEdge(points: Points): Points {
  const last = points.length - 1;
  if (!coincide(points[0], points[last])) return points;
  const [opens, closes] = [isSteep(points[0], points[1]), isSteep(points[last - 1], points[last])];
  return opens === closes ? points : opens ? points.slice(1) : points.slice(0, last);
}

function twiceArea(points: Points): number {
  const [{ x, y }] = points;
  return points.reduce(
    (sum, b, i) => (i === 0 ? 0 : sum + (points[i - 1].x - x) * (b.y - y) - (b.x - x) * (points[i - 1].y - y)),
    0,
  );
}

function thicknessAt(points: Points, x: number): number {
  const ys = points.slice(1).flatMap((b, i) => {
    const a = points[i];
    return a.x <= x === b.x <= x ? [] : [a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x)];
  });
  return ys.length > 0 ? Math.max(...ys) - Math.min(...ys) : 0;
}

function checkSimple(points: Points): void {
  const side = (a: TablePoint, b: TablePoint, c: TablePoint): number =>
    Math.sign(orient2d(a.x, a.y, b.x, b.y, c.x, c.y));
  const steps = points
    .map((a, i) => ({ a, b: points[(i + 1) % points.length] }))
    .map(({ a, b }) => ({ a, b, left: Math.min(a.x, b.x), right: Math.max(a.x, b.x) }))
    .sort((first, second) => first.left - second.left);
  steps.forEach(({ a, b, right }, i) => {
    for (let j = i + 1; j < steps.length && steps[j].left <= right; j++) {
      const { a: c, b: d } = steps[j];
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0)
        throw invalidInput(`the step from line ${a.line} to ${b.line} crosses that from line ${c.line} to ${d.line}`, {
          line: a.line,
        });
    }
  });
}
