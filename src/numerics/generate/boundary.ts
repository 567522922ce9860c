import { invalidInput } from '../failure.js';
import { stationsOf, type CurveEvaluator } from '../geometry/curve.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { pieceEvaluators, type Outline } from '../geometry/outline.js';
import { describePoint } from '../geometry/point.js';
import { forNearbyPairs, meetingPoint, segmentsMeet, sideOf } from '../geometry/segments.js';
import { divideCurve, type Spacing } from './divide.js';

/** An outline cut into edges, its walls. */
export interface Boundary {
  /** Along the pieces, so that most neighbors in the list are near. */
  readonly coordinates: Float64Array;
  readonly vertexOfNode: Int32Array;
  /** For each wall: its two vertices, its piece, and the piece's parameters at the two. */
  readonly edges: readonly number[];
  readonly pieces: readonly number[];
  readonly parameters: readonly number[];
}

/** For each piece, the parameters of its vertices from its start to its end. */
export type Cuts = readonly (readonly number[])[];

const STRAIGHT_STATIONS = Array.from({ length: 9 }, (_, k) => k / 8);
/** Curves whose edges still cross after so many halvings do cross. */
const MAX_HALVINGS = 24;

export class Divider {
  private readonly evaluators: CurveEvaluator[];

  constructor(private readonly outline: Outline) {
    this.evaluators = pieceEvaluators(outline);
  }

  cut(spacingOf: (piece: number) => Spacing): Cuts {
    return this.outline.pieces.map(({ curve, start, end, required }, piece) => {
      if (required) return [start, end];
      const [stations, spacing] =
        curve === STRAIGHT
          ? [STRAIGHT_STATIONS, { ...spacingOf(piece), maxTurn: Infinity, tolerance: Infinity }]
          : [stationsOf(this.outline.curves[curve], start, end), spacingOf(piece)];
      const cuts = divideCurve(this.evaluators[piece], stations, spacing);
      return start < end ? cuts : cuts.reverse();
    });
  }

  place(cuts: Cuts): Boundary {
    const { nodes } = this.outline;
    const vertexOfNode = new Int32Array(nodes.length / 2).fill(-1);
    const [coordinates, edges, pieces, parameters]: number[][] = [[], [], [], []];
    const add = (x: number, y: number): number => coordinates.push(x, y) / 2 - 1;
    const vertexOf = (node: number): number =>
      vertexOfNode[node] >= 0 ? vertexOfNode[node] : (vertexOfNode[node] = add(nodes[2 * node], nodes[2 * node + 1]));
    const out = new Float64Array(4);
    this.outline.pieces.forEach(({ from, to }, piece) => {
      const along = cuts[piece];
      for (let i = 1, vertex = vertexOf(from); i < along.length; i++) {
        this.evaluators[piece](along[i], out);
        edges.push(vertex, (vertex = i === along.length - 1 ? vertexOf(to) : add(out[0], out[1])));
        pieces.push(piece);
        parameters.push(along[i - 1], along[i]);
      }
    });
    vertexOfNode.forEach((_, node) => vertexOf(node));
    return { coordinates: Float64Array.from(coordinates), vertexOfNode, edges, pieces, parameters };
  }

  /** Halves curved edges until none meets another or cuts off a vertex. Throws, naming them, if two pieces cross. */
  untangle(firstCuts: Cuts): Boundary {
    let cuts = firstCuts;
    let limit: number | undefined;
    for (let round = 0; ; round++) {
      const boundary = this.place(cuts);
      limit ??= 4 * boundary.pieces.length + 20_000;
      const isLast = round === MAX_HALVINGS || boundary.pieces.length > limit;
      const halve = this.findTangles(boundary, isLast);
      if (isLast || !halve.includes(1)) return boundary;
      let wall = 0;
      cuts = cuts.map((along) => along.flatMap((t, i) => (i > 0 && halve[wall++] ? [(along[i - 1] + t) / 2, t] : t)));
    }
  }

  private findTangles({ coordinates, edges, pieces, parameters }: Boundary, isLast: boolean): Uint8Array {
    const pieceOf = (wall: number): Outline['pieces'][number] => this.outline.pieces[pieces[wall]];
    const canHalve = (wall: number): boolean => pieceOf(wall).curve !== STRAIGHT && !pieceOf(wall).required;
    // Each curved edge and an apex at twice its bulge make a triangle that holds the curve.
    const p = new Float64Array(coordinates.length + edges.length);
    p.set(coordinates);
    const out = new Float64Array(4);
    const hulls = pieces.flatMap((piece, wall) => {
      const [a, b, apex] = [edges[2 * wall], edges[2 * wall + 1], coordinates.length / 2 + wall];
      if (!canHalve(wall)) return [a, b, b];
      this.evaluators[piece]((parameters[2 * wall] + parameters[2 * wall + 1]) / 2, out);
      for (const axis of [0, 1]) p[2 * apex + axis] = 2 * out[axis] - (p[2 * a + axis] + p[2 * b + axis]) / 2;
      return [a, b, apex];
    });
    const holds = (wall: number, vertex: number): boolean => {
      const [a, b, apex] = [hulls[3 * wall], hulls[3 * wall + 1], hulls[3 * wall + 2]];
      if (b === apex || vertex === a || vertex === b) return false;
      return Math.abs(sideOf(p, a, b, vertex) + sideOf(p, b, apex, vertex) + sideOf(p, apex, a, vertex)) === 3;
    };
    const halve = new Uint8Array(pieces.length);
    forNearbyPairs(p, hulls, 3, (one, other) => {
      const [a, b, c, d] = [edges[2 * one], edges[2 * one + 1], edges[2 * other], edges[2 * other + 1]];
      if (holds(one, c) || holds(one, d)) halve[one] = 1;
      if (holds(other, a) || holds(other, b)) halve[other] = 1;
      if (!segmentsMeet(p, a, b, c, d)) return;
      if (isLast || !(canHalve(one) || canHalve(other))) {
        const [first, second] = [pieceOf(one).name, pieceOf(other).name];
        const pair = first === second ? `${first} crosses or touches itself` : `${first} and ${second} cross or touch`;
        const { key } = pieceOf(Math.max(one, other));
        const place = describePoint(...meetingPoint(p, a, b, c, d));
        throw invalidInput(`${pair} at ${place}; lines may meet only where one of them ends`, { key });
      }
      for (const wall of [one, other]) if (canHalve(wall)) halve[wall] = 1;
    });
    return halve;
  }
}
