// Builds the command line: dist/cli.js, and in dist/command/ the scripts that it loads, each with its bytecode.
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { bundle } from './bundle.mjs';

const FOLDER = 'dist/command';
const THIS_NODE = `${process.version}-${process.platform}-${process.arch}`;
const LAUNCHER_FLAGS =
  JSON.parse(readFileSync('src/cli/v8-flags.json', 'utf8'))[parseInt(process.versions.v8)]?.start ?? [];

/** A script can `import` nothing, so the launcher imports a user's module for it. */
const importsThroughHost = {
  name: 'imports-through-host',
  transform: {
    filter: { id: /recipe-module\.ts$/ },
    handler: (code) => code.replace('await import(', 'await launcher.importModule('),
  },
};

/** V8 compiles a function at its first call, unless told otherwise. Bytecode is valid under the flags it was saved with. */
function saveBytecode(paths) {
  for (const flag of [...LAUNCHER_FLAGS, '--no-lazy']) setFlagsFromString(flag);
  const scripts = paths.map((filename) => new Script(readFileSync(filename, 'utf8'), { filename }));
  setFlagsFromString('--lazy');
  scripts.forEach((script, i) => writeFileSync(`${paths[i]}.${THIS_NODE}.bytecode`, script.createCachedData()));
}

export async function buildCommand(inlined) {
  rmSync(FOLDER, { recursive: true, force: true });
  for (const input of [{ cli: 'src/cli/launch.ts' }, { 'command-thread': 'src/cli/launch-thread.ts' }])
    await bundle({ input, inlined, platform: 'node', output: { dir: 'dist' } });
  chmodSync('dist/cli.js', 0o755);
  const { output } = await bundle({
    input: { main: 'src/cli/main.ts', 'part-thread': 'src/node/entries/part-thread.ts' },
    inlined,
    platform: 'node',
    plugins: [importsThroughHost],
    transform: { define: { 'import.meta.url': 'launcher.url' } },
    output: {
      dir: FOLDER,
      format: 'cjs',
      exports: 'named',
      strict: true,
      dynamicImportInCjs: false,
      comments: false,
      postBanner: '(function (exports, require, launcher) {',
      postFooter: '})',
    },
  });
  saveBytecode(output.map(({ fileName }) => `${FOLDER}/${fileName}`));
}
