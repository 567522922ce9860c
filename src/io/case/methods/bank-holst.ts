import { checkLimits } from '../../../numerics/metric/bounds.js';
import { bankHolst } from '../../../streams/bank-holst.js';
import type { Ingredients } from '../../../streams/recipe.js';
import { section, whole, type Codec, type Decoded } from '../codec.js';
import { goalOf } from '../goal.js';
import type { Method, Model } from '../model.js';
import { ingredientsOf, remeshingKeys } from './metric.js';

// A plain metric has no budget to share, and the parts' solutions are always interpolated.
const { epsilon, transfer, ...sharedKeys } = remeshingKeys;

export const bankHolstSettings = section(
  { parts: whole(1).about('How many parts adapt independently. The result does not depend on the number of workers.') },
  {
    ...sharedKeys,
    coarseVertices: whole(3).about('The size of the mesh that is cut. Default 100 a part, and at least 1,000.'),
  },
)
  .checkedBy(checkLimits)
  .unless(({ error, vertices }) => (error ?? vertices) === undefined && 'needs a goal: "vertices" or "error"');

export const partIngredients = (
  model: Model,
  { parts, coarseVertices, ...settings }: Decoded<typeof bankHolstSettings>,
): Ingredients => ingredientsOf(model, settings);

export const bankHolstMethod: Codec<Method> = bankHolstSettings.map((settings): Method => {
  const { parts, coarseVertices } = settings;
  const loop: Method = ({ modelWith, sections, executor, solver, onProgress, onIterationStart, onPartIteration }) =>
    bankHolst({
      recipe: (given) => partIngredients(modelWith(given), settings),
      recipeName: sections,
      goal: goalOf(settings),
      ...{ parts, coarseVertices, executor, solver, onProgress, onIterationStart, onPartIteration },
    });
  return Object.assign(loop, { parts });
});

/** An objection to a case, for `Codec.unless`. */
export const mortarsInParts = ({ problem, adapt }: { problem: object; adapt?: Method }): string | false =>
  'mortared' in problem &&
  adapt?.parts !== undefined &&
  'method bank-holst cannot adapt kind stokes; use method metric';
