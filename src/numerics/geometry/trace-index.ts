import Flatbush from 'flatbush';
import { evaluatorOf, stationsOf, type Curve, type CurveEvaluator } from './curve.js';
import { distance, nearestShare, type Point } from './point.js';
import type { Trace } from './strokes.js';

/** The point of a trace that is nearest to another. */
interface Foot {
  readonly trace: number;
  readonly t: number;
  readonly point: Point;
  readonly distance: number;
}

/** Finds the traces that pass near a point. */
export class TraceIndex {
  /** The diagonal of the box around the traces, roughly, and their largest coordinate. */
  readonly extent: number;
  readonly magnitude: number;
  private readonly spans: { trace: number; low: number; high: number }[] = [];
  private readonly evaluators = new Map<Curve, CurveEvaluator>();
  private readonly tree: Flatbush;
  private readonly out = new Float64Array(4);

  /** There must be at least one trace. */
  constructor(private readonly traces: readonly Trace[]) {
    traces.forEach(({ curve, start, end }, trace) => {
      if (curve && !this.evaluators.has(curve)) this.evaluators.set(curve, evaluatorOf(curve));
      const stations = curve ? stationsOf(curve, start, end) : [0, 1];
      stations.slice(1).forEach((high, i) => this.spans.push({ trace, low: stations[i], high }));
    });
    const tree = (this.tree = new Flatbush(this.spans.length));
    for (const { trace, low, high } of this.spans) {
      const [a, b] = [this.pointAt(trace, low), this.pointAt(trace, high)];
      const bulge = traces[trace].curve ? distance(a, b) / 2 : 0;
      const [left, bottom] = [Math.min(a[0], b[0]) - bulge, Math.min(a[1], b[1]) - bulge];
      tree.add(left, bottom, Math.max(a[0], b[0]) + bulge, Math.max(a[1], b[1]) + bulge);
    }
    tree.finish();
    this.extent = Math.hypot(tree.maxX - tree.minX, tree.maxY - tree.minY);
    this.magnitude = Math.max(-tree.minX, -tree.minY, tree.maxX, tree.maxY);
  }

  pointAt(trace: number, t: number): Point {
    const { curve, from, to } = this.traces[trace];
    const evaluate = curve && this.evaluators.get(curve);
    if (!evaluate) return t === 1 ? to : [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
    evaluate(t, this.out);
    return [this.out[0], this.out[1]];
  }

  /** The feet within `reach` of a point, nearest first. A trace may have several. */
  near(point: Point, reach: number): Foot[] {
    const [x, y] = point;
    return this.tree
      .search(x - reach, y - reach, x + reach, y + reach)
      .map((span) => this.project(point, this.spans[span]))
      .filter((foot) => foot.distance <= reach)
      .sort((a, b) => a.distance - b.distance);
  }

  private project([x, y]: Point, { trace, low, high }: (typeof this.spans)[number]): Foot {
    const [a, b] = [this.pointAt(trace, low), this.pointAt(trace, high)];
    let t = low + (high - low) * nearestShare(a[0], a[1], b[0], b[1], x, y);
    for (let step = 0; step < 12 && this.traces[trace].curve; step++) {
      this.pointAt(trace, t);
      const [px, py, dx, dy] = this.out;
      t = Math.min(high, Math.max(low, t + (((x - px) * dx + (y - py) * dy) / (dx * dx + dy * dy) || 0)));
    }
    const point = this.pointAt(trace, t);
    return { trace, t, point, distance: distance(point, [x, y]) };
  }
}
