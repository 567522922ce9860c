import { invalidInput } from '../../failure.js';
import { pointArrays } from '../../fem/batch.js';
import type { Coefficient, Sampler } from '../../fem/coefficient.js';
import { lagrange } from '../../fem/lagrange.js';
import { radialMeasure } from '../../fem/radial-measure.js';
import { sqrtElement } from '../../fem/sqrt-element.js';
import type { Mesh } from '../../mesh/mesh.js';
import { onAxis } from './mesh.js';
import { elementOf, equationOn, type EllipticEquation, type EllipticOptions } from '../elliptic/equation.js';

/** The equation −∂ₓ(k∂ₓu) − ∂ᵧ(yk∂ᵧu)/y + (km²/y² + c)u = f, where y is the radius, and how to solve it. */
export interface AxisymmetricOptions extends Pick<
  EllipticOptions,
  'reaction' | 'source' | 'boundary' | 'exact' | 'define' | 'degree' | 'solver'
> {
  /** m, for solutions u(x, y)·exp(imθ). Default 1. */
  readonly mode?: number;
  /** √y·P1 or P1. Default `sqrt`; mode 0 takes only `classical`. */
  readonly element?: 'sqrt' | 'classical';
  /** k. Default 1. */
  readonly conductivity?: Coefficient;
}

/** An elliptic equation in the measure y·dx·dy, whose reaction includes km²/y². */
export interface AxisymmetricEquation extends EllipticEquation {
  readonly mode: number;
  readonly notes: readonly string[];
}

function withModeTerm({ conductivity, reaction }: EllipticEquation, mode: number): Sampler {
  const out = pointArrays(3);
  const [values] = out;
  const at: Sampler['at'] = (places) => {
    const [k] = conductivity.at(places);
    const c = reaction.at(places);
    const [, ys] = places.position;
    for (let p = 0; p < places.count; p++) values[p] = c[p] + k[p] * (mode / ys[p]) ** 2;
    return values;
  };
  const withGradient: Sampler['withGradient'] = (places) => {
    const [k, c] = [conductivity.entries[0].withGradient(places), reaction.withGradient(places)];
    const [, ys] = places.position;
    for (let p = 0; p < places.count; p++) {
      for (let i = 0; i < 3; i++) out[i][p] = c[i][p] + k[i][p] * (mode / ys[p]) ** 2;
      out[2][p] -= (2 * k[0][p] * mode ** 2) / ys[p] ** 3;
    }
    return out;
  };
  return { uniform: false, constants: new Map(), constant: false, zero: false, analytic: false, at, withGradient };
}

/** Binds the options to a meridian mesh. Throws if they are wrong or do not fit it. */
export function axisymmetricEquation(given: Mesh, options: AxisymmetricOptions): AxisymmetricEquation {
  const { mode = 1, element = mode === 0 ? 'classical' : 'sqrt' } = options;
  if (!Number.isInteger(mode)) throw invalidInput(`it must be a whole number, not ${mode}`, { key: 'mode' });
  if (element !== 'classical' && (element !== 'sqrt' || mode === 0))
    throw invalidInput(
      element === 'sqrt'
        ? 'sqrt vanishes on the axis, and mode 0 does not; use classical'
        : 'it must be sqrt or classical',
      { key: 'element' },
    );
  const mesh = onAxis(given);
  const { degree } = elementOf({ degree: options.degree });
  const basis = element === 'sqrt' ? sqrtElement(degree) : lagrange(degree);
  const plane = equationOn(mesh, { ...options, element: basis, quadrature: 2 * degree + 4 });
  const { points, nodeCount } = plane.space;
  const isOffAxis = (facet: number): boolean => [0, 1].some((k) => points[2 * mesh.facets[2 * facet + k] + 1] > 0);
  const conditions = plane.conditions.map((condition) => ({
    ...condition,
    facets: condition.facets.filter(isOffAxis),
  }));
  const vanishes = mode !== 0 && element === 'classical';
  return {
    ...plane,
    space: { ...plane.space, measure: radialMeasure(mesh) },
    reaction: mode === 0 ? plane.reaction : withModeTerm(plane, mode),
    conditions,
    grounded: vanishes ? [...Array(nodeCount).keys()].filter((node) => points[2 * node + 1] === 0) : [],
    uniform: false,
    mode,
    notes: conditions.flatMap(({ facets }, i) =>
      facets.length < plane.conditions[i].facets.length && facets.length === 0
        ? [`boundary.${i} lies on the axis, which takes no condition, and has no effect`]
        : [],
    ),
  };
}
