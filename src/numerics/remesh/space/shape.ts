import { STRAIGHT } from '../../geometry/geometry.js';
import { FLAT, type SurfaceGeometry } from '../../geometry/surface/geometry.js';
import { Projector } from '../../geometry/surface/projector.js';
import { MAX_BULGE } from '../thresholds.js';
import { STRIDE } from './measures.js';
import type { Plan } from './plan.js';
import { NEXT, PREVIOUS } from './simplices.js';
import { ON_LINE, type Workspace } from './workspace.js';

/** 1 − cos of the largest angle between a triangle and the surface under it: 30°. */
const MAX_LEAN = 0.134;
/** Half of the plane's, since a surface loses volume in two directions: about eight edges to a circle. */
const BULGE = MAX_BULGE / 2;
/** A triangle may stray by this share of the distance to the next sheet, so that thin walls keep their volume. */
const SHARE_OF_WALL = 0.2;
/** Where sheets touch, it may still stray by this share of its longest side. */
const LEAST_BULGE = 1e-3;
/** Triangles that all lean less than this (12°) from the surface at their common vertex need no closer look. */
const SLIGHT_LEAN = 0.022;
/** Such triangles stray by less than this share of their sides. */
const SLIGHT_BULGE = 0.06;
/** Sideways error of a projection, as a share of the edges around it. */
const SLACK = 0.01;

/** Holds the changing mesh to its geometry. A misfit above 1 is outside the tolerances. */
export class Shape {
  /** After `normalOf`: a unit normal. */
  readonly normal = new Float64Array(3);
  /** Whether splits too must stay within the tolerances. */
  strict = false;
  private readonly patches: Projector;
  private readonly curves: Projector;
  private readonly point = new Float64Array(3);
  private readonly surfaceNormal = new Float64Array(3);
  /** The vertex that `surfaceNormal` is at. */
  private snapped = -1;
  /** The clearance of the patch at `snapped`. */
  private clearance = Infinity;
  /** The largest distance that `gap` has found since this was reset. */
  private farthest = 0;

  constructor(
    private readonly work: Workspace,
    private readonly geometry: SurfaceGeometry,
    readonly tolerance: number,
  ) {
    this.patches = new Projector(geometry.patches, 3);
    this.curves = new Projector(geometry.curves, 2);
  }

  patchOf(triangle: number): number {
    return this.geometry.trianglePatches[this.work.skin.tags[triangle]];
  }

  curveOf(line: number): number {
    return this.geometry.lineCurves[this.work.lines.tags[line]];
  }

  /** Sets `normal` to that of the triangle abc. */
  normalOf(a: number, b: number, c: number): void {
    const { points: p } = this.work;
    const ux = p[STRIDE * b] - p[STRIDE * a];
    const uy = p[STRIDE * b + 1] - p[STRIDE * a + 1];
    const uz = p[STRIDE * b + 2] - p[STRIDE * a + 2];
    const vx = p[STRIDE * c] - p[STRIDE * a];
    const vy = p[STRIDE * c + 1] - p[STRIDE * a + 1];
    const vz = p[STRIDE * c + 2] - p[STRIDE * a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    this.normal[0] = x / length;
    this.normal[1] = y / length;
    this.normal[2] = z / length;
  }

  /** Sets `normal` to that of a triangle with `apex` at one corner. */
  coneNormal(corner: number, apex: number): void {
    const v = this.work.skin.vertices;
    this.normalOf(apex, v[corner + NEXT[corner & 3]], v[corner + PREVIOUS[corner & 3]]);
  }

  /**
   * Puts a vertex on the curve or patch of a `corner` of a line or triangle, as its rank says, and returns how far it
   * went. The corner's simplex should be next to the vertex.
   */
  snap(vertex: number, corner: number): number {
    const { work, point } = this;
    const onLine = work.ranks[vertex] === ON_LINE;
    const owner = onLine ? this.curveOf(corner >> 2) : this.patchOf(corner >> 2);
    this.snapped = -1;
    if (owner === (onLine ? STRAIGHT : FLAT)) return 0;
    const v = (onLine ? work.lines : work.skin).vertices;
    const slack = SLACK * this.distance(v[corner & ~3], v[(corner & ~3) + 1]);
    for (let axis = 0; axis < 3; axis++) point[axis] = work.points[STRIDE * vertex + axis];
    if (!onLine) this.coneNormal(corner, v[corner]);
    const projector = onLine ? this.curves : this.patches;
    const distance = projector.project(point, owner, slack, onLine ? undefined : this.normal);
    for (let axis = 0; axis < 3; axis++) work.points[STRIDE * vertex + axis] = projector.foot[axis];
    if (onLine) return distance;
    this.snapped = vertex;
    this.clearance = projector.clearance();
    for (let axis = 0; axis < 3; axis++) this.surfaceNormal[axis] = projector.normal[axis];
    return distance;
  }

  /** Whether planned triangles and lines fit the geometry, or at least no worse than those they replace. */
  allows(skin: Plan, lines: Plan, apex: number, isSplit: boolean): boolean {
    if (skin.coneCount === 0 && lines.coneCount === 0) return true;
    // Once a tolerance is met, refining must keep it too.
    const refining = isSplit && !this.strict;
    const justSnapped = this.snapped === apex;
    this.snapped = -1;
    if (justSnapped && this.isGentle(skin, apex, refining)) return true;
    const misfit = this.misfit(skin, lines, apex, refining);
    if (misfit <= 1) return true;
    // A refinement must go on even where the surface has more detail than the new triangles show.
    return misfit < Infinity && (refining || misfit < this.oldMisfit(skin, lines));
  }

  private isGentle(skin: Plan, apex: number, refining: boolean): boolean {
    const { normal, surfaceNormal: n } = this;
    if (!refining && this.tolerance < Infinity) return false;
    for (let i = 0; i < skin.coneCount; i++) {
      const corner = skin.cones[i];
      const side = this.distance(apex, this.work.skin.vertices[corner + NEXT[corner & 3]]);
      if (!refining && SLIGHT_BULGE * side > SHARE_OF_WALL * this.clearance) return false;
      this.coneNormal(corner, apex);
      if (!(1 - (normal[0] * n[0] + normal[1] * n[1] + normal[2] * n[2]) < SLIGHT_LEAN)) return false;
    }
    return true;
  }

  private misfit(skin: Plan, lines: Plan, apex: number, refining: boolean): number {
    const { normal, work } = this;
    const v = work.skin.vertices;
    let worst = 0;
    for (let i = 0; i < lines.coneCount && !refining; i++) {
      const corner = lines.cones[i];
      worst = Math.max(worst, this.lineMisfit(apex, work.lines.vertices[corner ^ 1], this.curveOf(corner >> 2)));
    }
    for (let i = 0; i < skin.coneCount && worst < Infinity; i++) {
      const corner = skin.cones[i];
      const b = v[corner + NEXT[corner & 3]];
      const c = v[corner + PREVIOUS[corner & 3]];
      this.normalOf(v[corner], b, c);
      const [x, y, z] = [normal[0], normal[1], normal[2]];
      this.normalOf(apex, b, c);
      if (!(x * normal[0] + y * normal[1] + z * normal[2] > 0)) return Infinity;
      worst = Math.max(worst, this.triangleMisfit(apex, b, c, this.patchOf(corner >> 2), refining));
    }
    return worst;
  }

  private oldMisfit(skin: Plan, lines: Plan): number {
    const { work } = this;
    let worst = 0;
    for (let i = 0, v = work.lines.vertices; i < lines.removedCount; i++) {
      const line = lines.removed[i];
      worst = Math.max(worst, this.lineMisfit(v[4 * line], v[4 * line + 1], this.curveOf(line)));
    }
    for (let i = 0, v = work.skin.vertices; i < skin.removedCount; i++) {
      const at = 4 * skin.removed[i];
      worst = Math.max(worst, this.triangleMisfit(v[at], v[at + 1], v[at + 2], this.patchOf(at >> 2), false));
    }
    return worst;
  }

  distance(a: number, b: number): number {
    const { points: p } = this.work;
    let square = 0;
    for (let axis = 0; axis < 3; axis++) square += (p[STRIDE * a + axis] - p[STRIDE * b + axis]) ** 2;
    return Math.sqrt(square);
  }

  /** The misfit at the mean of three vertices, for a triangle or line of the given length. */
  private gap(projector: Projector, owner: number, a: number, b: number, c: number, length: number): number {
    const { point, work } = this;
    const { points: p } = work;
    for (let axis = 0; axis < 3; axis++) {
      const sum = p[STRIDE * a + axis] + p[STRIDE * b + axis];
      point[axis] = c < 0 ? sum / 2 : (sum + p[STRIDE * c + axis]) / 3;
    }
    const allowed = Math.min(this.tolerance, BULGE * length);
    const distance = projector.project(
      point,
      owner,
      0.05 * allowed,
      projector === this.patches ? this.normal : undefined,
    );
    this.farthest = Math.max(this.farthest, distance);
    return distance / allowed;
  }

  lineMisfit(a: number, b: number, curve: number): number {
    return curve === STRAIGHT ? 0 : this.gap(this.curves, curve, a, b, -1, this.distance(a, b));
  }

  /** From the lean and the gap at the centre, and the gaps in the middle of the sides; infinite for a fold. */
  private triangleMisfit(a: number, b: number, c: number, patch: number, leanOnly: boolean): number {
    if (patch === FLAT) return 0;
    const { patches, normal } = this;
    this.normalOf(a, b, c);
    const length = this.longestSide(a, b, c);
    this.farthest = 0;
    const centre = this.gap(patches, patch, a, b, c, length);
    const cosine = normal[0] * patches.normal[0] + normal[1] * patches.normal[1] + normal[2] * patches.normal[2];
    if (!(cosine > 0.2)) return Infinity;
    const lean = (1 - cosine) / MAX_LEAN;
    if (leanOnly) return lean;
    const wall = Math.max(SHARE_OF_WALL * patches.clearance(), LEAST_BULGE * length);
    const sides = this.sideGap(a, b, c, patch);
    return Math.max(lean, centre, sides, this.farthest / wall);
  }

  /** The largest misfit at a triangle's centre and the middles of its sides. */
  triangleGap(a: number, b: number, c: number, patch: number): number {
    if (patch === FLAT) return 0;
    this.normalOf(a, b, c);
    return Math.max(this.gap(this.patches, patch, a, b, c, this.longestSide(a, b, c)), this.sideGap(a, b, c, patch));
  }

  private longestSide(a: number, b: number, c: number): number {
    return Math.max(this.distance(a, b), this.distance(b, c), this.distance(c, a));
  }

  private sideGap(a: number, b: number, c: number, patch: number): number {
    return Math.max(
      this.gap(this.patches, patch, a, b, -1, this.distance(a, b)),
      this.gap(this.patches, patch, b, c, -1, this.distance(b, c)),
      this.gap(this.patches, patch, c, a, -1, this.distance(c, a)),
    );
  }
}
