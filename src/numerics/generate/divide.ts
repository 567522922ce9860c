import type { CurveEvaluator } from '../geometry/curve.js';
import { angleBetween, distanceToSegment } from '../geometry/point.js';

export interface Spacing {
  size(x: number, y: number): number;
  /** The largest angle that the curve turns through along one edge, in radians. */
  readonly maxTurn: number;
  /** The largest distance between an edge and the curve. */
  readonly tolerance: number;
  /** Told of each stretch's share of edges, so that it can refuse too many. */
  count(edges: number): void;
}

interface Sample {
  readonly t: number;
  readonly x: number;
  readonly y: number;
}

const MAX_DEPTH = 52;

function sampler(evaluate: CurveEvaluator): (t: number) => Sample {
  const out = new Float64Array(4);
  return (t) => {
    evaluate(t, out);
    return { t, x: out[0], y: out[1] };
  };
}

const gap = (a: Sample, b: Sample): number => Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);

/** Rising parameters, each with the number of edges that the curve needs up to there. */
function measure(sample: (t: number) => Sample, stations: readonly number[], spacing: Spacing): [number[], number[]] {
  const parameters = [stations[0]];
  const totals = [0];
  const visit = (a: Sample, b: Sample, sizeA: number, sizeB: number, depth: number): void => {
    const middle = sample((a.t + b.t) / 2);
    const size = spacing.size(middle.x, middle.y);
    const [first, second] = [gap(a, middle), gap(middle, b)];
    const length = first + second;
    const isResolved = Math.min(first, second) > 1e-13 * (Math.abs(a.x) + Math.abs(a.y)) && spacing.maxTurn < Infinity;
    const bend = angleBetween(middle.x - a.x, middle.y - a.y, b.x - middle.x, b.y - middle.y);
    const turn = isResolved ? 2 * Math.abs(bend) : 0;
    // An arc of length l that turns by θ lies lθ/8 from its chord.
    const forShape = Math.max(turn / spacing.maxTurn, Math.sqrt((length * turn) / (7.5 * spacing.tolerance)));
    const forSize = (length / 6) * (1 / sizeA + 4 / size + 1 / sizeB);
    const edges = Math.max(forShape, forSize);
    const isEven = Math.abs(first - second) <= 0.1 * length || edges < 0.02;
    if (depth < MAX_DEPTH && (edges > 0.4 || !isEven)) {
      visit(a, middle, sizeA, size, depth + 1);
      visit(middle, b, size, sizeB, depth + 1);
      return;
    }
    spacing.count(edges);
    parameters.push(b.t);
    totals.push(totals[totals.length - 1] + edges);
  };
  const samples = stations.map(sample);
  const sizes = samples.map(({ x, y }) => spacing.size(x, y));
  for (let i = 1; i < samples.length; i++) visit(samples[i - 1], samples[i], sizes[i - 1], sizes[i], 0);
  return [parameters, totals];
}

/** Rising parameters that cut a curve into edges of equal length in the size function, from end to end. */
export function divideCurve(evaluate: CurveEvaluator, stations: readonly number[], spacing: Spacing): number[] {
  const sample = sampler(evaluate);
  const [parameters, totals] = measure(sample, stations, spacing);
  const total = totals[totals.length - 1];
  // Of the two nearest counts, the one whose edges are nearer to the size by ratio.
  const fewer = Math.floor(total);
  const count = total * total > fewer * (fewer + 1) ? fewer + 1 : Math.max(1, fewer);
  const cuts = [stations[0]];
  const cutAt = (t: number, depth = 0): void => {
    const from = cuts[cuts.length - 1];
    if (spacing.tolerance < Infinity && depth < 8) {
      const [a, b] = [sample(from), sample(t)];
      const inner = [1, 2, 3, 4, 5, 6, 7].map((k) => sample(from + (k * (t - from)) / 8));
      if (inner.some(({ x, y }) => distanceToSegment(a.x, a.y, b.x, b.y, x, y) > 0.98 * spacing.tolerance)) {
        cutAt((from + t) / 2, depth + 1);
        return cutAt(t, depth + 1);
      }
    }
    cuts.push(t);
  };
  for (let k = 1, i = 1; k < count; k++) {
    const wanted = (k * total) / count;
    while (totals[i] < wanted) i++;
    const share = (wanted - totals[i - 1]) / (totals[i] - totals[i - 1]);
    cutAt(parameters[i - 1] + share * (parameters[i] - parameters[i - 1]));
  }
  cutAt(stations[stations.length - 1]);
  return cuts;
}
