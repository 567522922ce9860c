import { resolve } from 'node:path';
import type { MeshContent } from '../io/mesh-file.js';
import { writeAtomically } from '../node/files.js';
import { fieldsPathOf, formatToSave, saveMesh } from '../node/mesh-files.js';
import { invalidInput, unwrap } from '../numerics/failure.js';
import { say, sayNotes } from './messages.js';

export interface DeliveryFlags {
  readonly output: string;
  readonly format?: string;
  readonly saveGeometry?: string;
}

/** Refuses an output whose fields would replace a file that belongs to the input mesh, unless that is replaced too. */
export function spareInputs(input: string, given: string | undefined, { output, format }: DeliveryFlags): void {
  const written = fieldsPathOf(output, formatToSave(output, format));
  if (written && given && resolve(written) === resolve(given) && resolve(output) !== resolve(input))
    throw invalidInput(`its fields would replace ${given}; give the output another name`, { file: output });
}

/** Writes the mesh that a command made, and on request its geometry. */
export async function deliver(content: MeshContent, { output, format, saveGeometry }: DeliveryFlags): Promise<void> {
  const { mesh } = content;
  const { paths, notes } = await saveMesh(output, content, { format: formatToSave(output, format) });
  sayNotes(notes);
  if (saveGeometry !== undefined) {
    const { writeGeometry } = await import('../io/geometry-file.js');
    await writeAtomically(saveGeometry, unwrap(writeGeometry(mesh)));
  }
  say(`wrote ${paths.join(' and ')}: ${mesh.vertexCount} vertices, ${mesh.cellCount} cells`);
}
