import type { Indices, Reals } from '../../numerics/arrays.js';
import { inSlices, type Sliced } from '../sliced.js';
import type { Size } from './camera.js';
import type { Sheet } from './sheet.js';

/** A sheet as it lies on the screen. */
export interface Cover extends Size {
  readonly sheet: Sheet;
  /** Column, row and nearness of each of the sheet's points. */
  readonly screen: Reals;
  /** The nearest triangle at each pixel's center, or -1. */
  readonly owners: Indices;
  /** The triangles whose boxes meet the screen. */
  readonly inView: Indices;
  /** In space: the nearness at each pixel. */
  readonly nearness?: Readonly<Float32Array>;
}

export function* coverOf(sheet: Sheet, screen: Reals, { width, height }: Size): Sliced<Cover> {
  const { triangles } = sheet;
  const owners = new Int32Array(width * height).fill(-1);
  const nearness = sheet.spaceDimension === 3 ? new Float32Array(owners.length).fill(-Infinity) : undefined;
  const inView = new Int32Array(triangles.length / 3);
  let count = 0;

  // The points come from the top down. Neighbors compute a shared side alike, so no pixel falls between them.
  const fill = (triangle: number, a: number, b: number, c: number): void => {
    const [xa, ya, xb, yb, xc, yc] = [screen[a], screen[a + 1], screen[b], screen[b + 1], screen[c], screen[c + 1]];
    if (yc < 0 || ya > height || Math.max(xa, xb, xc) < 0 || Math.min(xa, xb, xc) > width) return;
    inView[count++] = triangle;
    const area = (xb - xa) * (yc - ya) - (xc - xa) * (yb - ya);
    const toB = screen[b + 2] - screen[a + 2];
    const toC = screen[c + 2] - screen[a + 2];
    const perColumn = (toB * (yc - ya) - toC * (yb - ya)) / area;
    const perRow = (toC * (xb - xa) - toB * (xc - xa)) / area;
    for (let row = Math.max(0, Math.ceil(ya - 0.5)) | 0; row < height && row + 0.5 < yc; row++) {
      const y = row + 0.5;
      const long = xa + ((xc - xa) * (y - ya)) / (yc - ya);
      const short = y < yb ? xa + ((xb - xa) * (y - ya)) / (yb - ya) : xb + ((xc - xb) * (y - yb)) / (yc - yb);
      const first = Math.min(width, Math.max(0, Math.ceil(Math.min(long, short) - 0.5))) | 0;
      const end = Math.min(width, Math.max(0, Math.ceil(Math.max(long, short) - 0.5))) | 0;
      for (let column = first, at = row * width + first; column < end; column++, at++) {
        if (nearness) {
          const near = screen[a + 2] + perColumn * (column + 0.5 - xa) + perRow * (y - ya);
          if (!(near > nearness[at])) continue;
          nearness[at] = near;
        }
        owners[at] = triangle;
      }
    }
  };
  yield* inSlices(inView.length, 10_000, (from, to) => {
    for (let triangle = from; triangle < to; triangle++) {
      const p = 3 * triangles[3 * triangle];
      const q = 3 * triangles[3 * triangle + 1];
      const r = 3 * triangles[3 * triangle + 2];
      const upper = screen[p + 1] <= screen[q + 1] ? p : q;
      const lower = p + q - upper;
      if (screen[r + 1] < screen[upper + 1]) fill(triangle, r, upper, lower);
      else if (screen[r + 1] < screen[lower + 1]) fill(triangle, upper, r, lower);
      else fill(triangle, upper, lower, r);
    }
  });
  return { sheet, screen, owners, inView: inView.subarray(0, count), nearness, width, height };
}

/** The triangle seen at a point of the screen, or -1. */
export const ownerAt = ({ owners, width, height }: Cover, x: number, y: number): number =>
  x >= 0 && x < width && y >= 0 && y < height ? owners[(y | 0) * width + (x | 0)] : -1;

/** A line on a steep face is this many pixels behind the face at the centers of the pixels that it touches. */
const NEARNESS_SLACK = 6;

export const isHidden = ({ nearness }: Cover, pixel: number, near: number): boolean =>
  nearness !== undefined && near < nearness[pixel] - NEARNESS_SLACK;

/** One triangle at a time, as its barycentric coordinates over the screen. */
export class ScreenTriangle {
  /** The slopes of the coordinates, along a row and down a column. */
  readonly dx = new Float64Array(3);
  readonly dy = new Float64Array(3);
  /** The coordinates of the last point given to `moveTo`. */
  readonly weights = new Float64Array(3);
  triangle = -1;
  private first = 0;

  constructor(private readonly cover: Cover) {}

  select(triangle: number): void {
    const { screen, sheet } = this.cover;
    const { dx, dy } = this;
    const a = 3 * sheet.triangles[3 * triangle];
    const b = 3 * sheet.triangles[3 * triangle + 1];
    const c = 3 * sheet.triangles[3 * triangle + 2];
    const ux = screen[b] - screen[a];
    const uy = screen[b + 1] - screen[a + 1];
    const vx = screen[c] - screen[a];
    const vy = screen[c + 1] - screen[a + 1];
    const scale = 1 / (ux * vy - uy * vx);
    dx[1] = vy * scale;
    dy[1] = -vx * scale;
    dx[2] = -uy * scale;
    dy[2] = ux * scale;
    dx[0] = -dx[1] - dx[2];
    dy[0] = -dy[1] - dy[2];
    this.triangle = triangle;
    this.first = a;
  }

  moveTo(x: number, y: number): void {
    const { dx, dy, weights, first } = this;
    const right = x - this.cover.screen[first];
    const down = y - this.cover.screen[first + 1];
    weights[1] = dx[1] * right + dy[1] * down;
    weights[2] = dx[2] * right + dy[2] * down;
    weights[0] = 1 - weights[1] - weights[2];
  }

  /** The sum of the values at its corners, times `factors`: by default, the value at the point. */
  combine(corners: Reals, factors: Reals = this.weights): number {
    const at = 3 * this.triangle;
    return factors[0] * corners[at] + factors[1] * corners[at + 1] + factors[2] * corners[at + 2];
  }

  /** How much light it gets from a lamp above the eye's left shoulder; 1 in the plane. */
  brightness(): number {
    const { screen, sheet } = this.cover;
    if (sheet.spaceDimension === 2) return 1;
    let [alongRow, downColumn] = [0, 0];
    for (let k = 0; k < 3; k++) {
      const near = screen[3 * sheet.triangles[3 * this.triangle + k] + 2];
      alongRow += this.dx[k] * near;
      downColumn += this.dy[k] * near;
    }
    const facing = (0.3 * alongRow + 0.45 * downColumn + 0.84) / Math.sqrt(alongRow ** 2 + downColumn ** 2 + 1);
    return 0.68 + 0.32 * (facing > 0 ? facing : 0);
  }
}
