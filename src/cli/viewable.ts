import { loadFields, loadMesh } from '../node/mesh-files.js';
import type { Viewable } from '../view/frame.js';
import { sayNotes } from './messages.js';

/** A mesh file with its own fields, after those of `fieldsPath`. */
export async function loadViewable(path: string, fieldsPath?: string): Promise<Viewable> {
  const file = await loadMesh(path);
  const added = fieldsPath === undefined ? { fields: [], notes: [] } : await loadFields(fieldsPath, file);
  sayNotes([...file.notes, ...added.notes]);
  return { mesh: file.mesh, fields: [...added.fields, ...file.fields] };
}
