import { attempt, unwrap, type Result } from '../failure.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { metricFromFields, type FieldMetricOptions } from '../metric/from-fields.js';
import type { Remeshed, RemeshOptions } from './options.js';
import { remeshToMetric } from './remesh.js';

export interface RemeshToFieldsOptions extends RemeshOptions, FieldMetricOptions {}

const MAX_TRIES = 5;

/** Remeshes so that fields from any solver are best interpolated. A budget of `vertices` is met within 5%, or noted. */
export function remeshToFields(mesh: Mesh, fields: readonly Field[], options: RemeshToFieldsOptions): Result<Remeshed> {
  return attempt(() => {
    const { vertices: budget } = options;
    const miss = ({ mesh: made }: Remeshed): number => Math.abs(made.vertexCount / (budget ?? made.vertexCount) - 1);
    let best: Remeshed | undefined;
    for (let tries = 1, vertices = budget; ; tries++) {
      const sized = metricFromFields(mesh, fields, { ...options, vertices });
      const made = unwrap(remeshToMetric(mesh, sized.metric, options));
      if (!best || miss(made) < miss(best)) best = { mesh: made.mesh, notes: [...sized.notes, ...made.notes] };
      if (budget === undefined || vertices === undefined || miss(best) <= 0.03 || sized.notes.length > 0) return best;
      if (tries === MAX_TRIES) {
        const note = `the mesh has ${best.mesh.vertexCount} vertices, as near to ${budget} as its shape allows`;
        return miss(best) <= 0.05 ? best : { ...best, notes: [...best.notes, note] };
      }
      vertices = Math.max(1, (vertices * budget) / made.mesh.vertexCount);
    }
  });
}
