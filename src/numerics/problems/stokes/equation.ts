import { invalidInput } from '../../failure.js';
import { facetsOfConditions, regionsBeside } from '../../fem/boundary.js';
import { samplerOf, type Coefficient, type Sampler, type SamplerOptions } from '../../fem/coefficient.js';
import { spaceOf, type NodalSpace } from '../../fem/space.js';
import { vectorSamplers, type VectorCoefficient } from '../../fem/tensor-coefficient.js';
import type { Defined } from '../../formula/define.js';
import type { Definitions } from '../../formula/parse.js';
import type { IterationLimits } from '../../linalg/conjugate-gradients.js';
import type { LinearSolver } from '../../linalg/solver.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Selection } from '../../mesh/tags.js';
import { outerFacets, type Interface } from '../../mortar/interfaces.js';
import { mortarsOf, type Mortar } from '../../mortar/multipliers.js';
import { definitionsOf, elementOf } from '../elliptic/equation.js';

/** A condition of a Stokes problem, with one of `value` and `flux`. `0` stands for `[0, 0]`. */
export interface StokesCondition {
  /** Labels, or `all`: whatever part of the outer boundary no other condition names. Interfaces are left out. */
  readonly on: Selection;
  /** The velocity. Where two sides meet, the later entry holds. */
  readonly value?: VectorCoefficient | 0;
  /** The traction μ ∂U/∂n − βρn, with n outwards. 0 is a free outflow. */
  readonly flux?: VectorCoefficient | 0;
}

/** How subdomains are coupled. */
export interface CouplingOptions extends IterationLimits {
  /** `iterative`, the default: conjugate gradients on the interfaces. `monolithic`: one factorization of it all. */
  readonly method?: 'iterative' | 'monolithic';
}

/** The equations αU − ∇·(μ∇U) + β∇ρ = f and β∇·U + γρ = h, and how to solve them. */
export interface StokesOptions {
  /** At least 0. Default 0. */
  readonly alpha?: Coefficient;
  /** Positive. Default 1. */
  readonly mu?: Coefficient;
  /** Positive, and the same everywhere. Default 1. */
  readonly beta?: Coefficient;
  /** At least 0. Default 0, which is incompressible flow with the pressure βρ. */
  readonly gamma?: Coefficient;
  /** f. Default none. */
  readonly force?: VectorCoefficient;
  /** h. Default 0. */
  readonly source?: Coefficient;
  /** Sides that are not named are free outflows. */
  readonly boundary?: readonly StokesCondition[];
  /** Serves only to report `errors`. */
  readonly exact?: { readonly velocity: VectorCoefficient; readonly density?: Coefficient };
  /** Named numbers and formulas, for use in the others. */
  readonly define?: Defined;
  /** Of the velocity, the density and the multiplier. Default 1. */
  readonly degree?: 1 | 2;
  readonly coupling?: CouplingOptions;
  /** Factors each subdomain. Default `defaultSolver`. */
  readonly solver?: LinearSolver;
}

interface BoundStokesCondition {
  readonly kind: 'value' | 'flux';
  readonly facets: readonly number[];
  readonly vector: readonly Sampler[];
}

/** A Stokes problem on one mesh. Each node has the unknowns Uₓ, U_y and ρ. */
export interface StokesEquation {
  readonly space: NodalSpace;
  readonly alpha: Sampler;
  readonly mu: Sampler;
  readonly beta: number;
  readonly gamma: Sampler;
  readonly force: readonly Sampler[];
  readonly source: Sampler;
  readonly conditions: readonly BoundStokesCondition[];
  readonly exact?: { readonly velocity: readonly Sampler[]; readonly density?: Sampler };
  readonly interfaces: readonly Interface[];
  readonly mortars: readonly Mortar[];
  /** The boundary's facets that are on no interface. */
  readonly outer: readonly number[];
}

export const COMPONENTS = 3;
export const DENSITY = 2;

function boundConditions(
  mesh: Mesh,
  conditions: readonly StokesCondition[],
  interfaces: readonly Interface[],
  definitions: Definitions,
): BoundStokesCondition[] {
  const shared = new Set(interfaces.flat().flatMap(({ facets }) => facets));
  return facetsOfConditions(mesh, conditions).map((named, i) => {
    const { on, value, flux } = conditions[i];
    const key = `boundary.${i}`;
    if ((value === undefined) === (flux === undefined))
      throw invalidInput('a condition needs exactly one of `value` and `flux`', { key });
    const facets = named.filter((facet) => !shared.has(facet));
    if (facets.length === 0 && on !== 'all')
      throw invalidInput('these sides lie between subdomains, and take no condition', { key: `${key}.on` });
    const kind = value === undefined ? 'flux' : 'value';
    const options = { key: `${key}.${kind}`, definitions, regions: regionsBeside(mesh, facets) };
    return { kind, facets, vector: vectorSamplers(mesh, (value ?? flux) || [0, 0], options) };
  });
}

/** Binds the options to a mesh. Throws if they are wrong or do not fit it. */
export function stokesEquation(mesh: Mesh, options: StokesOptions): StokesEquation {
  if (mesh.spaceDimension !== 2) throw invalidInput('a Stokes problem needs a mesh in the plane');
  const definitions = definitionsOf(options);
  const scalar = (key: string, given: Coefficient, sign?: SamplerOptions['sign']): Sampler =>
    samplerOf(mesh, given, { key, definitions, sign });
  const vector = (key: string, given: VectorCoefficient): Sampler[] =>
    vectorSamplers(mesh, given, { key, definitions });
  const betas = scalar('beta', options.beta ?? 1);
  const [beta = NaN] = betas.constants.values();
  if (!(betas.constant && beta > 0 && beta < Infinity))
    throw invalidInput('it must be one positive number for the whole domain', { key: 'beta' });
  const space = spaceOf(mesh, elementOf({ degree: options.degree }));
  const { interfaces, mortars } = mortarsOf(space);
  const { exact } = options;
  return {
    space,
    alpha: scalar('alpha', options.alpha ?? 0, 'non-negative'),
    mu: scalar('mu', options.mu ?? 1, 'positive'),
    beta,
    gamma: scalar('gamma', options.gamma ?? 0, 'non-negative'),
    force: vector('force', options.force ?? [0, 0]),
    source: scalar('source', options.source ?? 0),
    conditions: boundConditions(mesh, options.boundary ?? [], interfaces, definitions),
    exact: exact && {
      velocity: vector('exact.velocity', exact.velocity),
      density: exact.density === undefined ? undefined : scalar('exact.density', exact.density),
    },
    interfaces,
    mortars,
    outer: outerFacets(mesh, interfaces),
  };
}
