// Builds dist/: first the generated sources (scripts/generate/), then the library and the command line.
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'rolldown';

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
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function bundle(input, inlined, platform, output) {
  const external = Object.keys({ ...dependencies, ...peerDependencies })
    .filter((name) => !inlined.includes(name))
    .map((name) => new RegExp(`^${name}(/|$)`));
  return build({
    input,
    external: [/^node:/, ...external],
    platform,
    // Under Node's conditions RxJS is CommonJS, from which nothing unused can be dropped.
    resolve: { mainFields: ['module', 'main'], alias: { rxjs: resolve('node_modules/rxjs/dist/esm/index.js') } },
    output: { dir: 'dist', format: 'esm', ...output },
  });
}

function licenseOf(name) {
  const path = filesIn(join('node_modules', name)).find((file) => /^license/i.test(basename(file)));
  return `${name}\n\n${readFileSync(path, 'utf8')}`;
}

for (const path of filesIn('dist')) if (path.endsWith('.js')) rmSync(path);
await Promise.all([
  bundle(entries, inLibrary, 'neutral', {
    chunkFileNames: 'chunk-[name]-[hash].js',
    // Apart from the decoders of files, which a user's bundler cannot drop from a chunk that it needs.
    codeSplitting: { groups: [{ name: 'core', test: /src[\\/](numerics|operators|streams)[\\/]/ }] },
  }),
  bundle({ cli: 'src/cli/main.ts' }, inCommand, 'node', { chunkFileNames: 'cli-[name]-[hash].js', comments: false }),
]);
chmodSync('dist/cli.js', 0o755);
writeFileSync('dist/BUNDLED-LICENSES.txt', inCommand.map(licenseOf).join('\n\n'));
