import { pipe, tap } from 'rxjs';
import { gradientSpread, normalJump } from '../../../numerics/estimators/gradient-indicators.js';
import { checkLimits } from '../../../numerics/metric/bounds.js';
import { checkedFactors } from '../../../numerics/metric/size-function.js';
import { buildSizeFunction } from '../../../operators/build-size-function.js';
import { grade } from '../../../operators/grade.js';
import { regenerate } from '../../../operators/regenerate.js';
import type { Sized } from '../../../operators/snapshot.js';
import { adapt } from '../../../streams/adapt.js';
import { choice, positive, section, type Codec } from '../codec.js';
import { assessment, goalKeys } from '../goal.js';
import { gradation, metricKeys } from '../metric-options.js';
import type { Method } from '../model.js';
import { remeshingKeys } from './metric.js';

const INDICATORS = { 'normal-jump': normalJump, 'gradient-spread': gradientSpread };

/** The method only refines, so it has nothing to gain by staying at a budget. */
const STEPS_TO_BUDGET = 5;

/** `adapt` with `method: size-function`. */
export const sizeFunctionMethod: Codec<Method> = section(
  {},
  {
    ...goalKeys,
    indicator: choice('normal-jump', 'gradient-spread').about('What the sizes follow. Default normal-jump.'),
    mu: positive.about('The factor on the size where the indicator is largest. Default lambda/2.'),
    lambda: positive.about('The factor on the size where the indicator is least. Default 0.9.'),
    minSize: metricKeys.minSize,
    maxSize: metricKeys.maxSize,
    gradation,
    curveTolerance: remeshingKeys.curveTolerance,
    maxCells: remeshingKeys.maxCells,
  },
)
  .checkedBy(checkLimits)
  .checkedBy(checkedFactors)
  .map((settings) => (context) => {
    const {
      norm,
      error,
      vertices,
      indicator = 'normal-jump',
      mu,
      lambda,
      minSize,
      maxSize,
      curveTolerance,
      maxCells,
    } = settings;
    const { iterations = vertices !== undefined && error === undefined ? STEPS_TO_BUDGET : undefined } = settings;
    return adapt({
      assess: assessment(context, context.model.estimator(norm), { ...settings, iterations }),
      improve: pipe(
        buildSizeFunction({ indicator: INDICATORS[indicator], mu, lambda, minSize, maxSize }),
        grade(settings.gradation),
        tap<Sized>(context.onMetric),
        regenerate({ curveTolerance, maxCells }),
      ),
    });
  });
