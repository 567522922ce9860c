import { formatToSave, loadFields, loadMesh } from '../node/mesh-files.js';
import { checkDelivery, deliver, fieldsInput } from './deliver.js';
import { sayNotes } from './messages.js';
import { meshInputs } from './paths.js';

interface ConvertFlags {
  readonly format?: string;
  readonly fields?: string;
}

export async function convertCommand(input: string, output: string, { format, fields }: ConvertFlags): Promise<void> {
  formatToSave(output, format);
  const file = await loadMesh(input);
  const inputs = [...meshInputs(input), ...fieldsInput(fields, input)];
  checkDelivery(inputs, { output, format }, fields !== undefined || file.fields.length > 0);
  const added = fields === undefined ? { fields: [], notes: [] } : await loadFields(fields, file);
  sayNotes([...file.notes, ...added.notes]);
  await deliver({ mesh: file.mesh, fields: [...file.fields, ...added.fields] }, { output, format });
}
