import type { Reals } from '../arrays.js';
import { attempt, invalidInput } from '../failure.js';
import { bubblesOf, TRIANGLE_CORNERS } from '../fem/bubbles.js';
import { lagrange } from '../fem/lagrange.js';
import { spaceOf, type Space, type Discrete } from '../fem/space.js';
import { chosenFields, type Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import { SymmetricForms } from '../recovery/forms.js';
import { recoverDerivatives, type Recovery } from '../recovery/recover.js';
import { estimateInNorm } from './cell-norms.js';
import type { Estimate, Estimator, Norm } from './estimator.js';
import { overFields } from './several-fields.js';

/** Options of `interpolationError`. */
export interface InterpolationErrorOptions {
  /** Default `L2`. */
  readonly norm?: Norm;
  /** The names of the fields to judge; the total is the worst one's. Default: all that have values at the vertices. */
  readonly fields?: readonly string[];
  /** For fields of degree 1. Default `least-squares`. */
  readonly recovery?: Recovery;
}

/** Recovery smooths peaks away, and the estimate should err on the safe side. */
const SAFETY = 1.2;

/** T(v, …, v), for the tensor at a vertex. */
function applied({ slots, dimension, order, width }: SymmetricForms, tensors: Reals, vertex: number, v: Reals): number {
  let sum = 0;
  for (let k = 0, index = 0; k < (order === 3 ? dimension : 1); k++)
    for (let j = 0; j < dimension; j++)
      for (let i = 0; i < dimension; i++)
        sum += tensors[vertex * width + slots[index++]] * v[i] * v[j] * (order === 3 ? v[k] : 1);
  return sum;
}

/**
 * The weights on the bubbles of u − Iu, where T holds u's derivatives of the next order. For degree 1, an edge e has
 * −T(e, e)/2. For degree 2 it has T(e, e, e)/12, and a triangle has ¾ΣT(r, r, r), with r from its centre to a corner.
 */
function remainder(bubbles: Space, tensors: Reals, order: 2 | 3): Discrete {
  const { mesh, cellNodes, nodesPerCell } = bubbles;
  const { coordinates, cells, dimension, spaceDimension: axes } = mesh;
  const forms = new SymmetricForms(axes, order);
  const weights = new Float64Array(bubbles.nodeCount);
  const v = new Float64Array(3);
  const { count, vertices } = edgesOf(mesh);
  for (let edge = 0; edge < count; edge++) {
    const low = vertices[2 * edge];
    const high = vertices[2 * edge + 1];
    for (let axis = 0; axis < axes; axis++) v[axis] = coordinates[high * axes + axis] - coordinates[low * axes + axis];
    weights[edge] = (applied(forms, tensors, low, v) + applied(forms, tensors, high, v)) / (order === 2 ? -4 : 24);
  }
  const corners = TRIANGLE_CORNERS[dimension];
  const triangle = new Int32Array(3);
  for (let cell = 0; order === 3 && cell < mesh.cellCount; cell++) {
    for (let first = 0; first < corners.length; first += 3) {
      for (let k = 0; k < 3; k++) triangle[k] = cells[cell * (dimension + 1) + corners[first + k]];
      let sum = 0;
      for (let k = 0; k < 3; k++) {
        v.fill(0);
        for (let other = 0; other < 3; other++)
          for (let axis = 0; axis < axes; axis++)
            v[axis] += (coordinates[triangle[k] * axes + axis] - coordinates[triangle[other] * axes + axis]) / 3;
        for (let at = 0; at < 3; at++) sum += applied(forms, tensors, triangle[at], v) / 4;
      }
      weights[cellNodes[(cell + 1) * nodesPerCell - (corners.length - first) / 3]] = sum;
    }
  }
  return { space: bubbles, weights };
}

function estimateField(whole: Mesh, field: Field, norm: Norm, recovery?: Recovery): Estimate {
  const [degree, order] = field.degree === 2 ? ([2, 3] as const) : ([1, 2] as const);
  const { mesh, derivatives } = recoverDerivatives(whole, field, order, recovery);
  const bubbles = bubblesOf(spaceOf(mesh, lagrange(degree)));
  return estimateInNorm(
    derivatives.map((tensors) => remainder(bubbles, tensors, order)),
    norm,
    degree,
    SAFETY,
  );
}

function estimateFields(mesh: Mesh, all: readonly Field[], options: InterpolationErrorOptions): Estimate {
  const { norm = 'L2', recovery } = options;
  const fields = chosenFields(all, options.fields);
  if (fields.length === 0) throw invalidInput('the solution has no field with values at the vertices');
  return overFields(
    mesh,
    fields.map((field) => ({ field, estimate: estimateField(mesh, field, norm, recovery) })),
    norm,
  );
}

/**
 * Estimates how well the mesh can represent the solution, from its recovered derivatives. It serves any problem, but
 * leaves out the error that a solve carries in from elsewhere in the domain.
 *
 * @example pipe(solve(problem), estimate(interpolationError({ norm: 'L2' })))
 */
export function interpolationError(options: InterpolationErrorOptions = {}): Estimator {
  return { estimate: (mesh, { fields }) => attempt(() => estimateFields(mesh, fields, options)) };
}
