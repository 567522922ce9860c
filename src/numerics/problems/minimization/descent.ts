import { either as E } from 'fp-ts';
import type { Reals } from '../../arrays.js';
import { attempt, notConverged } from '../../failure.js';
import { assemble, type Assembled } from '../../fem/assemble.js';
import { pointArrays } from '../../fem/batch.js';
import { addScalarForm } from '../../fem/scalar-form.js';
import type { NodalSpace } from '../../fem/space.js';
import { constrain, type Constraints } from '../../fem/system.js';
import type { Analysis } from '../../linalg/solver.js';
import type { SparsePattern } from '../../linalg/sparse.js';
import { addMultiple, dot, maxNorm } from '../../linalg/vectors.js';
import { boundsOf } from '../../mesh/measure.js';

/** Multiples of the Hessian's largest entry by which it is shifted, in turn. */
const SHIFTS = [0, 1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 0.1, 1, 10, 1e2, 1e3, 1e4, 1e6, 1e8];

/** Newton steps that lead downhill even where the Hessian is singular or indefinite, by adding an H1 product to it. */
export class Descent {
  private product?: Reals;

  constructor(
    private readonly space: NodalSpace,
    private readonly pattern: SparsePattern,
    private readonly fixed: Constraints['fixed'],
    private readonly analysis: Analysis,
  ) {}

  /** ∫∇u·∇v + uv/L², where L is the size of the domain. */
  private h1Product(): Reals {
    const { space, pattern } = this;
    const [ones, reaction] = pointArrays(2);
    const form = { diffusion: [ones.fill(1)], reaction: reaction.fill(boundsOf(space.mesh).diagonal ** -2) };
    const quadrature = 2 * space.basis.degree;
    return assemble(space, [{ quadrature, integrate: (batch, local) => addScalarForm(batch, space, form, local) }], {
      pattern,
    }).values;
  }

  /** Undefined if the shifted Hessian is not positive definite. */
  private shiftedStep(state: Assembled, shift: number): Reals | undefined {
    const system = { values: state.values.slice(), vector: state.vector.slice() };
    if (shift > 0) {
      const product = (this.product ??= this.h1Product());
      const scale = maxNorm(state.values) / maxNorm(product);
      addMultiple(system.values, scale > 0 ? shift * scale : 1, product);
    }
    constrain(this.pattern, system, { fixed: this.fixed });
    const step = attempt(() => this.analysis.factor(system.values).solve(system.vector));
    if (E.isRight(step)) return dot(step.right, system.vector) >= 0 ? step.right : undefined;
    if (step.left.kind === 'limit-exceeded') throw step.left;
    return undefined;
  }

  /** The step with the least shift that works, and that shift. */
  from(state: Assembled): { readonly step: Reals; readonly shift: number } {
    for (const shift of SHIFTS) {
      const step = this.shiftedStep(state, shift);
      if (step) return { step, shift };
    }
    throw notConverged("Newton's method found no direction in which the energy falls");
  }
}
