import type { MeshContent } from '../io/mesh-file.js';
import { writeAtomically } from '../node/files.js';
import { fieldsPathOf, formatToSave, saveMesh } from '../node/mesh-files.js';
import { unwrap } from '../numerics/failure.js';
import { say, sayNotes } from './messages.js';
import { checkPaths, isSameFile, type Use } from './paths.js';

export interface DeliveryFlags {
  readonly output: string;
  readonly format?: string;
  readonly saveGeometry?: string;
}

/** Refuses a wrong format and names that would cost the user a file. */
export function checkDelivery(inputs: readonly Use[], flags: DeliveryFlags, hasFields = false): void {
  const { output, format, saveGeometry } = flags;
  const fields = fieldsPathOf(output, formatToSave(output, format));
  // Fields belong to their mesh, so they go only where it does.
  const isInPlace = inputs.some(({ path, sort }) => sort === 'mesh' && path !== undefined && isSameFile(path, output));
  checkPaths(inputs, [
    { path: output, role: 'the new mesh', sort: 'mesh' },
    { path: hasFields ? fields : undefined, role: 'the new fields', sort: isInPlace ? 'fields' : undefined },
    { path: saveGeometry, role: 'the geometry of --save-geometry', sort: 'geometry' },
  ]);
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

/** The file of --field or --fields, which may be the input mesh itself. */
export const fieldsInput = (path: string | undefined, mesh: string): Use[] =>
  path === undefined || isSameFile(path, mesh) ? [] : [{ path, role: 'the input of fields', sort: 'fields' }];
