import { loadFields, loadMesh } from '../node/mesh-files.js';
import { deliver, spareInputs } from './deliver.js';
import { sayNotes } from './messages.js';

interface ConvertFlags {
  readonly format?: string;
  readonly fields?: string;
}

export async function convertCommand(input: string, output: string, { format, fields }: ConvertFlags): Promise<void> {
  spareInputs(input, fields, { output, format });
  const file = await loadMesh(input);
  const added = fields === undefined ? { fields: [], notes: [] } : await loadFields(fields, file);
  sayNotes([...file.notes, ...added.notes]);
  await deliver({ mesh: file.mesh, fields: [...file.fields, ...added.fields] }, { output, format });
}
