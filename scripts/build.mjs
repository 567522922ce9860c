// Builds dist/: first the generated sources (scripts/generate/), then the library and the command line.
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildCommand } from './build-command.mjs';
import { bundle } from './bundle.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);

for (const generator of filesIn('scripts/generate').sort()) await import(pathToFileURL(generator).href);

const entries = {
  index: 'src/index.ts',
  node: 'src/node/index.ts',
  view: 'src/view/index.ts',
  properties: 'properties/index.ts',
  ...Object.fromEntries(filesIn('src/node/entries').map((path) => [basename(path, '.ts'), path])),
};

// Node takes up to 0.1 s to load each of these from its many files; bundled, only the parts in use remain.
const inLibrary = ['fp-ts', 'io-ts', 'yaml'];
// The library shares RxJS with its users' programs. The command line has no such users, and a bundle of its own.
const inCommand = [...inLibrary, 'rxjs', 'tslib', 'commander', 'flatbush', 'flatqueue', 'robust-predicates', 'jsep'];

function licenseOf(name) {
  const path = filesIn(join('node_modules', name)).find((file) => /^license/i.test(basename(file)));
  return `${name}\n\n${readFileSync(path, 'utf8')}`;
}

for (const path of filesIn('dist')) if (path.endsWith('.js')) rmSync(path);
await bundle({
  input: entries,
  inlined: inLibrary,
  platform: 'neutral',
  output: {
    dir: 'dist',
    chunkFileNames: 'chunk-[name]-[hash].js',
    // Apart from the decoders of files, which a user's bundler cannot drop from a chunk that it needs.
    codeSplitting: { groups: [{ name: 'core', test: /src[\\/](numerics|operators|streams)[\\/]/ }] },
  },
});
await buildCommand(inCommand);
writeFileSync('dist/BUNDLED-LICENSES.txt', inCommand.map(licenseOf).join('\n\n'));
