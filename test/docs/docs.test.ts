import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { loadCase } from 'rxfem/node';
import { jsonLines, node, root, rxfem, scratchFolder } from '../support/commands.js';
import { typeErrors } from '../support/types.js';

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);
const textOf = (path) => readFileSync(join(root, path), 'utf8');
const pages = ['README.md', ...filesIn('docs', '.md')];
const blocks = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code], i) => [
      `${page}, block ${i + 1}`,
      code,
    ]),
  );

/** A user's folder: the built package is installed, and the examples are at hand. */
function project(files) {
  const folder = scratchFolder(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/rxfem'), 'junction');
  for (const path of ['examples', 'node_modules/rxjs', 'node_modules/fast-check', 'node_modules/fp-ts'])
    symlinkSync(join(root, path), join(folder, path), 'junction');
  return folder;
}

describe('programs', () => {
  it.each([...blocks('ts'), ...filesIn('examples', '.ts').map((path) => [path, textOf(path)])])(
    '%s runs',
    (_, code) => {
      const { status, stdout, stderr } = node(
        project({ 'main.mjs': ts.transpile(code, { module: 'esnext', target: 'es2023' }) }),
        'main.mjs',
      );
      expect(status, stderr).toBe(0);
      expect(stdout).not.toMatch(/NaN|undefined/);
    },
  );

  it('in the pages compile', () => {
    expect(typeErrors(Object.fromEntries(blocks('ts')))).toEqual([]);
  });
});

describe('cases', () => {
  const solves = async (path) =>
    expect((await firstValueFrom((await loadCase(path)).run())).estimate.total).toBeGreaterThanOrEqual(0);
  const whole = blocks('yaml').filter(([, text]) => /^domain:/m.test(text) && /^problem:/m.test(text));

  it.each(whole)('%s solves', (_, text) => solves(join(project({ 'case.yaml': text }), 'case.yaml')));
  it.each(filesIn('examples/cases', '.yaml'))('%s solves', (path) => solves(join(root, path)));

  it('from rxfem init converge, and are never overwritten', () => {
    const folder = scratchFolder();
    expect(rxfem(folder, 'init', 'plate').status).toBe(0);
    expect(jsonLines(rxfem(folder, 'run', 'plate.yaml', '--json').stdout).at(-1).status).toBe('converged');
    expect(rxfem(folder, 'init', 'plate.yaml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('exists already'),
    });
  });
});

it.each(pages)('the links of %s lead to files', (page) => {
  const targets = [
    ...textOf(page)
      .replace(/^```.*?^```/gms, '')
      .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
  ].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
