// Bundles the viewer, and embeds its text in a module, from which reports and `rxfem view` take it.
import { writeFileSync } from 'node:fs';
import { bundleForPage } from '../bundle-for-page.mjs';

const script = await bundleForPage('src/view/page/main.ts');
writeFileSync('src/view/page.generated.js', `export const pageScript = ${JSON.stringify(script)};\n`);
