import { checkChoice } from '../../checks.js';
import { invalidInput, within } from '../../failure.js';
import type { Term } from '../../fem/assemble.js';
import { boundaryTerms } from '../../fem/boundary-terms.js';
import { bindConditions, type BoundaryCondition, type BoundCondition } from '../../fem/boundary.js';
import { samplerOf, type Coefficient, type Sampler } from '../../fem/coefficient.js';
import type { Element } from '../../fem/element.js';
import { lagrange } from '../../fem/lagrange.js';
import { addScalarForm } from '../../fem/scalar-form.js';
import { spaceOf, type NodalSpace } from '../../fem/space.js';
import { tensorSampler, vectorSamplers } from '../../fem/tensor-coefficient.js';
import type { TensorCoefficient, TensorSampler, VectorCoefficient } from '../../fem/tensor-coefficient.js';
import { define, type Defined } from '../../formula/define.js';
import type { Definitions } from '../../formula/parse.js';
import type { LinearSolver } from '../../linalg/solver.js';
import type { Mesh } from '../../mesh/mesh.js';
import { streamlineTerm } from './streamline.js';

/** The equation −∇·(k∇u) + b·∇u + cu = f, and how to solve it. */
export interface EllipticOptions {
  /** k: positive, or a symmetric positive-definite tensor. Default 1. */
  readonly conductivity?: TensorCoefficient;
  /** b. Default none. */
  readonly convection?: VectorCoefficient;
  /** c. Default 0. */
  readonly reaction?: Coefficient;
  /** f. Default 0. */
  readonly source?: Coefficient;
  /** Sides that are not named have no flux. */
  readonly boundary?: readonly BoundaryCondition[];
  /** Serves only to report `errors`. */
  readonly exact?: Coefficient;
  /** Named numbers and formulas, for use in the others. */
  readonly define?: Defined;
  /** Of the Lagrange element. Default 1. */
  readonly degree?: 1 | 2;
  /** An element of your own, in place of `degree`. */
  readonly element?: Element;
  /** How convection is stabilized. Default `supg`. */
  readonly stabilization?: 'supg' | 'none';
  /** The degree of the polynomials that are integrated exactly. Default: enough for the element and the coefficients. */
  readonly quadrature?: number;
  /** Default `defaultSolver`. */
  readonly solver?: LinearSolver;
}

/** An elliptic problem on one mesh. */
export interface EllipticEquation {
  readonly space: NodalSpace;
  readonly conductivity: TensorSampler;
  /** Absent where it is zero. */
  readonly convection?: readonly Sampler[];
  readonly reaction: Sampler;
  readonly source: Sampler;
  readonly conditions: readonly BoundCondition[];
  /** Nodes held at 0, whatever the conditions say. */
  readonly grounded?: readonly number[];
  readonly exact?: Sampler;
  readonly stabilized: boolean;
  /** Whether every coefficient in the cells is constant by region, and the element polynomial on straight cells. */
  readonly uniform: boolean;
  /** The degrees of the rules on cells and on facets. */
  readonly quadrature: { readonly cells: number; readonly facets: number };
}

/** Parses a problem's `define`. */
export const definitionsOf = (options: Pick<EllipticOptions, 'define'>): Definitions =>
  within({ key: 'define' }, () => define(options.define ?? {}));

/** The element that a problem's options ask for. */
export function elementOf({ element, degree }: Pick<EllipticOptions, 'element' | 'degree'>): Element {
  const wanted = element?.degree ?? degree ?? 1;
  if (wanted !== 1 && wanted !== 2) throw invalidInput(`it must be 1 or 2, not ${wanted}`, { key: 'degree' });
  if (degree !== undefined && degree !== wanted) throw invalidInput(`the element's is ${wanted}`, { key: 'degree' });
  return element ?? lagrange(wanted);
}

const MAX_QUADRATURE = 12;

/** Binds the options to a mesh. Throws if they are wrong or do not fit it. */
export function equationOn(
  mesh: Mesh,
  options: EllipticOptions,
  definitions = definitionsOf(options),
): EllipticEquation {
  const { quadrature: given, stabilization = 'supg' } = options;
  if (given !== undefined && !(Number.isInteger(given) && given >= 1 && given <= MAX_QUADRATURE))
    throw invalidInput(`it must be a whole number from 1 to ${MAX_QUADRATURE}`, { key: 'quadrature' });
  checkChoice('stabilization', stabilization, ['supg', 'none']);
  const space = spaceOf(mesh, elementOf(options));
  const scalar = (key: 'reaction' | 'source' | 'exact'): Sampler =>
    samplerOf(mesh, options[key] ?? 0, { key, definitions });
  const conductivity = tensorSampler(mesh, options.conductivity ?? 1, { key: 'conductivity', definitions });
  const velocity = options.convection
    ? vectorSamplers(mesh, options.convection, { key: 'convection', definitions })
    : [];
  const convection = velocity.some((component) => !component.zero) ? velocity : undefined;
  const [reaction, source] = [scalar('reaction'), scalar('source')];
  const { degree } = space.basis;
  const uniform =
    space.basis === lagrange(degree) &&
    !space.bends &&
    [...conductivity.entries, ...velocity, reaction, source].every((sampler) => sampler.uniform);
  const exactly = reaction.zero ? Math.max(2 * degree - (convection ? 1 : 2), degree) : 2 * degree;
  return {
    space,
    conductivity,
    convection,
    reaction,
    source,
    conditions: bindConditions(mesh, options.boundary, definitions),
    exact: options.exact === undefined ? undefined : scalar('exact'),
    stabilized: stabilization === 'supg',
    uniform,
    quadrature: { cells: given ?? (uniform ? exactly : 2 * degree + 2), facets: given ?? 2 * degree + 3 },
  };
}

/** The weak form: a(u, v) as the matrix and ℓ(v) as the vector. */
export function ellipticTerms(equation: EllipticEquation): Term[] {
  const { space, conductivity, convection, reaction, source, conditions, quadrature } = equation;
  const inCells: Term = {
    quadrature: quadrature.cells,
    integrate(batch, local) {
      const form = {
        diffusion: conductivity.at(batch),
        convection: convection?.map((component) => component.at(batch)),
        reaction: reaction.zero ? undefined : reaction.at(batch),
        source: source.zero ? undefined : source.at(batch),
      };
      addScalarForm(batch, space, form, local);
      stabilize?.(batch, form, local);
    },
  };
  const stabilize = convection && equation.stabilized ? streamlineTerm(space, conductivity) : undefined;
  return [inCells, ...boundaryTerms(space, conditions, { quadrature: quadrature.facets })];
}
