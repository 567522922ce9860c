// Compiles assembly/ to WebAssembly, and embeds it in TypeScript modules. Does nothing while the sources are unchanged.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const TABLES = 'assembly/common/tables.ts';
const MODULES = [
  { folder: 'assembly/dense', target: 'src/numerics/linalg/kernels', shared: [] },
  { folder: 'assembly/ordering', target: 'src/numerics/linalg/ordering', shared: [TABLES] },
  {
    folder: 'assembly/plane',
    target: 'src/numerics/remesh/plane/kernels',
    shared: [TABLES, 'src/numerics/remesh/thresholds.ts', 'src/numerics/remesh/plane/layout.ts'],
  },
];

async function compile(folder) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort=';
  let binary;
  const { error, stderr } = await asc.main(
    [`${folder}/index.ts`, '--baseDir', fromRoot(''), '--outFile', 'kernels.wasm', ...flags.split(' ')],
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`${folder} does not compile:\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

for (const { folder, target, shared } of MODULES) {
  const sources = readdirSync(fromRoot(folder)).map((name) => `${folder}/${name}`);
  const hash = createHash('sha256').update(readFileSync(fileURLToPath(import.meta.url)));
  for (const path of [...sources.sort(), ...shared]) hash.update(readFileSync(fromRoot(path)));
  const heading = `// Compiled from ${folder}/ (${hash.digest('hex')}) by scripts/generate/kernels.mjs.\n`;
  const path = fromRoot(`${target}.generated.ts`);
  if (!existsSync(path) || !readFileSync(path, 'utf8').startsWith(heading))
    writeFileSync(path, `${heading}export const kernelsBase64: string = '${await compile(folder)}';\n`);
}
