import type { Reals } from '../arrays.js';
import { cellGradients } from '../fem/cell-gradients.js';
import { chosenFields, vertexField } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { vertexAverages } from '../mesh/vertex-averages.js';
import type { FlowSolution } from '../problems/potential-flow/solution.js';
import { intersectMetrics } from './algebra.js';
import { meetBudget, type SizedMetric } from './budget.js';
import { metricFromFields, type FieldMetricOptions } from './from-fields.js';

type FlowMetricOptions = Omit<FieldMetricOptions, 'error' | 'epsilon' | 'norm'> & { readonly vertices: number };

/** The lift's part of the budget; the speed has the rest. */
const LIFT_SHARE = 0.7;

/** In chords. The trailing edge and shocks would take cells without end, for nothing. */
const SMALLEST_FOR_LIFT = 2e-5;
const SMALLEST_FOR_SPEED = 2e-4;
/** As a share of the length of the supersonic pocket. */
const SHOCK_THICKNESS = 0.004;

/** Upwinding is of first order, so the lift's error grows by this factor times M² − 1. */
const SUPERSONIC_WEIGHT = 30;

/** The lift's error does not tell directions apart, as the potential and the adjoint are close to harmonic. */
const LIFT_STRETCH = 2;
/** Beyond this, Newton's method takes a step for each of the thin cells that a shock has to cross. */
const SPEED_STRETCH = 10;

/** The most of a skin that is supersonic. */
function supersonicLength({ skins }: FlowSolution): number {
  const lengths = skins.map(({ x, y, mach }) =>
    mach.reduce((sum, value, i) => (i > 0 && value > 1 ? sum + Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]) : sum), 0),
  );
  return Math.max(...lengths);
}

/** The size of the potential's second derivatives at each vertex. They come from the velocity, which has no jump. */
function strainOf(mesh: Mesh, components: readonly Reals[]): Float64Array {
  const [u, v] = components.map((component) => cellGradients(mesh, component));
  const strains = new Float64Array(mesh.cellCount);
  for (let cell = 0, at = 0; cell < strains.length; cell++, at += 2)
    strains[cell] = Math.sqrt(u[at] ** 2 + u[at + 1] ** 2 + v[at] ** 2 + v[at + 1] ** 2);
  return vertexAverages(mesh, strains);
}

/**
 * The metric for a flow. The lift's error is about ∫|H(φ)|·(the adjoint's interpolation error); the metric that makes this
 * least is intersected with that of the speed, which is finest along the skin and is stretched along shocks.
 */
export function flowMetric(mesh: Mesh, flow: FlowSolution, options: FlowMetricOptions): SizedMetric {
  const { vertices, weights, recovery, minSize, maxStretch } = options;
  const [{ values }, { values: mach }] = chosenFields(flow.fields, ['velocity', 'mach']);
  const [u, v] = [0, 1].map((axis) => flow.adjoint.map((_, vertex) => values[2 * vertex + axis]));
  const speed = vertexField(
    'speed',
    u.map((along, vertex) => Math.hypot(along, v[vertex])),
  );
  const lift = metricFromFields(mesh, [vertexField('adjoint', flow.adjoint)], {
    norm: 'L1',
    weights: strainOf(mesh, [u, v]).map(
      (strain, vertex) =>
        (strain * flow.chord + 1e-12) *
        (1 + SUPERSONIC_WEIGHT * Math.max(mach[vertex] ** 2 - 1, 0)) *
        (weights?.[vertex] ?? 1),
    ),
    vertices: Math.max(LIFT_SHARE * vertices, 1),
    minSize: minSize ?? SMALLEST_FOR_LIFT * flow.chord,
    maxStretch: LIFT_STRETCH,
    recovery,
  });
  const skin = metricFromFields(mesh, [speed], {
    norm: 'Linf',
    weights,
    vertices: Math.max((1 - LIFT_SHARE) * vertices, 1),
    minSize: minSize ?? Math.max(SMALLEST_FOR_SPEED * flow.chord, SHOCK_THICKNESS * supersonicLength(flow)),
    maxStretch: maxStretch ?? SPEED_STRETCH,
    recovery,
  });
  return meetBudget(mesh, intersectMetrics(lift.metric, skin.metric), options);
}
