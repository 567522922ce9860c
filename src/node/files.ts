import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { invalidInput, limitExceeded } from '../numerics/failure.js';
import { fixedTemporary, uniqueTemporary } from './temporaries.js';

/** Node reads no larger file in one piece. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder; check the path',
  EISDIR: 'this is a folder; give the path of a file',
  ENOTDIR: 'a part of this path is a file, not a folder',
  EEXIST: 'a part of this path is a file, not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

/** A refusal of the file system as a `Failure` that names the file. */
function refusal(verb: string, file: string, error: unknown): unknown {
  if (!(error instanceof Error && 'code' in error)) return error;
  return invalidInput(`cannot ${verb}: ${REASONS[String(error.code)] ?? error.message}`, { file });
}

async function onFile<A>(verb: string, file: string, call: () => Promise<A>): Promise<A> {
  try {
    return await call();
  } catch (error) {
    throw refusal(verb, file, error);
  }
}

export function readBytes(path: string): Promise<Uint8Array> {
  return onFile('read', path, async () => {
    const { size } = await stat(path);
    if (size > MAX_FILE_BYTES) throw limitExceeded(`it has ${size} bytes, and the limit is 2 GiB`, { file: path });
    const { buffer, byteOffset, byteLength } = await readFile(path);
    return new Uint8Array(buffer, byteOffset, byteLength);
  });
}

export async function makeFolder(path: string): Promise<void> {
  await onFile('make the folder', path, () => mkdir(path, { recursive: true }));
}

/** Writes a temporary file and renames it, so that `path` is never half-written. Makes missing folders. */
export async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  await makeFolder(dirname(path));
  await onFile('write', path, async () => {
    // Renaming would replace a device or a pipe, such as /dev/null, with a file.
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile()) return writeFile(path, content);
    const temporary = uniqueTemporary(path);
    try {
      await writeFile(temporary, content);
      await rename(temporary, path);
    } catch (error) {
      await rm(temporary, { force: true });
      throw error;
    }
  });
}

/** Replaces a file before it returns, and so before more work starts. */
export function replaceNow(path: string, content: Uint8Array): void {
  const temporary = fixedTemporary(path);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, content);
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw refusal('write', path, error);
  }
}
