import { invalidInput } from '../../failure.js';
import { distance, pointAt, type Point } from '../../geometry/point.js';
import type { Mesh } from '../../mesh/mesh.js';
import { describeVertex } from '../../mesh/naming.js';

/** A hole in the mesh. */
export interface Body {
  /** Clockwise from the rear, along the lower side first, and ending with the first vertex again. */
  readonly vertices: readonly number[];
  /** The length of the wall from each vertex to the next. */
  readonly lengths: readonly number[];
  readonly leadingEdge: Point;
  readonly trailingEdge: Point;
  /** Only a body with a sharp trailing edge has a Kutta condition, and so a circulation. */
  readonly sharp?: SharpEdge;
  readonly sharpNose: boolean;
}

export interface SharpEdge {
  /** Bisects the edge, and points into the fluid. */
  readonly direction: Point;
  /** Between the two sides, in radians. */
  readonly wedge: number;
}

const SHARP_TURN = (2 * Math.PI) / 3;
const BLUNT_TURN = Math.PI / 3;

const unitFrom = (a: Point, b: Point): Point => [(b[0] - a[0]) / distance(a, b), (b[1] - a[1]) / distance(a, b)];
const greatest = <A>(items: readonly A[], measure: (item: A) => number): A =>
  items.reduce((best, item) => (measure(item) > measure(best) ? item : best));

/** Judged a thousandth of the chord away, since a table's spline rounds a corner on a far smaller scale. */
function isSharpAt(points: readonly Point[], nose: Point, chord: number): boolean {
  const at = points.indexOf(nose);
  const onwards = [...points.slice(at), ...points.slice(0, at)].filter((point) => distance(point, nose) > 1e-3 * chord);
  const [one, other] = [onwards[0], onwards[onwards.length - 1]].map((point) => unitFrom(nose, point));
  return one[0] * other[0] + one[1] * other[1] > Math.SQRT1_2;
}

/** Finds the trailing edge of a wall in a stream along `stream`. Throws if the rear is blunt. */
export function bodyOf(mesh: Mesh, wall: readonly number[], stream: Point): Body {
  const points = wall.map((vertex) => pointAt(mesh, vertex));
  const turns = points.map((point, index) => {
    const [ax, ay] = unitFrom(points[(index + points.length - 1) % points.length], point);
    const [bx, by] = unitFrom(points[(index + 1) % points.length], point);
    const wedge = Math.atan2(Math.abs(ax * by - ay * bx), ax * bx + ay * by);
    // A clockwise wall turns right at a point that juts out; a cusp does not turn either way.
    const juts = ax * by - ay * bx > 0 || wedge < 1e-6;
    const direction = unitFrom([-ax, -ay], [bx, by]);
    return {
      index,
      turn: juts ? Math.PI - wedge : 0,
      wedge,
      direction,
      along: point[0] * stream[0] + point[1] * stream[1],
    };
  });
  const rear = greatest(turns, ({ along }) => along);
  const middle = (rear.along + greatest(turns, ({ along }) => -along).along) / 2;
  const corners = turns.filter(({ turn, along }) => turn > BLUNT_TURN && along >= middle);
  const sharpOnes = turns.filter(({ turn }) => turn > SHARP_TURN);
  // A wide wedge is an edge if it is the only corner at the rear; a blunt base has two.
  const lone = corners.length === 1 ? corners[0] : undefined;
  const edge = sharpOnes.length > 0 ? greatest(sharpOnes, ({ along }) => along) : lone;
  if (edge && edge.along < middle)
    throw invalidInput(
      `the sharp edge at ${describeVertex(mesh, wall[edge.index])} points upstream; alpha is from the x axis`,
    );
  if (!edge && corners.length > 0) {
    const where = describeVertex(mesh, wall[corners[0].index]);
    throw invalidInput(`the trailing edge at ${where} is blunt; close it, or give the airfoil as a table of points`);
  }
  const start = (edge ?? rear).index;
  const nose = greatest(points, (point) => distance(point, points[start]));
  const vertices = [...wall.slice(start), ...wall.slice(0, start + 1)];
  return {
    vertices,
    lengths: wall.map((_, i) => distance(pointAt(mesh, vertices[i]), pointAt(mesh, vertices[i + 1]))),
    sharpNose: isSharpAt(points, nose, distance(nose, points[start])),
    trailingEdge: points[start],
    leadingEdge: nose,
    ...(edge ? { sharp: { direction: edge.direction, wedge: edge.wedge } } : {}),
  };
}

export const quarterChord = ({
  leadingEdge: a,
  trailingEdge: b,
}: Pick<Body, 'leadingEdge' | 'trailingEdge'>): Point => [0.75 * a[0] + 0.25 * b[0], 0.75 * a[1] + 0.25 * b[1]];

/** The longest line from a leading edge to a trailing edge. */
export function chordLineOf(bodies: readonly Body[]): Pick<Body, 'leadingEdge' | 'trailingEdge'> {
  const lines = bodies.flatMap(({ leadingEdge }) => bodies.map(({ trailingEdge }) => ({ leadingEdge, trailingEdge })));
  return greatest(lines, (line) => distance(line.leadingEdge, line.trailingEdge));
}
