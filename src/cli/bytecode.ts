// Loads the command line from bytecode that the build saved: to resolve, parse and compile its modules takes longer
// than many a command's work. Bytecode is not portable, so any other Node than the build's compiles the source.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

type Exports = Readonly<Record<string, unknown>>;

const requirePackage = createRequire(import.meta.url);
const folder = fileURLToPath(new URL('command/', import.meta.url));
const chunks = new Map<string, Exports>();

/** What a script cannot have by itself. scripts/build-command.mjs wraps each chunk in a function that takes these. */
const host = { url: import.meta.url, importModule: (url: string): Promise<unknown> => import(url) };

const load = (name: string): unknown => (name.startsWith('./') ? loadChunk(name) : requirePackage(name));

/** The exports of a script in `dist/command/`. */
export function loadChunk(name: string): Exports {
  const loaded = chunks.get(name);
  if (loaded) return loaded;
  const exports = {};
  chunks.set(name, exports);
  const filename = folder + name.slice('./'.length);
  const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(exports, load, host);
  return exports;
}
