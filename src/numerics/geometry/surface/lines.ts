import type { Indices, Reals } from '../../arrays.js';
import { chainsOf, type Chain } from '../chains.js';
import { cornersOf } from '../corners.js';
import { FLAT_TURN, isStraight, polylineFrom, type Polyline } from '../polyline.js';
import { angleBetween, chord, cross, inner, magnitude, plus, times, unit, vectorAt } from './vector.js';
import type { Vector } from './vector.js';

/** Segments in space, each listed once. Their vertex is a corner where `labels` differ. */
export interface LineNetwork {
  readonly coordinates: Reals;
  readonly vertexCount: number;
  readonly facets: Indices;
  readonly labels: Indices;
  readonly corners: Indices;
}

interface FittedLines {
  readonly isCorner: Uint8Array;
  readonly chains: readonly Chain[];
  /** For each end of each segment, the unit tangent that points along it. */
  readonly tangents: Reals;
}

/** A straight line, rounded to the single precision of an STL file, may turn this much. */
const ROUNDED_TURN = 1e-5;

/** A turn changes its sign where the plane that the line bends in flips over. */
function polylineInSpace(coordinates: Reals, { vertices, periodic }: Chain, flatTurn: number): Polyline {
  const steps = vertices.slice(1).map((vertex, i) => chord(coordinates, vertices[i], vertex));
  const lengths = Float64Array.from(steps, magnitude);
  const turns = new Float64Array(steps.length);
  const curvatures = new Float64Array(steps.length);
  let axis: Vector = [0, 0, 0];
  for (let i = periodic ? 0 : 1; i < steps.length; i++) {
    const before = (i || steps.length) - 1;
    const turn = angleBetween(steps[before], steps[i]);
    const reach = magnitude(vectorAt(coordinates, vertices[i]));
    const roundOff = (16 * Number.EPSILON * reach) / Math.min(lengths[before], lengths[i]);
    if (turn <= flatTurn + Math.min(roundOff, 1e-3)) continue;
    const binormal = cross(steps[before], steps[i]);
    const sign = inner(binormal, axis) < 0 ? -1 : 1;
    axis = times(binormal, sign);
    turns[i] = sign * turn;
    curvatures[i] = (2 * Math.sin(turns[i])) / magnitude(plus(steps[before], steps[i]));
  }
  return polylineFrom({ lengths, turns, curvatures }, periodic);
}

/** The forward tangents at both ends of edge `i`: those of circles through three vertices, or of a straight run. */
function edgeTangents(coordinates: Reals, { vertices }: Chain, line: Polyline, i: number): [Vector, Vector] {
  const direction = (edge: number): Vector => {
    const at = (edge + line.edgeCount) % line.edgeCount;
    return unit(chord(coordinates, vertices[at], vertices[at + 1]));
  };
  const along = direction(i);
  if (isStraight(line, i)) return [along, along];
  const towards = (edge: number): Vector =>
    isStraight(line, edge)
      ? direction(edge)
      : unit(plus(times(direction(edge), line.length(i)), along, line.length(edge)));
  const mirrored = (tangent: Vector): Vector => plus(times(tangent, -1), along, 2 * inner(tangent, along));
  if (line.isEnd(i)) return [mirrored(towards(i + 1)), towards(i + 1)];
  return [towards(i - 1), line.isEnd(i + 1) ? mirrored(towards(i - 1)) : towards(i + 1)];
}

/** Finds the corners of lines in space by the rules of the plane, and the tangents of smooth curves between them. */
export function fitLines(network: LineNetwork, cornerAngle: number): FittedLines {
  const { coordinates, facets } = network;
  const measure = (chain: Chain): Polyline =>
    polylineInSpace(coordinates, chain, cornerAngle > 0 ? ROUNDED_TURN : FLAT_TURN);
  const isCorner = cornersOf(network, cornerAngle, measure);
  const chains = chainsOf(network, isCorner);
  const tangents = new Float64Array(3 * facets.length);
  for (const chain of chains) {
    const line = measure(chain);
    chain.facets.forEach((segment, i) => {
      const [start, end] = edgeTangents(coordinates, chain, line, i);
      const first = facets[2 * segment] === chain.vertices[i] ? 2 * segment : 2 * segment + 1;
      tangents.set(start, 3 * first);
      tangents.set(times(end, -1), 3 * (first ^ 1));
    });
  }
  return { isCorner, chains, tangents };
}
