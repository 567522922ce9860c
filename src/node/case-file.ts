import { dirname } from 'node:path';
import { openCase, type Case } from '../io/case/case.js';
import { unwrap } from '../numerics/failure.js';
import { readBytes } from './files.js';
import { filesIn } from './mesh-files.js';

/** Reads a case file and makes its first mesh. Rejects with a `Failure` that names the file, line and key. */
export async function loadCase(path: string): Promise<Case> {
  return unwrap(await openCase(await readBytes(path), { name: path, files: filesIn(dirname(path)) }));
}
