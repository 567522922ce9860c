import { checkFields } from '../io/mesh-file.js';
import type { Estimate } from '../numerics/estimators/estimator.js';
import type { Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { checkMetric } from '../numerics/metric/check.js';
import type { Metric } from '../numerics/metric/metric.js';
import type { Skin } from '../numerics/problems/potential-flow/skin.js';
import { isFlow } from '../numerics/problems/potential-flow/solution.js';
import type { Solution } from '../numerics/problems/problem.js';
import type { Checked } from '../operators/snapshot.js';

/** Anything with a mesh: a snapshot at any stage, a mesh file as it was read, or just `{ mesh }`. */
export interface Viewable {
  readonly mesh: Mesh;
  readonly fields?: readonly Field[];
  readonly solution?: Solution;
  readonly estimate?: Estimate;
  readonly metric?: Metric;
  readonly iteration?: number;
  readonly status?: Checked['status'];
  readonly notes?: readonly string[];
}

/** What is drawn of the flow along one body. */
export type SkinCurve = Omit<Skin, 'vertices' | 'velocity'>;

/** All that is drawn of one iteration. */
export interface Frame {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  readonly metric?: Metric;
  readonly skins: readonly SkinCurve[];
}

export function frameOf({ mesh, fields = [], solution, estimate, metric }: Viewable): Frame {
  const indicator: Field[] = estimate
    ? [{ name: 'indicator', degree: 0, components: 1, values: estimate.indicators }]
    : [];
  return {
    mesh,
    fields: [...(solution?.fields ?? []), ...fields, ...indicator],
    metric,
    skins: solution && isFlow(solution) ? solution.skins : [],
  };
}

/** The frame of what a user gave. Throws unless its fields and its metric fit its mesh. */
export function checkedFrameOf(content: Viewable): Frame {
  const frame = frameOf(content);
  checkFields(frame);
  if (frame.metric) checkMetric(frame.mesh, frame.metric);
  return frame;
}

/** Told by its fields, so that a result file counts too. */
export const isPotentialFlow = ({ mesh, fields }: Frame): boolean =>
  mesh.spaceDimension === 2 &&
  ['mach', 'pressureCoefficient'].every((wanted) => fields.some(({ name }) => name === wanted));
