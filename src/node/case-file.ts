import { dirname, isAbsolute, join } from 'node:path';
import { openCase, type Case } from '../io/case/case.js';
import type { CaseFiles } from '../io/case/model.js';
import { unwrap } from '../numerics/failure.js';
import { readBytes } from './files.js';
import { loadMesh } from './mesh-files.js';

/** The files that a case in `folder` refers to. */
export function filesIn(folder: string): CaseFiles {
  // Cases written on Windows have backslashes.
  const resolved = (path: string): string => (isAbsolute(path) ? path : join(folder, path.replaceAll('\\', '/')));
  return { bytes: (path) => readBytes(resolved(path)), mesh: (path) => loadMesh(resolved(path)) };
}

/** Reads a case file and makes its first mesh. Rejects with a `Failure` that names the file, line and key. */
export async function loadCase(path: string): Promise<Case> {
  return unwrap(await openCase(await readBytes(path), { name: path, files: filesIn(dirname(path)) }));
}
