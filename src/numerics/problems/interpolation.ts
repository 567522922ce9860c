import type { Reals } from '../arrays.js';
import { attempt, invalidInput } from '../failure.js';
import { samplerOf, type Coefficient } from '../fem/coefficient.js';
import { errorNorms } from '../fem/error-norms.js';
import { interpolant } from '../fem/nodal-values.js';
import { fieldOf, spaceOf } from '../fem/space.js';
import type { Mesh } from '../mesh/mesh.js';
import { definitionsOf, elementOf, type EllipticOptions } from './elliptic/equation.js';
import type { Problem, Solution } from './problem.js';
import { extremesOf, notesOnBends } from './scalar-solution.js';

/** The functions to interpolate, and the element. */
export interface InterpolationOptions extends Pick<EllipticOptions, 'define' | 'degree'> {
  /** Each becomes a field of its name. */
  readonly functions: Readonly<Record<string, Coefficient>>;
}

/** Interpolants, with their errors in each cell. */
export interface InterpolationSolution extends Solution {
  /** For each function, four numbers a cell: ∫|∇e|², ∫e², ∫|e| and max |e|. */
  readonly cellErrors: readonly Reals[];
}

/** What `interpolation` makes. */
export interface InterpolationProblem extends Problem<InterpolationSolution> {
  readonly kind: 'interpolation';
}

function interpolate(mesh: Mesh, options: InterpolationOptions): InterpolationSolution {
  const space = spaceOf(mesh, elementOf(options));
  const definitions = definitionsOf(options);
  const results = Object.entries(options.functions).map(([name, given]) => {
    const key = `functions.${name}`;
    const sampler = samplerOf(mesh, given, { key, definitions });
    const weights = interpolant(space, sampler);
    const byCell = new Float64Array(4 * mesh.cellCount);
    return { field: fieldOf(space, name, weights), byCell, ...errorNorms(space, weights, sampler, { key, byCell }) };
  });
  if (results.length === 0) throw invalidInput('give at least one function', { key: 'functions' });
  const byName = results.flatMap(({ field, errors }) =>
    Object.entries(errors).map(([norm, error]) => [`${field.name}.${norm}`, error]),
  );
  return {
    fields: results.map(({ field }) => field),
    unknowns: space.nodeCount,
    cellErrors: results.map(({ byCell }) => byCell),
    outputs: extremesOf(results[0].field.values),
    errors: { ...results[0].errors, ...(results.length > 1 ? Object.fromEntries(byName) : {}) },
    notes: [...notesOnBends(space), ...new Set(results.flatMap(({ notes }) => notes))],
  };
}

/**
 * Interpolates known functions, to find a mesh that represents them well. `errors`, `min` and `max` are the first
 * function's; where there are several, `errors` also has keys such as `f2.L2`.
 *
 * @example interpolation({ functions: { front: 'tanh(50*(y - x^2))' } })
 */
export function interpolation(options: InterpolationOptions): InterpolationProblem {
  return { kind: 'interpolation', solve: (mesh) => attempt(() => interpolate(mesh, options)) };
}
