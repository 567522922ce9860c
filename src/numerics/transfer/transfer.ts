import { checkChoice } from '../checks.js';
import { attempt, type Result } from '../failure.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { interpolateFields } from './interpolate.js';
import { projectField } from './project.js';

export interface TransferOptions {
  /**
   * `interpolation` (default) reads the values at the new nodes. `conservative` is the L2 projection, integrated on the
   * intersections of the two meshes' cells: it keeps each field's integral, and needs plane meshes.
   */
  readonly method?: 'interpolation' | 'conservative';
  /** Keep the new values between the lowest and the highest old one. Default false. */
  readonly keepRange?: boolean;
}

function clamped(field: Field, old: Field): Field {
  const { components } = field;
  const min = new Float64Array(components).fill(Infinity);
  const max = new Float64Array(components).fill(-Infinity);
  old.values.forEach((value, at) => {
    min[at % components] = Math.min(min[at % components], value);
    max[at % components] = Math.max(max[at % components], value);
  });
  const values = field.values.map((value, at) => Math.min(max[at % components], Math.max(min[at % components], value)));
  return { ...field, values };
}

/** Carries fields from one mesh to another mesh of the same domain. */
export function transferFields(
  from: Mesh,
  fields: readonly Field[],
  to: Mesh,
  { method = 'interpolation', keepRange = false }: TransferOptions = {},
): Result<Field[]> {
  return attempt(() => {
    checkChoice('method', method, ['interpolation', 'conservative']);
    return interpolateFields(from, fields, to).map((interpolant, f) => {
      if (interpolant === fields[f]) return interpolant;
      if (method === 'conservative') return projectField(from, fields[f], to, interpolant, keepRange);
      return keepRange ? clamped(interpolant, fields[f]) : interpolant;
    });
  });
}
