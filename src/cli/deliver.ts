import type { MeshContent } from '../io/mesh-file.js';
import { writeAtomically } from '../node/files.js';
import { formatToSave, saveMesh } from '../node/mesh-files.js';
import { unwrap } from '../numerics/failure.js';
import { say, sayNotes } from './messages.js';

export interface DeliveryFlags {
  readonly output: string;
  readonly format?: string;
  readonly saveGeometry?: string;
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
