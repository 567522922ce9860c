import { checkLimits } from '../../numerics/metric/bounds.js';
import { CUBICS } from '../../numerics/metric/ellipses.js';
import type { GradationOptions } from '../../numerics/metric/gradation.js';
import { checkWall } from '../../numerics/metric/wall.js';
import { RECOVERIES } from '../../numerics/recovery/recover.js';
import { above, anyOf, atLeast, choice, flag, list, positive, section, text, type Codec } from './codec.js';
import { selection } from './values.js';

const limitKeys = {
  minSize: positive.about('The smallest size. Default: what round-off allows.'),
  maxSize: positive.about('The largest size. Default: the diagonal of the domain.'),
  maxStretch: atLeast(1).about(
    'The largest ratio of two sizes at a point; 1 gives isotropic cells. Default 1e6, but less for stokes.',
  ),
};

const localLimits = section(
  {},
  {
    region: selection.about('The regions in which these limits hold.'),
    on: selection.about('The labels on which these limits hold.'),
    ...limitKeys,
  },
)
  .unless(({ region, on }) => region === undefined && on === undefined && 'needs "region" or "on"')
  .checkedBy(checkLimits);

const wall = section(
  {
    on: selection.about('The labels of the wall.'),
    size: positive.about('The size across the wall, at the wall.'),
  },
  {
    growth: atLeast(1).about('The ratio of the thicknesses of successive layers. Default 1.2.'),
    angle: positive.about('The degrees by which the wall may turn along one edge. Default 10.'),
    maxSize: limitKeys.maxSize,
  },
).checkedBy(checkWall);

const relative = section(
  {},
  {
    exponent: positive.about('The p of |H|^p / max(cutoff, |u|^p). Default 1.'),
    cutoff: positive.about('Keeps the metric finite where u vanishes. Default (max |u| / 20)^p.'),
  },
);

/** The keys of `adapt` that are options of `buildMetric`, under the same names. */
export const metricKeys = {
  ...limitKeys,
  local: list(localLimits).about(
    'Limits on size and stretch for some regions or labels, in place of the general ones.',
  ),
  walls: list(wall).about('Labelled sides along which cells are to be thin.'),
  sizing: choice('derivatives', 'indicators').about("Whether sizes follow the solution's derivatives or the estimate."),
  fields: list(text).about('The fields that the mesh follows. Default: all.'),
  recovery: choice(...RECOVERIES).about('How Hessians are found. Default least-squares.'),
  cubic: choice(...CUBICS).about('The metric for degree 2. Default largest-ellipse.'),
  relative: anyOf(flag, relative)
    .map((given) => (given === true ? {} : given || undefined))
    .about('Follow the error relative to the solution. `error` stays absolute.'),
  epsilon: positive.about('Use the plain metric |H|/epsilon, for the given number of iterations.'),
};

const ratio = above(1).about('The largest ratio of neighboring sizes.');
const growth = choice('metric', 'physical').about('Whether sizes grow in proportion, or each by the distance.');

/** The options of `grade`; `off` is an infinite ratio. */
export const gradation: Codec<GradationOptions> = anyOf(anyOf(ratio, choice('off')), section({}, { ratio, growth }))
  .map((given) => (typeof given === 'object' ? given : { ratio: given === 'off' ? Infinity : given }))
  .about('The largest ratio of neighboring sizes, `off`, or a map with `ratio` and `growth`.');
