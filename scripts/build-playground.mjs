// Builds dist/playground.html: one static file with the viewer, the solver's worker and the example cases.
// Run scripts/build.mjs first.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { bundleForPage } from './bundle-for-page.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const FIRST = 'front.yaml';

const examples = readdirSync('examples/cases')
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => {
    const text = readFileSync(`examples/cases/${name}`, 'utf8');
    const { title = name.replace('.yaml', ''), domain } = parse(text);
    return { name, title, text, needsFile: 'mesh' in domain || 'poly' in domain };
  })
  .filter(({ needsFile }) => !needsFile)
  .sort((a, b) => Number(b.name === FIRST) - Number(a.name === FIRST) || a.title.localeCompare(b.title, 'en'));

const [page, worker] = await Promise.all(['main', 'worker'].map((name) => bundleForPage(`playground/${name}.ts`)));
const policy =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:";

writeFileSync(
  'dist/playground.html',
  `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>rxfem playground</title>
<link rel="icon" href="data:,">
<style>${readFileSync('playground/style.css', 'utf8')}</style>
<body>
<noscript>The playground needs JavaScript.</noscript>
<script type="application/json" id="examples">${JSON.stringify(examples).replaceAll('<', '\\u003c')}</script>
<script type="text/plain" id="worker">${worker}</script>
<script>${page}</script>
</body>
</html>
`,
);
