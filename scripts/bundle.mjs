// What the library's and the command line's bundles share.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import { stableSpreads } from './stable-spreads.mjs';

/** Bundles the project's code with the `inlined` packages; the other dependencies stay imports. */
export function bundle({ inlined, plugins = [], ...options }) {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const external = Object.keys({ ...dependencies, ...peerDependencies })
    .filter((name) => !inlined.includes(name))
    .map((name) => new RegExp(`^${name}(/|$)`));
  return build({
    ...options,
    plugins: [...plugins, stableSpreads],
    external: [/^node:/, ...external],
    // Under Node's conditions RxJS is CommonJS, from which nothing unused can be dropped.
    resolve: { mainFields: ['module', 'main'], alias: { rxjs: resolve('node_modules/rxjs/dist/esm/index.js') } },
  });
}
