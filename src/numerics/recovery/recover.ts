import type { Reals } from '../arrays.js';
import { checkChoice } from '../checks.js';
import { attempt, invalidInput, type Result } from '../failure.js';
import { lagrange } from '../fem/lagrange.js';
import { spaceOf } from '../fem/space.js';
import { checkField, type Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { cutAlongInterfaces, fieldOnCut, type Cut } from './cut.js';
import { leastSquaresDerivatives } from './least-squares.js';
import { projectedHessians } from './projections.js';

/**
 * How Hessians are found from values at the vertices.
 * - `least-squares`: from a quadratic fitted around each vertex; exact for quadratics, at the boundary too.
 * - `double-projection`: the gradient is projected on continuous P1 functions, and so is the gradient of that.
 * - `weak`: from Green's formula with each vertex's hat function.
 */
export type Recovery = (typeof RECOVERIES)[number];

export const RECOVERIES = ['least-squares', 'double-projection', 'weak'] as const;

/** Derivatives at the vertices of the cut mesh: an array for each component of a field. */
interface Recovered extends Cut {
  readonly derivatives: readonly Reals[];
}

/** A field's second or third derivatives, found region by region. */
export function recoverDerivatives(
  whole: Mesh,
  field: Field,
  order: 2 | 3,
  method: Recovery = 'least-squares',
): Recovered {
  checkField(whole, field);
  if (field.degree === 0)
    throw invalidInput(`the field "${field.name}" has a value for each cell; derivatives need vertex values`);
  checkChoice('recovery', method, RECOVERIES);
  const cut = cutAlongInterfaces(whole);
  const parted = fieldOnCut(whole, cut, field);
  if (order === 2 && method !== 'least-squares')
    return { ...cut, derivatives: projectedHessians(cut.mesh, parted, method) };
  const nodes = field.degree === 2 ? spaceOf(whole, lagrange(2)).points : whole.coordinates;
  const points = fieldOnCut(whole, cut, { ...field, components: whole.spaceDimension, values: nodes }).values;
  return { ...cut, derivatives: leastSquaresDerivatives(cut.mesh, parted, points, order) };
}

/** One field of all the components' derivatives. Where regions meet, it has the mean of theirs. */
function joined(whole: Mesh, name: string, { mesh, originals, derivatives }: Recovered): Field {
  const width = derivatives[0].length / mesh.vertexCount;
  const components = width * derivatives.length;
  const copies = new Int32Array(whole.vertexCount);
  for (const vertex of originals) copies[vertex]++;
  const values = new Float64Array(whole.vertexCount * components);
  derivatives.forEach((entries, c) =>
    originals.forEach((vertex, copy) => {
      for (let i = 0; i < width; i++)
        values[vertex * components + c * width + i] += entries[copy * width + i] / copies[vertex];
    }),
  );
  return { name, degree: 1, components, values };
}

/** Options of `recoverHessian`. */
export interface HessianOptions {
  /** Default `least-squares`. */
  readonly method?: Recovery;
}

/** A field's Hessians at the vertices: xx xy yy, then xz yz zz in space, for each of its components in turn. */
export const recoverHessian = (mesh: Mesh, field: Field, { method }: HessianOptions = {}): Result<Field> =>
  attempt(() => joined(mesh, `${field.name} Hessian`, recoverDerivatives(mesh, field, 2, method)));

/** A field's third derivatives, by least squares: xxx xxy xyy yyy, then xxz xyz yyz xzz yzz zzz in space. */
export const recoverThirdDerivatives = (mesh: Mesh, field: Field): Result<Field> =>
  attempt(() => joined(mesh, `${field.name} third derivatives`, recoverDerivatives(mesh, field, 3)));
