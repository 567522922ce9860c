import { attempt, invalidInput, within, type Result } from '../failure.js';
import { define } from '../formula/define.js';
import type { Definitions } from '../formula/parse.js';
import { numberTags } from './numbering.js';
import type { Outline, Zone } from './outline.js';
import { describePoint, distance } from './point.js';
import type { Loop, OutlineSpec, Shape } from './shape.js';
import { pointOf, traceShape, type Snap, type Stroke } from './strokes.js';
import { TraceIndex } from './trace-index.js';
import { weld } from './weld.js';

/** A shape in its place. The key is empty for a lone polygon. */
interface Entry {
  readonly shape: Shape;
  readonly key: string;
  readonly zones: readonly number[];
}

/** A typed end, such as 0.7071, moves onto a curve that is within this share of its shape's extent. */
const REACH = 1e-4;
const unmoved: Snap = (end) => end;

function checkSize(size: number | undefined): void {
  if (size !== undefined && !(size > 0)) throw invalidInput(`must be above 0, not ${size}`, { key: 'size' });
}

export function strokesOf({ shape, key, zones }: Entry, definitions: Definitions, snap = unmoved): Stroke[] {
  return within({ key }, () => {
    const { label, size } = shape;
    checkSize(size);
    const traces = traceShape(shape, definitions, snap);
    const hasSides = ('line' in shape || 'polygon' in shape) && traces.length > 1;
    if (typeof label === 'object' && label.length !== (hasSides ? traces.length : 1))
      throw invalidInput(`there are ${label.length} labels for ${hasSides ? `${traces.length} sides` : 'one curve'}`);
    return traces.map((trace, side) => ({
      ...trace,
      name: hasSides ? `side ${side + 1}${key && ` of ${key}`}` : key,
      key: key || undefined,
      label: typeof label === 'object' ? label[hasSides ? side : 0] : label,
      zones,
      size,
    }));
  });
}

/** Draws the shapes twice: the second time, loops' ends snap to formulas' ends, and inner lines' to all other lines. */
function drawAll(entries: readonly Entry[], definitions: Definitions): Stroke[] {
  const drafts = entries.map((entry) => strokesOf(entry, definitions));
  const strokes = drafts.flat();
  const owners = drafts.flatMap((draft, entry) => draft.map(() => entry));
  const index = new TraceIndex(strokes);
  return entries.flatMap((entry, own) => {
    if ('parametric' in entry.shape) return drafts[own];
    const reach = REACH * new TraceIndex(drafts[own]).extent;
    return strokesOf(entry, definitions, (end) => {
      const others = index.near(end, reach).filter(({ trace }) => owners[trace] !== own);
      const onLoops = others.filter(({ trace }) => strokes[trace].zones.length > 0);
      const feet =
        entry.zones.length > 0
          ? others.filter(({ trace }) => strokes[trace].curve?.kind === 'formula')
          : onLoops.length > 0
            ? onLoops
            : others;
      const ends = feet.flatMap(({ trace }) => [strokes[trace].from, strokes[trace].to]);
      return ends.find((point) => distance(point, end) <= reach) ?? feet.at(0)?.point ?? end;
    });
  });
}

function checkClosed({ nodes, pieces, zones }: Outline): void {
  const loose = zones.map(() => new Set<number>());
  for (const piece of pieces)
    for (const zone of piece.zones)
      for (const node of [piece.from, piece.to]) if (!loose[zone].delete(node)) loose[zone].add(node);
  loose.forEach((ends, zone) => {
    const [first, ...others] = [...ends].map((node) => [nodes[2 * node], nodes[2 * node + 1]]);
    if (!first) return;
    const [nearest] = others.sort((a, b) => distance(first, a) - distance(first, b));
    const gap = `a gap of ${Number(distance(first, nearest).toPrecision(3))}`;
    const places = [first, nearest].map(([x, y]) => describePoint(x, y)).join(' to ');
    throw invalidInput(`this loop is not closed: it has ${gap} from ${places}`, { key: zones[zone].name });
  });
}

function assemble(spec: OutlineSpec): Outline {
  const { boundary, holes = [], regions = [], lines = [], points = [] } = spec;
  const definitions = within({ key: 'define' }, () => define(spec.define ?? {}));
  const { tags, names } = numberTags('region', [
    ...(boundary ? [spec.region] : []),
    ...regions.map(({ name }) => name),
  ]);
  const zones: Zone[] = [];
  const entries: Entry[] = [];
  const enclose = (loop: Loop, zone: Zone): void => {
    const shapes = [loop].flat();
    if (shapes.length === 0) throw invalidInput('a loop needs at least one shape', { key: zone.name });
    for (const [i, shape] of shapes.entries())
      entries.push({ shape, key: Array.isArray(loop) ? `${zone.name}.${i}` : zone.name, zones: [zones.length] });
    zones.push(zone);
  };
  if (boundary) enclose(boundary, { name: 'boundary', region: tags[0] });
  holes.forEach((hole, i) => enclose(hole, { name: `holes.${i}` }));
  regions.forEach((part, i) => {
    const [key, region, size] = [`regions.${i}`, tags[boundary ? i + 1 : i], part.size];
    within({ key }, () => checkSize(size));
    if ('loop' in part) enclose(part.loop, { name: `${key}.loop`, region, size });
    else zones.push({ name: key, key, region, size, seed: within({ key }, () => pointOf(part.at, definitions)) });
  });
  if (!boundary && !regions.some((part) => 'loop' in part))
    throw invalidInput('an outline needs a "boundary", or "regions" with loops');
  lines.forEach((shape, i) => entries.push({ shape, key: `lines.${i}`, zones: [] }));
  const fixed = points.map((position, i) => within({ key: `points.${i}` }, () => pointOf(position, definitions)));
  const { pointNodes, ...graph } = weld(drawAll(entries, definitions), fixed);
  const result = { ...graph, zones, regionNames: names, insideNodes: [...pointNodes] };
  checkClosed(result);
  return result;
}

/** Describes a plane domain by loops of lines and curves, for `generate`. */
export const outline = (spec: OutlineSpec): Result<Outline> => attempt(() => assemble(spec));
