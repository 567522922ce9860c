// Builds dist/: first the generated sources (scripts/generate/), then one bundle with shared chunks.
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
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
  cli: 'src/cli/main.ts',
  ...Object.fromEntries(filesIn('src/node/entries').map((path) => [basename(path, '.ts'), path])),
};

// Node takes up to 0.1 s to load each of these from its many files; bundled, only the parts in use remain.
const inlined = ['fp-ts', 'io-ts', 'yaml'];
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const external = Object.keys({ ...dependencies, ...peerDependencies })
  .filter((name) => !inlined.includes(name))
  .map((name) => new RegExp(`^${name}(/|$)`));

for (const path of filesIn('dist')) if (path.endsWith('.js')) rmSync(path);
await build({
  input: Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path))),
  external: [/^node:/, ...external],
  platform: 'neutral',
  resolve: { mainFields: ['module', 'main'] },
  output: { dir: 'dist', format: 'esm', chunkFileNames: 'chunk-[name]-[hash].js' },
});
chmodSync('dist/cli.js', 0o755);
const notices = inlined.map((name) => `${name}\n\n${readFileSync(join('node_modules', name, 'LICENSE'), 'utf8')}`);
writeFileSync('dist/BUNDLED-LICENSES.txt', notices.join('\n\n'));
