import type { Reals } from '../arrays.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { SymmetricForms } from './forms.js';
import { Patch } from './patch.js';
import { PolynomialFit } from './polynomial-fit.js';

const NODES_PER_MONOMIAL = 1.5;
/** A patch determines a polynomial of degree n if no pivot is below this to the power n, times the sum of the weights. */
const WELL_POSED = 0.03;

/** What a quadratic misses grows as the cube of the distance; the weight is the inverse of its square. */
const weightAt = (squared: number): number => 1 / ((1 + squared) * (1 + squared) * (1 + squared));

/** What the fits at all vertices share. */
interface Fitting {
  readonly mesh: Mesh;
  readonly field: Field;
  readonly points: Reals;
  readonly patch: Patch;
  readonly fit: PolynomialFit;
  /** For each component, at the vertex at hand. */
  readonly largestRises: Float64Array;
  /** Room for one node's place in the patch's frame, and for its values less the vertex's. */
  readonly local: Float64Array;
  readonly rises: Float64Array;
}

function addNodes(
  { mesh, field, points, patch, fit, largestRises, local, rises }: Fitting,
  from: number,
  vertex: number,
): void {
  const { dimension, spaceDimension: d } = mesh;
  const { components, values } = field;
  const { nodes, frame } = patch;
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
    fit.add(local, weightAt(squared), rises);
  }
}

function addPlaneNodes(
  { field: { values }, points, patch, fit, largestRises }: Fitting,
  from: number,
  vertex: number,
): void {
  const { nodes, frame } = patch;
  for (let n = from; n < patch.count; n++) {
    const x = points[2 * nodes[n]] - points[2 * vertex];
    const y = points[2 * nodes[n] + 1] - points[2 * vertex + 1];
    const u = frame[0] * x + frame[1] * y;
    const v = frame[3] * x + frame[4] * y;
    const rise = values[nodes[n]] - values[vertex];
    largestRises[0] = Math.max(largestRises[0], Math.abs(rise));
    fit.addInPlane(u, v, weightAt(u * u + v * v), rise);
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
  const fit = new PolynomialFit(dimension, order, components);
  const forms = new SymmetricForms(d, order);
  const results = Array.from({ length: components }, () => new Float64Array(vertexCount * forms.width));
  const [local, rises, largestRises] = [
    new Float64Array(3),
    new Float64Array(components),
    new Float64Array(components),
  ];
  const fitting: Fitting = { mesh, field, points, patch, fit, largestRises, local, rises };
  const derivatives = new Float64Array(forms.width);
  const least = WELL_POSED ** order;
  const fewestNodes = Math.ceil(NODES_PER_MONOMIAL * fit.size);

  const add = d === 2 && order === 2 && components === 1 ? addPlaneNodes : addNodes;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    patch.centreOn(vertex);
    fit.clear();
    for (let c = 0; c < components; c++) largestRises[c] = 0;
    for (let ring = 1, added = 0; ; ring++) {
      add(fitting, added, vertex);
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
      forms.transform(derivatives, 0, patch.frame);
      forms.store(results[c], vertex * forms.width);
    }
  }
  return results;
}
