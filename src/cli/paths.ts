// No command may write one file twice, or replace a file that it reads with something of another sort.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { filesOfMesh } from '../io/file-names.js';
import type { CaseFiles } from '../io/case/model.js';
import { readBytes } from '../node/files.js';
import { loadMesh, pathIn } from '../node/mesh-files.js';
import { invalidInput } from '../numerics/failure.js';

/** A file that a command reads or writes. Without a path, it was not asked for. */
export interface Use {
  readonly path: string | undefined;
  /** What messages call it. */
  readonly role: string;
  /** An output may replace an input only if both have this, and it is the same. */
  readonly sort?: 'mesh' | 'fields' | 'geometry';
}

/** The path without links, as far as it exists. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? resolve(path) : join(realPath(dirname(path)), basename(path));
  }
}

const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

const identityOf = (path: string): string => (IGNORES_CASE ? realPath(path).toLowerCase() : realPath(path));

export const isSameFile = (one: string, other: string): boolean => identityOf(one) === identityOf(other);

/** Such as /dev/null, which loses nothing. */
function isDevice(path: string): boolean {
  try {
    return statSync(path).isCharacterDevice();
  } catch {
    return false;
  }
}

/** Refuses outputs that collide, and those that would replace an input of another sort. */
export function checkPaths(inputs: readonly Use[], outputs: readonly Use[], remedy = 'choose another name'): void {
  const identified = (uses: readonly Use[]): (Use & { path: string; identity: string })[] =>
    uses.flatMap(({ path, ...use }) => (path === undefined ? [] : [{ ...use, path, identity: identityOf(path) }]));
  const [read, written] = [identified(inputs), identified(outputs)];
  for (const output of written) {
    const { path: file, role, sort, identity } = output;
    const rival = written.find((other) => other !== output && other.identity === identity);
    const victim = read.find((input) => input.identity === identity && (sort === undefined || input.sort !== sort));
    if (rival && !isDevice(file))
      throw invalidInput(`${role} and ${rival.role} would both be written to this file; ${remedy}`, { file });
    if (victim && !isDevice(file))
      throw invalidInput(`${role} would replace ${victim.path}, which is ${victim.role}; ${remedy}`, { file });
  }
}

/** The files that `loadMesh` reads. A mesh in several files cannot be replaced by one. */
export function meshInputs(path: string): Use[] {
  const paths = filesOfMesh(path);
  return paths.map((own) => ({ path: own, role: 'the input mesh', sort: paths.length === 1 ? 'mesh' : undefined }));
}

/** The files of a case in `folder`, or else those of the command line, with a list of all that have been read. */
export function trackedFilesIn(folder?: string): CaseFiles & { readonly inputs: readonly Use[] } {
  const resolved = (path: string): string => (folder === undefined ? path : pathIn(folder, path));
  const inputs: Use[] = [];
  return {
    inputs,
    bytes: (path) => (inputs.push({ path: resolved(path), role: 'an input' }), readBytes(resolved(path))),
    mesh: (path) => (inputs.push(...meshInputs(resolved(path))), loadMesh(resolved(path))),
  };
}
