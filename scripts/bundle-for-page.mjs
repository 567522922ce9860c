import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';

/** The licenses of the packages that left code in a bundle. */
function noticesOf({ modules }) {
  const folders = Object.entries(modules)
    .filter(([, { renderedLength }]) => renderedLength > 0)
    .flatMap(([id]) => id.replaceAll('\\', '/').match(/^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return [...new Set(folders)].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.split('node_modules/').at(-1)}\n${readFileSync(join(folder, name), 'utf8')}`),
  );
}

/** A module and all that it imports, as the text of one script that can stand inside a `<script>` element. */
export async function bundleForPage(input) {
  const {
    output: [chunk],
  } = await build({
    input,
    platform: 'browser',
    write: false,
    output: { format: 'iife', minify: true, codeSplitting: false },
  });
  const notices = noticesOf(chunk).join('\n').replaceAll('*/', '* /');
  return `${chunk.code}\n/* This script includes:\n\n${notices}*/`.replace(/<(?=\/script|!--)/gi, '\\x3c');
}
