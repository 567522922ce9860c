import type { Mesh } from '../mesh/mesh.js';
import { gaussLegendre, type LineRule } from './gauss.js';
import type { Rule } from './quadrature.js';
import type { Measure } from './space.js';

/** Beyond this ratio of radii within a cell, powers of y are too far from polynomials for an ordinary rule. */
const PLAIN_RATIO = 1.5;
const LAYER_RATIO = 3;
const MAX_LAYERS = 4;

/** With y = t¹², yᵞ·dy is at least as smooth as √t down to γ = −7/8, and 24 points still get cubics exactly. */
const POWER = 12;
const GRADED = gaussLegendre(24);

const lines: LineRule[] = [];
const lineRule = (degree: number): LineRule => (lines[degree] ??= gaussLegendre(Math.ceil((degree + 1) / 2)));

/** A rule on [0, 1] for powers of the radius, which runs from `low` to `high`. */
function radialRule(low: number, high: number, degree: number): LineRule {
  const line = lineRule(degree + 3);
  if (high <= PLAIN_RATIO * low || high === 0) return line;
  const layers = Math.ceil(Math.log(high / low) / Math.log(LAYER_RATIO));
  if (layers > MAX_LAYERS) {
    const [from, to] = [low ** (1 / POWER), high ** (1 / POWER)];
    const roots = GRADED.points.map((share) => from + (to - from) * share);
    return {
      points: roots.map((t) => (t ** POWER - low) / (high - low)),
      weights: roots.map((t, i) => (GRADED.weights[i] * (to - from) * POWER * t ** (POWER - 1)) / (high - low)),
    };
  }
  const edge = (layer: number): number => (low * (high / low) ** (layer / layers) - low) / (high - low);
  const spans = Array.from({ length: layers }, (_, layer) => [edge(layer), edge(layer + 1) - edge(layer)]);
  return {
    points: spans.flatMap(([start, width]) => line.points.map((share) => start + width * share)),
    weights: spans.flatMap(([, width]) => line.weights.map((weight) => width * weight)),
  };
}

function segmentRule([first, second]: readonly number[], degree: number): Rule {
  const { points, weights } = radialRule(Math.min(first, second), Math.max(first, second), degree);
  return {
    points: Float64Array.from(points.flatMap((s) => (first < second ? [1 - s, s] : [s, 1 - s]))),
    weights: Float64Array.from(weights),
  };
}

/** Cuts a triangle at the radius of its middle vertex, and covers each half with lines along the axis. */
function triangleRule(radii: readonly number[], degree: number): Rule {
  const [bottom, middle, top] = [0, 1, 2].sort((a, b) => radii[a] - radii[b]);
  const cut = (radii[middle] - radii[bottom]) / (radii[top] - radii[bottom]);
  const across = lineRule(degree);
  const points: number[] = [];
  const weights: number[] = [];
  for (const apex of [bottom, top]) {
    const share = apex === bottom ? cut : 1 - cut;
    if (share === 0) continue;
    const [low, high] = apex === bottom ? [bottom, middle] : [middle, top];
    const radial = radialRule(radii[low], radii[high], degree + 1);
    radial.points.forEach((s, i) => {
      // The small one of these two must not come from a difference, or radii next to the axis would be lost.
      const [width, rest] = apex === bottom ? [s, 1 - s] : [1 - s, s];
      across.points.forEach((t, j) => {
        const at = points.push(0, 0, 0) - 3;
        points[at + bottom] = width * t * (1 - cut);
        points[at + middle] = width * (1 - t);
        points[at + top] = width * t * cut;
        points[at + apex] += rest;
        weights.push(2 * share * width * radial.weights[i] * across.weights[j]);
      });
    });
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

/** Whether a simplex with vertices at these radii needs a rule that is graded towards the axis. */
export const isNearAxis = (radii: readonly number[]): boolean => Math.max(...radii) > PLAIN_RATIO * Math.min(...radii);

/** The measure y·dx·dy on a meridian mesh, with rules that integrate powers of y down to the axis. */
export function radialMeasure({ coordinates }: Mesh): Measure {
  return {
    weigh(count, [, ys], weights) {
      for (let p = 0; p < count; p++) weights[p] *= ys[p];
    },
    ruleOn(vertices, degree) {
      const radii = [coordinates[2 * vertices[0] + 1], coordinates[2 * vertices[1] + 1]];
      if (vertices.length === 3) radii.push(coordinates[2 * vertices[2] + 1]);
      if (!isNearAxis(radii)) return undefined;
      return (radii.length === 3 ? triangleRule : segmentRule)(radii, degree);
    },
  };
}
