import type { Reals } from '../../arrays.js';
import { SimplexTree } from '../../mesh/simplex-tree.js';
import type { Cubics } from './geometry.js';
import { chord, cross, inner, minus, plus, unit, vectorAt, type Vector } from './vector.js';

const MAX_ROUNDS = 5;
const tangents = new Float64Array(6);

/** Puts points on a geometry's curves (`width` 2) or patches (3). */
export class Projector {
  /** After `project`: the point on the shape. */
  readonly foot = new Float64Array(3);
  /** After `project`: the patch's unit normal there. */
  readonly normal = new Float64Array(3);
  /** After `project`: the cubic that holds `foot`. */
  cubic = -1;
  private readonly controls: Reals;
  private readonly stride: number;
  private readonly tree: SimplexTree;
  private readonly flatNormals: Float64Array;
  /** NaN until it is asked for. */
  private readonly clearances: Float64Array;
  private readonly weights = new Float64Array(3);
  private readonly query = new Float64Array(3);
  private owner = 0;
  private facing: Reals = new Float64Array(3);
  private readonly isOwned: (cubic: number) => boolean;
  private readonly isFacing: (cubic: number) => boolean;

  constructor(
    { controls, owners }: Cubics,
    private readonly width: 2 | 3,
  ) {
    const points = width === 2 ? 4 : 10;
    const vertices = new Int32Array(width * owners.length).map((_, i) => points * ((i / width) | 0) + (i % width));
    this.controls = controls;
    this.stride = 3 * points;
    this.tree = new SimplexTree({ coordinates: controls, vertices, width });
    const n = (this.flatNormals = new Float64Array(width === 3 ? 3 * owners.length : 0));
    for (let i = 0; i < n.length; i++) {
      const at = 30 * ((i / 3) | 0);
      const [u, v] = [at + ((i + 1) % 3), at + ((i + 2) % 3)];
      const c = controls;
      n[i] = (c[u + 3] - c[u]) * (c[v + 6] - c[v]) - (c[v + 3] - c[v]) * (c[u + 6] - c[u]);
    }
    this.clearances = new Float64Array(owners.length).fill(NaN);
    this.isOwned = (cubic) => owners[cubic] === this.owner;
    this.isFacing = (cubic) =>
      owners[cubic] === this.owner &&
      n[3 * cubic] * this.facing[0] + n[3 * cubic + 1] * this.facing[1] + n[3 * cubic + 2] * this.facing[2] > 0;
  }

  /**
   * Finds the point of a curve or patch near `point`, sideways to within `slack`, and returns its distance.
   * `facing` is about the patch's normal; it tells the two sides of a thin body apart.
   */
  project(point: Reals, owner: number, slack: number, facing?: Reals): number {
    const { query, weights, foot, controls, tree } = this;
    this.owner = owner;
    if (facing) this.facing = facing;
    for (let axis = 0; axis < 3; axis++) query[axis] = point[axis];
    // The shape is its flat pieces plus a small continuous lift; solve  flat point + lift = point  by iteration.
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const guess = this.cubic;
      this.cubic = facing ? tree.nearest(query, weights, guess, this.isFacing) : -1;
      if (this.cubic < 0) this.cubic = tree.nearest(query, weights, guess, this.isOwned);
      if (this.width === 2) this.evaluateSegment();
      else this.evaluateTriangle();
      let change = 0;
      for (let axis = 0; axis < 3; axis++) {
        let flat = 0;
        for (let k = 0; k < this.width; k++) flat += weights[k] * controls[this.stride * this.cubic + 3 * k + axis];
        const next = point[axis] - (foot[axis] - flat);
        change += (next - query[axis]) ** 2;
        query[axis] = next;
      }
      if (change <= slack * slack) break;
    }
    return Math.sqrt((foot[0] - point[0]) ** 2 + (foot[1] - point[1]) ** 2 + (foot[2] - point[2]) ** 2);
  }

  /** After `project` on a patch: about how far the next curved sheet is, along the normal either way. */
  clearance(): number {
    const { clearances, cubic } = this;
    if (Number.isNaN(clearances[cubic])) clearances[cubic] = this.measureClearance(cubic);
    return clearances[cubic];
  }

  private measureClearance(cubic: number): number {
    const { controls } = this;
    const sidesOf = (at: number): [Vector, Vector] => [chord(controls, at, at + 1), chord(controls, at, at + 2)];
    const own = sidesOf(10 * cubic);
    const centre = plus(vectorAt(controls, 10 * cubic), plus(...own), 1 / 3);
    const normal = unit(cross(...own));
    let least = Infinity;
    this.tree.forEachOnLine(Float64Array.from(centre), Float64Array.from(normal), (other) => {
      // Cramer's rule for  centre + t·normal = corner + a·u + b·v.
      const [u, v] = sidesOf(10 * other);
      const offset = minus(centre, vectorAt(controls, 10 * other));
      const determinant = inner(normal, cross(u, v));
      const a = inner(normal, cross(offset, v)) / determinant;
      const b = inner(normal, cross(u, offset)) / determinant;
      if (other !== cubic && Math.min(a, b, 1 - a - b) > -1e-9)
        least = Math.min(least, Math.abs(inner(offset, cross(u, v)) / determinant));
    });
    return least;
  }

  // Both sum offsets from the first corner, so that a coordinate that is constant stays exact.
  private evaluateSegment(): void {
    const c = this.controls;
    const u = this.weights[0];
    const v = this.weights[1];
    for (let axis = 0, i = 12 * this.cubic; axis < 3; axis++, i++)
      this.foot[axis] =
        c[i] + v * (v * v * (c[i + 3] - c[i]) + 3 * u * (u * (c[i + 6] - c[i]) + v * (c[i + 9] - c[i])));
  }

  private evaluateTriangle(): void {
    const { controls: c, weights, foot, normal } = this;
    const u = weights[0];
    const v = weights[1];
    const w = weights[2];
    for (let axis = 0, i = 30 * this.cubic; axis < 3; axis++, i++) {
      const origin = c[i];
      const [vvv, www, vvw, vww] = [c[i + 3] - origin, c[i + 6] - origin, c[i + 9] - origin, c[i + 12] - origin];
      const [uww, uuw, uuv, uvv] = [c[i + 15] - origin, c[i + 18] - origin, c[i + 21] - origin, c[i + 24] - origin];
      const uvw = c[i + 27] - origin;
      // De Casteljau's last triangle lies in the tangent plane.
      const atU = v * v * uvv + w * w * uww + 2 * (u * v * uuv + u * w * uuw + v * w * uvw);
      const atV = u * u * uuv + v * v * vvv + w * w * vww + 2 * (u * v * uvv + u * w * uvw + v * w * vvw);
      const atW = u * u * uuw + v * v * vvw + w * w * www + 2 * (u * v * uvw + u * w * uww + v * w * vww);
      foot[axis] = origin + (u * atU + v * atV + w * atW);
      tangents[axis] = atV - atU;
      tangents[3 + axis] = atW - atU;
    }
    const x = tangents[1] * tangents[5] - tangents[2] * tangents[4];
    const y = tangents[2] * tangents[3] - tangents[0] * tangents[5];
    const z = tangents[0] * tangents[4] - tangents[1] * tangents[3];
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    normal[0] = x / length;
    normal[1] = y / length;
    normal[2] = z / length;
  }
}
