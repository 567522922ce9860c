import { liftError } from '../../../numerics/estimators/lift-error.js';
import { invalidInput } from '../../../numerics/failure.js';
import { potentialFlow } from '../../../numerics/problems/potential-flow.js';
import { buildFlowMetric } from '../../../operators/build-flow-metric.js';
import { above, atLeast, between, choice, positive, section, type Codec } from '../codec.js';
import type { ModelMaker } from '../model.js';
import { selection } from '../values.js';

/** Keys of `adapt` that choose what a mesh follows, which for a flow is its lift. */
const FOREIGN_KEYS = ['norm', 'sizing', 'fields', 'cubic', 'relative', 'epsilon'] as const;

function refuse(key: string): never {
  throw invalidInput('does not apply to potential flow, whose mesh and `error` serve the lift; remove it', {
    key: `adapt.${key}`,
  });
}

/** `problem` with `kind: potential-flow`. */
export const potentialFlowSection: Codec<ModelMaker> = section(
  {
    mach: atLeast(0)
      .unless((mach) => mach >= 1 && 'must be below 1: the free stream has to be subsonic')
      .about("The free stream's Mach number, from 0 (incompressible) to below 1."),
  },
  {
    alpha: between(-89, 89).about('The angle from the x axis to the free stream, in degrees. Default 0.'),
    kappa: above(1).about('The ratio of specific heats. Default 1.4.'),
    kutta: choice('newton', 'secant').about(
      'How the circulation is found. Default newton: as one more of its unknowns.',
    ),
    wall: selection.about('The labels of the bodies, to be checked. Default: the holes of the mesh.'),
    farfield: selection.about('The labels of the far field, to be checked. Default: the outer boundary.'),
    chord: positive.about('The length that coefficients refer to. Default: measured on the mesh.'),
    tolerance: positive.about("The residual at which Newton's and the secant method end. Default 1e-9."),
    degree: choice(1).about('Of the elements; flows have degree 1 only.'),
  },
).map((keys): ModelMaker => ({ solver }) => ({
  problem: potentialFlow({ ...keys, solver }),
  estimator: (norm) => (norm === undefined ? liftError() : refuse('norm')),
  sizing(options) {
    const foreign = FOREIGN_KEYS.find((key) => options[key] !== undefined);
    return foreign ? refuse(foreign) : buildFlowMetric(options);
  },
}));
