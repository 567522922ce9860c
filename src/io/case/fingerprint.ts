import { filesOfMesh } from '../file-names.js';
import type { CaseFiles } from './model.js';

/** SHA-256, in hexadecimal. */
export async function digestOf(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes.slice()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Notes the paths that a case reads, or would read if they were there. */
export const watched = (files: CaseFiles, paths: Set<string>): CaseFiles => ({
  bytes: (path) => (paths.add(path), files.bytes(path)),
  mesh(path) {
    for (const own of filesOfMesh(path)) paths.add(own);
    return files.mesh(path);
  },
});

/**
 * SHA-256 of a case's data and of the files that it reads. Comments, layout and the title play no part, and neither does
 * anything that a later release might compute otherwise.
 */
export async function fingerprintOf(
  { title, version, $schema, ...sections }: Readonly<Record<string, unknown>>,
  files: CaseFiles,
  paths: ReadonlySet<string>,
): Promise<string> {
  // The case has opened, so a file that cannot be read is an optional one.
  const contents = await Promise.all([...paths].sort().map((path) => files.bytes(path).then(digestOf, () => null)));
  const ordered = Object.keys(sections)
    .sort()
    .map((name) => [name, sections[name]]);
  return digestOf(new TextEncoder().encode(JSON.stringify([ordered, contents])));
}
