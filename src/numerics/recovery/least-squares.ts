import type { Reals } from '../arrays.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { SymmetricForms, axisLists } from './forms.js';
import { Patch } from './patch.js';

const NODES_PER_MONOMIAL = 1.5;
/** A patch determines a polynomial of degree n if no pivot is below this to the power n, times the sum of the weights. */
const WELL_POSED = 0.03;

/** A weighted least-squares fit of a polynomial to scattered points, by its normal equations. */
class PolynomialFit {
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

/**
 * The derivatives of the given order at each vertex, one array for each of the field's components: those of the
 * polynomial that best fits the values at the `points` around it. The fit is made in the patch's own frame, so stretch
 * does no harm. A patch grows until it determines the polynomial, which makes the result exact at the boundary too.
 */
export function leastSquaresDerivatives(mesh: Mesh, field: Field, points: Reals, order: number): Float64Array[] {
  const { dimension, spaceDimension: d, vertexCount } = mesh;
  const { components, values } = field;
  const patch = new Patch(mesh, field.degree);
  const { nodes, frame } = patch;
  const fit = new PolynomialFit(dimension, order, components);
  const forms = new SymmetricForms(d, order);
  const results = Array.from({ length: components }, () => new Float64Array(vertexCount * forms.width));
  const local = new Float64Array(3);
  const rises = new Float64Array(components);
  const largestRises = new Float64Array(components);
  const derivatives = new Float64Array(forms.width);
  const least = WELL_POSED ** order;
  const fewestNodes = Math.ceil(NODES_PER_MONOMIAL * fit.size);

  function addNodes(from: number, vertex: number): void {
    for (let n = from, a = vertex * d; n < patch.count; n++) {
      const b = nodes[n] * d;
      const x = points[b] - points[a];
      const y = points[b + 1] - points[a + 1];
      const z = d === 3 ? points[b + 2] - points[a + 2] : 0;
      let squared = 0;
      for (let k = 0; k < dimension; k++) {
        local[k] = frame[3 * k] * x + frame[3 * k + 1] * y + frame[3 * k + 2] * z;
        squared += local[k] * local[k];
      }
      for (let c = 0; c < components; c++) {
        rises[c] = values[nodes[n] * components + c] - values[vertex * components + c];
        largestRises[c] = Math.max(largestRises[c], Math.abs(rises[c]));
      }
      // What a quadratic misses grows as the cube of the distance; the weight is the inverse of its square.
      const distance = 1 + squared;
      fit.add(local, 1 / (distance * distance * distance), rises);
    }
  }

  for (let vertex = 0; vertex < vertexCount; vertex++) {
    patch.centreOn(vertex);
    fit.clear();
    for (let c = 0; c < components; c++) largestRises[c] = 0;
    for (let ring = 1, added = 0; ; ring++) {
      addNodes(added, vertex);
      added = patch.count;
      if (added >= fewestNodes && fit.factor(least)) break;
      // Points further out would say more about the next derivatives than about these.
      if (ring <= order && patch.grow()) continue;
      if (!fit.factor(least)) fit.factorDamped(least);
      break;
    }
    for (let c = 0; c < components; c++) {
      fit.solve(c);
      let largest = 0;
      for (let m = fit.top; m < fit.size; m++) {
        derivatives[m - fit.top] = fit.factorials[m] * fit.coefficients[m];
        largest = Math.max(largest, Math.abs(fit.coefficients[m]));
      }
      // What is only round-off stays zero, or a metric would be shaped after noise.
      if (largest <= 1e-14 * Math.abs(values[vertex * components + c]) + 1e-11 * largestRises[c]) continue;
      forms.transform(derivatives, 0, frame);
      forms.store(results[c], vertex * forms.width);
    }
  }
  return results;
}
