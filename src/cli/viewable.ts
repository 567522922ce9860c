import { loadFields, loadMesh } from '../node/mesh-files.js';
import { within } from '../numerics/failure.js';
import type { Field } from '../numerics/mesh/field.js';
import { metricOfFields } from './metric-file.js';
import type { Viewable } from '../view/frame.js';
import { sayNotes } from './messages.js';

export interface ViewableFlags {
  readonly fields?: string;
  readonly metric?: string;
}

/** A mesh file, with the fields and the metric of other files. */
export async function loadViewable(path: string, flags: ViewableFlags): Promise<Viewable> {
  const file = await loadMesh(path);
  const { mesh } = file;
  const notes = [...file.notes];
  const fieldsIn = async (other: string): Promise<readonly Field[]> => {
    const loaded = await loadFields(other, file);
    notes.push(...loaded.notes);
    return loaded.fields;
  };
  const added = flags.fields === undefined ? [] : await fieldsIn(flags.fields);
  const tensors = flags.metric === undefined ? undefined : await fieldsIn(flags.metric);
  const metric = tensors && within({ file: flags.metric }, () => metricOfFields(mesh, tensors, '--fields'));
  sayNotes(notes);
  return { mesh, fields: [...added, ...file.fields], metric, notes };
}
