import type { Term } from './assemble.js';
import { pointArrays } from './batch.js';
import type { BoundCondition } from './boundary.js';
import { sample } from './sample.js';
import { addScalarForm } from './scalar-form.js';
import type { Space, Discrete } from './space.js';
import type { Domain } from './sweep.js';

interface BoundaryTermOptions {
  readonly quadrature: Domain['quadrature'];
  /** With this, the vector is the residual ℓ(v) − a(u, v) in place of ℓ(v). */
  readonly at?: Discrete;
}

/** The terms of flux and Robin conditions: ∫ robin·u·v in the matrix, ∫ (flux + robin·ambient)·v in the vector. */
export function boundaryTerms(
  space: Space,
  conditions: readonly BoundCondition[],
  options: BoundaryTermOptions,
): Term[] {
  const { quadrature, at } = options;
  const [source, ...solution] = pointArrays(5);
  return conditions.flatMap((condition): Term[] => {
    if (condition.kind === 'value') return [];
    const integrate: Term['integrate'] = (batch, local) => {
      if (condition.kind === 'flux') return addScalarForm(batch, space, { source: condition.flux.at(batch) }, local);
      const reaction = condition.robin.at(batch);
      const ambient = condition.ambient.at(batch);
      if (at) sample(batch, at.space, at.weights, solution);
      for (let p = 0; p < batch.count; p++) source[p] = reaction[p] * (ambient[p] - solution[0][p]);
      addScalarForm(batch, space, { reaction, source }, local);
    };
    return [{ quadrature, facets: condition.facets, integrate }];
  });
}
