// Writes the generated pages under docs/ from the built package. With --check, fails if any is out of date.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { apiReference } from './reference/api.mjs';
import { caseKeys } from './reference/case-keys.mjs';

const rxfem = (...args) => execFileSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });

function commandFlags() {
  const names = [
    ...rxfem('--help')
      .split('Commands:')[1]
      .matchAll(/^ {2}(\w+)/gm),
  ].map(([, name]) => name);
  const sections = names
    .filter((name) => name !== 'help')
    .map((name) => `## ${name}\n\n\`\`\`text\n${rxfem(name, '--help')}\`\`\`\n`);
  return `# Flags\n\nThe help of every [command](commands.md). \`npm run reference\` writes this page.\n\n${sections.join('\n')}`;
}

const pages = {
  'docs/api.md': apiReference(),
  'docs/case-keys.md': caseKeys(JSON.parse(rxfem('schema'))),
  'docs/flags.md': commandFlags(),
};
for (const [path, text] of Object.entries(pages)) {
  if (!process.argv.includes('--check')) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== text) {
    console.error(`${path} is out of date: run "npm run reference", and review the change to the public interface`);
    process.exitCode = 1;
  }
}
