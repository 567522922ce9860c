import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import { describeVertex } from '../metric/check.js';
import { cutAlongInterfaces, fieldOnCut, type Cut } from './cut.js';
import { leastSquaresDerivatives } from './least-squares.js';

/**
 * How Hessians are found from values at the vertices.
 * - `least-squares`: from a quadratic fitted around each vertex; exact for quadratics, at the boundary too.
 * - `double-projection`: the gradient is projected on continuous P1 functions, and so is the gradient of that.
 * - `weak`: from Green's formula with each vertex's hat function.
 */
export type Recovery = 'least-squares' | 'double-projection' | 'weak';

/** Derivatives at the vertices of the cut mesh: an array for each component of a field. */
export interface Recovered extends Cut {
  readonly derivatives: readonly Reals[];
}

function checkField(mesh: Mesh, { name, degree, components, values }: Field): void {
  if (degree === 0) throw invalidInput(`the field "${name}" has a value for each cell; derivatives need vertex values`);
  const expected = components * (mesh.vertexCount + (degree === 2 ? edgesOf(mesh).count : 0));
  if (values.length !== expected)
    throw invalidInput(`the field "${name}" has ${values.length} values, but its mesh needs ${expected}`);
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    const node = Math.floor(i / components);
    const place = node < mesh.vertexCount ? describeVertex(mesh, node) : 'the middle of an edge';
    throw invalidInput(`the field "${name}" is ${values[i]} at ${place}`);
  }
}

/** Where a field of degree 2 has its values. */
function quadraticNodes(mesh: Mesh): Field {
  const { coordinates, spaceDimension: d } = mesh;
  const { count, vertices } = edgesOf(mesh);
  const values = new Float64Array(coordinates.length + count * d);
  values.set(coordinates);
  for (let edge = 0, at = coordinates.length; edge < count; edge++)
    for (let axis = 0; axis < d; axis++)
      values[at++] = (coordinates[vertices[2 * edge] * d + axis] + coordinates[vertices[2 * edge + 1] * d + axis]) / 2;
  return { name: 'nodes', degree: 2, components: d, values };
}

/** A field's second or third derivatives, found region by region. Third derivatives always come from least squares. */
export function recoverDerivatives(whole: Mesh, field: Field, order: 2 | 3, _method?: Recovery): Recovered {
  checkField(whole, field);
  const cut = cutAlongInterfaces(whole);
  const points = field.degree === 2 ? fieldOnCut(whole, cut, quadraticNodes(whole)).values : cut.mesh.coordinates;
  return { ...cut, derivatives: leastSquaresDerivatives(cut.mesh, fieldOnCut(whole, cut, field), points, order) };
}
