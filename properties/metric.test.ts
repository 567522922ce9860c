import { describe, expect, it } from 'vitest';
import {
  buildMetric,
  grade,
  gradeMetric,
  largestEllipse,
  recoverHessian,
  segmentErrorBounds,
  tensorBetween,
  tensorIntersection,
  unwrap,
} from '../src/index.js';
import { checkLaw } from './check.js';
import { ellipseTouchesCubic, recoveryIsExactForQuadratics, segmentBoundsHold } from './interpolation-error.js';
import {
  gradationBoundsGrowth,
  gradationNeverEnlarges,
  interpolationMeetsItsEnds,
  intersectionContainsBoth,
} from './metric.js';
import { snapshots } from './snapshots.js';
import { isDeterministic, keepsItsInput } from './stages.js';

const breaks = (law, message) => expect(checkLaw(law)).rejects.toThrow(message);
const grader = (growth) => (mesh, metric, ratio) => unwrap(gradeMetric(mesh, metric, { ratio, growth }));
const recovery = (method) => (mesh, field) => unwrap(recoverHessian(mesh, field, { method }));
const ellipse = (cubic) => unwrap(largestEllipse(cubic));

describe.each([2, 3] as const)('in %iD', (dimension) => {
  it('an intersection contains both tensors', () =>
    checkLaw(
      intersectionContainsBoth((a, b) => unwrap(tensorIntersection(a, b)), { dimension }),
      { runs: 2000 },
    ));

  it.each(['log-euclidean', 'direct', 'size', 'inverse'] as const)('%s interpolation meets its ends', (method) =>
    checkLaw(
      interpolationMeetsItsEnds((a, b, at) => unwrap(tensorBetween(a, b, { at, method })), { dimension }),
      { runs: 500 },
    ),
  );

  it.each(['metric', 'physical'] as const)('%s gradation bounds growth and enlarges no size', async (growth) => {
    await checkLaw(gradationBoundsGrowth(grader(growth), { dimension, growth }));
    await checkLaw(gradationNeverEnlarges(grader(growth), { dimension }));
  });

  it('least squares is exact for quadratics', () =>
    checkLaw(recoveryIsExactForQuadratics(recovery('least-squares'), { dimension })));
});

it('the largest ellipse touches its cubic', () => checkLaw(ellipseTouchesCubic(ellipse), { runs: 300 }));
it('the bounds on a segment hold', () => checkLaw(segmentBoundsHold(segmentErrorBounds), { runs: 200 }));

it.each([
  ['buildMetric', buildMetric()],
  ['grade', grade(1.2)],
])('%s is pure', async (_, operator) => {
  await checkLaw(keepsItsInput(operator, snapshots()), { runs: 15 });
  await checkLaw(isDeterministic(operator, snapshots()), { runs: 15 });
});

describe('the laws catch', () => {
  it('an intersection entry by entry, and a wasteful one', async () => {
    await breaks(
      intersectionContainsBoth((a, b) => a.map((x, i) => Math.max(x, b[i]))),
      /allows a size/,
    );
    await breaks(
      intersectionContainsBoth((a, b) => a.map((x, i) => 2 * (x + b[i]))),
      /touches neither/,
    );
  });

  it('an interpolation that runs backwards, and one that overshoots', async () => {
    const linear = (share) => (a, b, at) => a.map((x, i) => (1 - share(at)) * x + share(at) * b[i]);
    await breaks(interpolationMeetsItsEnds(linear((at) => 1 - at)), /the result is/);
    await breaks(interpolationMeetsItsEnds(linear((at) => at + 8 * at * (1 - at))), /not positive definite/);
  });

  it('a gradation with too large a ratio, and one that coarsens', async () => {
    await breaks(
      gradationBoundsGrowth((mesh, metric, ratio) => grader('metric')(mesh, metric, 1.1 * ratio)),
      /too fast/,
    );
    await breaks(
      gradationNeverEnlarges((_, metric) => ({ ...metric, tensors: metric.tensors.map((x) => 0.99 * x) })),
      /has grown/,
    );
  });

  it('a recovery that is wrong at the boundary', () =>
    breaks(recoveryIsExactForQuadratics(recovery('double-projection')), /is off by/));

  it.each([0.99, 1.01])('an ellipse scaled by %f', (factor) =>
    breaks(
      ellipseTouchesCubic((cubic) => ellipse(cubic).map((x) => factor * x)),
      /largest value/,
    ),
  );

  it('bounds that are 5% too low', () =>
    breaks(
      segmentBoundsHold((length, largest) => segmentErrorBounds(length, 0.95 * largest)),
      /is above/,
    ));
});
