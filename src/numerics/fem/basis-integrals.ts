import { assemble, type Term } from './assemble.js';
import { pointArrays } from './batch.js';
import { addScalarForm } from './scalar-form.js';
import type { Space } from './space.js';

/** ∫φ for each basis function, by a rule of this degree. */
export function basisIntegrals(space: Space, quadrature: number): Float64Array {
  const form = { source: pointArrays(1)[0].fill(1) };
  const term: Term = { quadrature, integrate: (batch, local) => addScalarForm(batch, space, form, local) };
  return assemble(space, [term]).vector;
}
