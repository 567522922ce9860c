import { formatToSave, loadFields, loadMesh, saveMesh } from '../node/mesh-files.js';
import { spareInputs } from './deliver.js';
import { say, sayNotes } from './messages.js';

export interface ConvertOptions {
  /** The format to write, where the extension does not tell. */
  readonly format?: string;
  /** A file of fields on the input mesh, to write with it. */
  readonly fields?: string;
}

export async function convertCommand(input: string, output: string, options: ConvertOptions): Promise<void> {
  const format = formatToSave(output, options.format);
  spareInputs(input, options.fields, { output, format });
  const file = await loadMesh(input);
  const added = options.fields === undefined ? { fields: [], notes: [] } : await loadFields(options.fields, file);
  const { mesh } = file;
  const { paths, notes } = await saveMesh(output, { mesh, fields: [...file.fields, ...added.fields] }, { format });
  sayNotes([...file.notes, ...added.notes, ...notes]);
  say(`wrote ${paths.join(' and ')}: ${mesh.vertexCount} vertices, ${mesh.cellCount} cells`);
}
