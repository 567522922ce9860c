// Compiles assembly/ to WebAssembly, and embeds it in a TypeScript module. Does nothing while the sources are unchanged.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const target = fromRoot('src/numerics/linalg/kernels.generated.ts');

const hash = createHash('sha256').update(readFileSync(fileURLToPath(import.meta.url)));
for (const name of readdirSync(fromRoot('assembly')).sort()) hash.update(readFileSync(fromRoot(`assembly/${name}`)));
const heading = `// Compiled from assembly/ (${hash.digest('hex')}) by scripts/generate/kernels.mjs.\n`;

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort=';
  let binary;
  const { error, stderr } = await asc.main(
    ['index.ts', '--baseDir', fromRoot('assembly'), '--outFile', 'kernels.wasm', ...flags.split(' ')],
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

if (!existsSync(target) || !readFileSync(target, 'utf8').startsWith(heading)) {
  writeFileSync(target, `${heading}export const kernelsBase64: string = '${await compile()}';\n`);
}
