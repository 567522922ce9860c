import type { Reals } from '../arrays.js';
import { axisLists } from './forms.js';

/** A weighted least-squares fit of a polynomial to scattered points, by its normal equations. */
export class PolynomialFit {
  readonly size: number;
  /** The first of the monomials of the highest degree. */
  readonly top: number;
  /** A monomial's derivative by its own variables. */
  readonly factorials: Float64Array;
  /** Monomial m is monomial `parents[m]` times the coordinate `axes[m]`. */
  private readonly parents: Int32Array;
  private readonly axes: Int32Array;
  private readonly matrix: Float64Array;
  private readonly factors: Float64Array;
  private readonly loads: Float64Array;
  private readonly monomials: Float64Array;
  readonly coefficients: Float64Array;

  constructor(
    dimension: number,
    degree: number,
    private readonly components: number,
  ) {
    const lists = Array.from({ length: degree + 1 }, (_, order) => axisLists(dimension, order)).flat();
    const keys = lists.map((axes) => axes.join(''));
    this.size = lists.length;
    this.top = lists.findIndex((axes) => axes.length === degree);
    this.parents = Int32Array.from(keys, (key) => keys.indexOf(key.slice(0, -1)));
    this.axes = Int32Array.from(lists, (axes) => axes.at(-1) ?? 0);
    this.factorials = Float64Array.from(lists, (axes) =>
      axes.reduce((product, axis, i) => product * (i - axes.indexOf(axis) + 1), 1),
    );
    this.matrix = new Float64Array(this.size ** 2);
    this.factors = new Float64Array(this.size ** 2);
    this.loads = new Float64Array(this.size * components);
    this.monomials = new Float64Array(this.size).fill(1);
    this.coefficients = new Float64Array(this.size);
  }

  clear(): void {
    this.matrix.fill(0);
    this.loads.fill(0);
  }

  add(point: Reals, weight: number, values: Reals): void {
    const { size, monomials, matrix, loads, parents, axes } = this;
    for (let m = 1; m < size; m++) monomials[m] = monomials[parents[m]] * point[axes[m]];
    for (let m = 0; m < size; m++) {
      const weighted = weight * monomials[m];
      for (let n = 0, at = m * size; n <= m; n++) matrix[at + n] += weighted * monomials[n];
      for (let c = 0; c < this.components; c++) loads[c * size + m] += weighted * values[c];
    }
  }

  /** `add` for a quadratic in the plane and one component, which is most of the work of most loops. */
  addInPlane(x: number, y: number, weight: number, value: number): void {
    const { matrix: m, loads } = this;
    const wx = weight * x;
    const wy = weight * y;
    const wxx = wx * x;
    const wxy = wx * y;
    const wyy = wy * y;
    // The monomials are 1, x, y, xx, xy and yy. Equal moments are copied.
    m[0] += weight;
    m[6] += wx;
    m[12] += wy;
    m[18] = m[7] += wxx;
    m[24] = m[13] += wxy;
    m[30] = m[14] += wyy;
    m[19] += wxx * x;
    m[25] = m[20] += wxx * y;
    m[31] = m[26] += wyy * x;
    m[32] += wyy * y;
    m[21] += wxx * x * x;
    m[27] += wxx * x * y;
    m[33] = m[28] += wxx * y * y;
    m[34] += wyy * x * y;
    m[35] += wyy * y * y;
    loads[0] += weight * value;
    loads[1] += wx * value;
    loads[2] += wy * value;
    loads[3] += wxx * value;
    loads[4] += wxy * value;
    loads[5] += wyy * value;
  }

  /** Factors by Cholesky, with inverses on the diagonal, unless a pivot is below `least` times the sum of the weights. */
  factor(least: number): boolean {
    const { size, matrix, factors } = this;
    for (let m = 0; m < size; m++) {
      for (let n = 0; n <= m; n++) {
        let sum = matrix[m * size + n];
        for (let k = 0; k < n; k++) sum -= factors[m * size + k] * factors[n * size + k];
        if (n < m) factors[m * size + n] = sum * factors[n * size + n];
        else if (sum > least * matrix[0]) factors[m * size + m] = 1 / Math.sqrt(sum);
        else if (least > 0) return false;
        else factors[m * size + m] = 0;
      }
    }
    return true;
  }

  /** Factors with a penalty on the curved monomials, which takes to zero what the points leave undetermined. */
  factorDamped(penalty: number): void {
    for (let m = 1; m < this.size; m++)
      if (this.parents[m] > 0) this.matrix[m * this.size + m] += penalty * this.matrix[0];
    this.factor(0);
  }

  /** Sets the `coefficients` from `top` on. */
  solve(component: number): void {
    const { size, factors, coefficients: x } = this;
    for (let m = 0; m < size; m++) {
      let sum = this.loads[component * size + m];
      for (let k = 0; k < m; k++) sum -= factors[m * size + k] * x[k];
      x[m] = sum * factors[m * size + m];
    }
    for (let m = size - 1; m >= this.top; m--) {
      let sum = x[m];
      for (let k = m + 1; k < size; k++) sum -= factors[k * size + m] * x[k];
      x[m] = sum * factors[m * size + m];
    }
  }
}
