import { unwrap } from '../../../numerics/failure.js';
import { box } from '../../../numerics/mesh/box.js';
import { anyOf, list, positive, section, whole, type Codec } from '../codec.js';
import type { Domain } from '../model.js';
import { point } from '../values.js';

export const boxDomain: Codec<Domain> = section(
  { box: list(point, 2, 2).about('The lowest and the highest corner of a rectangle or a box.') },
  {
    cells: anyOf(whole(1), list(whole(1), 2, 3)).about('Steps along each side, or along each axis. Default 8.'),
    size: positive.about('The longest step, in place of `cells`.'),
  },
)
  .unless(({ cells, size }) => cells !== undefined && size !== undefined && 'has both "cells" and "size"; keep one')
  .map<Domain>(({ box: [low, high], cells, size }) => async () => {
    // The allowance keeps round-off from adding a step.
    const steps =
      size === undefined ? cells : low.map((from, axis) => Math.ceil(((high[axis] - from) / size) * (1 - 1e-12)));
    return { mesh: unwrap(box(low, high, { cells: steps })), notes: [] };
  });
