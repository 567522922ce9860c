import Flatbush from 'flatbush';
import type { Indices } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Curve } from './curve.js';
import { STRAIGHT } from './geometry.js';
import { numberTags } from './numbering.js';
import type { Outline, Piece } from './outline.js';
import { distance, type Point } from './point.js';
import type { Stroke } from './strokes.js';
import { TraceIndex } from './trace-index.js';

type Graph = Pick<Outline, 'nodes' | 'pieces' | 'curves' | 'labelNames'>;

/** A part of a stroke between two nodes. */
interface Span extends Pick<Piece, 'from' | 'to' | 'start' | 'end'> {
  readonly stroke: number;
  role: Pick<Stroke, 'label' | 'size' | 'zones' | 'name' | 'key'>;
}

/** Points nearer than this share of the outline's extent are one. */
const COINCIDENT = 1e-11;

function mergePoints(points: readonly Point[], tolerance: number): { nodes: Point[]; nodeOf: Int32Array } {
  const tree = new Flatbush(points.length);
  for (const [x, y] of points) tree.add(x, y, x, y);
  tree.finish();
  const nodes: Point[] = [];
  const nodeOf = new Int32Array(points.length).fill(-1);
  points.forEach(([x, y], i) => {
    if (nodeOf[i] >= 0) return;
    for (const same of tree.search(x - tolerance, y - tolerance, x + tolerance, y + tolerance))
      if (nodeOf[same] < 0) nodeOf[same] = nodes.length;
    nodes.push([x, y]);
  });
  return { nodes, nodeOf };
}

/** The role of a stretch that two strokes share, such as the side between two regions. */
function sharedRole(first: Span['role'], second: Span['role']): Span['role'] {
  const pair = `${first.name} and ${second.name}`;
  if (first.zones.some((zone) => second.zones.includes(zone)))
    throw invalidInput(`${pair} lie on one another; a slit needs some width, however small`, { key: second.key });
  // A .poly file gives 0 to the segments that have no label.
  if (first.label && second.label && first.label !== second.label)
    throw invalidInput(`${pair} lie on one another, with the labels "${first.label}" and "${second.label}"; keep one`, {
      key: second.key,
    });
  return {
    name: first.name,
    key: first.key,
    label: first.label || (second.label ?? first.label),
    size: Math.min(first.size ?? Infinity, second.size ?? Infinity),
    zones: [...first.zones, ...second.zones],
  };
}

/** Joins strokes where their ends meet, cuts each where an end or one of `points` lies on it, and merges overlaps. */
export function weld(strokes: readonly Stroke[], points: readonly Point[]): Graph & { readonly pointNodes: Indices } {
  const index = new TraceIndex(strokes);
  const tolerance = COINCIDENT * index.extent + 16 * Number.EPSILON * index.magnitude;
  const { nodes, nodeOf } = mergePoints([...strokes.flatMap(({ from, to }) => [from, to]), ...points], tolerance);
  const stops = strokes.map((): { node: number; t: number }[] => []);
  nodes.forEach((point, node) => {
    for (const { trace, t } of index.near(point, tolerance)) {
      const isKnown =
        node === nodeOf[2 * trace] || node === nodeOf[2 * trace + 1] || stops[trace].at(-1)?.node === node;
      if (!isKnown) stops[trace].push({ node, t });
    }
  });

  const spans: Span[] = [];
  const byEnds = new Map<number, Span[]>();
  const add = (span: Span): void => {
    const middle = index.pointAt(span.stroke, (span.start + span.end) / 2);
    // Not the middle: a curve that goes round twice is back at its start there.
    const aside = (): Point => index.pointAt(span.stroke, span.start + Math.SQRT1_2 * (span.end - span.start));
    if (span.from === span.to && distance(aside(), nodes[span.from]) <= 2 * tolerance) return;
    const key = Math.min(span.from, span.to) * nodes.length + Math.max(span.from, span.to);
    const rivals = byEnds.get(key) ?? [];
    const feet = rivals.length > 0 ? index.near(middle, 100 * tolerance) : [];
    const same = rivals.find(({ stroke, start, end }) =>
      feet.some(({ trace, t }) => trace === stroke && (t - start) * (t - end) < 0),
    );
    if (same) same.role = sharedRole(same.role, span.role);
    else {
      spans.push(span);
      byEnds.set(key, [...rivals, span]);
    }
  };
  strokes.forEach((role, stroke) => {
    const row = [
      { node: nodeOf[2 * stroke], t: role.start },
      ...stops[stroke].sort((a, b) => (a.t - b.t) * (role.end - role.start)),
      { node: nodeOf[2 * stroke + 1], t: role.end },
    ];
    row
      .slice(1)
      .forEach(({ node, t }, i) => add({ stroke, role, from: row[i].node, to: node, start: row[i].t, end: t }));
  });

  const curves = [...new Set(strokes.flatMap(({ curve }) => curve ?? []))];
  const curveIndex = new Map<Curve | undefined, number>(curves.map((curve, i) => [curve, i]));
  // The spans of one unlabelled stroke share a tag.
  const isNew = ({ stroke, role }: Span, i: number): boolean =>
    role.label !== undefined ||
    spans[i - 1]?.role.label !== undefined ||
    spans[i - 1]?.role.name !== strokes[stroke].name;
  const { tags, names } = numberTags(
    'label',
    spans.filter(isNew).map(({ role }) => role.label),
  );
  let numbered = -1;
  const pieces = spans.map((span, i): Piece => {
    const { from, to, role } = span;
    const curve = curveIndex.get(strokes[span.stroke].curve) ?? STRAIGHT;
    const [start, end] = curve === STRAIGHT ? [0, 1] : [span.start, span.end];
    if (isNew(span, i)) numbered++;
    return {
      from,
      to,
      curve,
      start,
      end,
      label: tags[numbered],
      zones: role.zones,
      name: role.name,
      key: role.key,
      size: role.size,
    };
  });
  const pointNodes = nodeOf.subarray(2 * strokes.length);
  return { nodes: Float64Array.from(nodes.flat()), pieces, curves, labelNames: names, pointNodes };
}
