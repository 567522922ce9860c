import { defer } from 'rxjs';
import { invalidInput } from '../numerics/failure.js';
import { adaptPart } from '../streams/adapt-part.js';
import type { Executor, PartJob } from '../streams/executor.js';
import type { Recipe } from '../streams/recipe.js';
import { dictionary, section, variantsByTag } from './case/codec.js';
import { decode } from './case/decode.js';
import { problem } from './case/format.js';
import { bankHolstSettings, partIngredients } from './case/methods/bank-holst.js';
import { formula } from './case/values.js';

const sections = section(
  { problem, adapt: variantsByTag('method', { 'bank-holst': bankHolstSettings }) },
  { define: dictionary(formula) },
);

function recipeOf({ recipe }: PartJob, recipes: Readonly<Record<string, Recipe>>): Recipe {
  if (typeof recipe !== 'string') {
    const { problem: modelOf, adapt, define = {} } = decode(sections, recipe);
    return (solver) => partIngredients(modelOf({ define, solver }), adapt);
  }
  if (Object.hasOwn(recipes, recipe)) return recipes[recipe];
  const known = Object.keys(recipes).join(', ') || 'none';
  throw invalidInput(`the worker has no recipe "${recipe}"; start it with a module that exports it. It has: ${known}`);
}

/** Options of `inProcessExecutor`. */
export interface InProcessOptions {
  /** The recipes that jobs may name. */
  readonly recipes?: Readonly<Record<string, Recipe>>;
}

/** Runs jobs in this thread, by turns. It knows case files, and the given recipes by their names. */
export function inProcessExecutor({ recipes = {} }: InProcessOptions = {}): Executor {
  return { run: (job) => defer(() => adaptPart(job, recipeOf(job, recipes))) };
}
