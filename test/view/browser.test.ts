import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { box, unwrap } from 'rxfem';
import { reporter } from 'rxfem/view';
import { bundleForPage } from '../../scripts/bundle-for-page.mjs';
import { browserPath, launch, settled } from '../support/browser.mjs';
import { jsonLines, node, root, rxfem, scratchFolder } from '../support/commands.js';
import { caseOf, decodePng, NASTY, served } from './support.js';

if (!browserPath) console.warn('The browser tests are skipped: install chromium, or set CHROMIUM to its path.');

describe.skipIf(!browserPath)('in a browser', () => {
  let browser;
  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser?.close());

  /** A page that fails the test if it logs an error, runs a user's text, or asks for anything from elsewhere. */
  async function open(address) {
    const url = address.startsWith('http') ? address : pathToFileURL(address).href;
    const page = await browser.newPage({ viewport: { width: 1200, height: 520 } });
    page.setDefaultTimeout(100_000);
    const faults = [];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error));
    page.on(
      'request',
      (request) => request.url().startsWith(url) || request.url().startsWith('blob:') || faults.push(request.url()),
    );
    onTestFinished(async () => {
      if (await page.evaluate(() => 'hacked' in globalThis || document.querySelector('img') !== null))
        faults.push('markup');
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    await settled(page);
    return page;
  }

  const pictureOf = (page) => page.evaluate(() => document.querySelector('canvas').toDataURL());
  const figure = async (page, name) =>
    Number((await page.locator(`dt:text-is("${name}") + dd`).textContent()).replaceAll(',', ''));
  const status = (page, wanted) => page.waitForSelector(`.rxfem[data-status=${wanted}]`);
  const control = (page, label) => page.getByLabel(label, { exact: true });

  /** Expects each action to give a picture that has not been seen yet. */
  async function eachRedraws(page, actions) {
    const seen = new Set([await pictureOf(page)]);
    for (const act of actions) {
      await act();
      await settled(page);
      const picture = await pictureOf(page);
      expect(seen.has(picture), String(act)).toBe(false);
      seen.add(picture);
    }
  }

  async function runAndOpen(text, ...command) {
    const folder = scratchFolder({ 'case.json': text });
    const { stdout } = rxfem(folder, ...(command.length > 0 ? command : ['run', 'case.json']), '--json', '--out', '.');
    return { lines: jsonLines(stdout), page: await open(join(folder, 'report.html')) };
  }

  it('a report shows each iteration, answers its controls, and saves pictures', async () => {
    const { lines, page } = await runAndOpen(caseOf({ title: NASTY }));
    expect([await page.title(), await page.locator('h1').textContent()]).toEqual([NASTY, NASTY]);
    expect(await figure(page, 'vertices')).toBe(lines.at(-1).vertices);
    expect(await page.locator('aside').innerText()).toMatch(
      /optimal slope −1\/2.*mean ratio in the metric.*length in the metric/s,
    );
    expect(parseFloat(await page.getByText('from 1/√2').textContent())).toBeGreaterThan(85);

    await page.locator('canvas').hover();
    const [, value, x, y] = (await page.locator('.rxfem-probe').textContent())
      .match(/u = (.*) at \((.*), (.*)\)/)
      .map(Number);
    expect([value, x, y]).toEqual([1, 0.5, 0.5].map((wanted) => expect.closeTo(wanted, 1)));

    await eachRedraws(page, [
      () => control(page, 'Contours').check(),
      () => control(page, 'Streamlines').check(),
      () => control(page, 'Ellipses').check(),
      () => control(page, 'Edges').uncheck(),
      () => control(page, 'Zoom in').click(),
      () => page.locator('canvas').press('ArrowLeft'),
      () => page.locator('canvas').dispatchEvent('wheel', { deltaY: 300 }),
      () => control(page, 'Color by').selectOption('indicator'),
      () => control(page, 'Iteration').fill('0'),
    ]);
    expect(await figure(page, 'vertices')).toBe(25);
    const [saved] = await Promise.all([page.waitForEvent('download'), page.getByText('PNG').click()]);
    expect(decodePng(readFileSync(await saved.path())).share(([red, , blue]) => red !== blue)).toBeGreaterThan(0.2);
  });

  it("an airfoil's report shows its skin and its polar", async () => {
    const { lines, page } = await runAndOpen(
      '',
      'airfoil',
      'naca0012',
      '--mach',
      '0.3',
      '--alpha',
      '0:2:2',
      '--vertices',
      '400',
    );
    expect(await control(page, 'Color by').inputValue()).toBe('mach');
    expect(await figure(page, 'lift')).toBeCloseTo(lines.at(-1).outputs.lift, 5);
    expect(await page.locator('aside').innerText()).toMatch(/angle of attack.*Pressure coefficient.*Mach number/s);
    await eachRedraws(page, [() => control(page, 'Show the whole mesh').click()]);
  });

  it('a run that misses its goal says so in its report', async () => {
    const { page } = await runAndOpen(caseOf({ adapt: { error: 1e-9, iterations: 1 } }));
    expect(await page.getByRole('alert').textContent()).toMatch(/^Did not converge.*above the tolerance/);
  });

  it("a program's report of a volume can be turned and cut, and its names stay text", async () => {
    const mesh = { ...unwrap(box([0, 0, 0], [1, 1, 1], { cells: 3 })), regionNames: { 1: NASTY } };
    const fields = [
      { name: NASTY, degree: 0, components: 1, values: new Float64Array(mesh.cellCount).map((_, i) => i) },
    ];
    const report = reporter();
    report.next({ mesh, fields, notes: [NASTY] });
    const page = await open(join(scratchFolder({ 'a.html': report.toHtml() }), 'a.html'));
    expect([await control(page, 'Color by').inputValue(), await page.locator('.rxfem-note').textContent()]).toEqual([
      NASTY,
      NASTY,
    ]);
    await eachRedraws(page, [
      () => control(page, 'Cut across').selectOption('z'),
      () => control(page, 'Cut at').fill('0.8'),
      () => control(page, 'Flip').check(),
      () => control(page, 'Whole cells').check(),
      () => control(page, 'Color by').selectOption('region'),
      () => page.locator('canvas').dragTo(page.locator('.rxfem-legend')),
    ]);
  });

  it('the live view follows a case, and runs it again when it is saved', async () => {
    const folder = scratchFolder({ 'case.json': caseOf() });
    const page = await open((await served(folder, 'view', 'case.json')).url);
    await status(page, 'done');
    await settled(page);
    expect(Math.abs((await figure(page, 'vertices')) / 120 - 1)).toBeLessThanOrEqual(0.05);
    writeFileSync(join(folder, 'case.json'), caseOf({ adapt: { vertics: 3 } }));
    await status(page, 'failed');
    expect(await page.getByRole('alert').textContent()).toMatch(/case.json, line 1.*vertices/);
    writeFileSync(join(folder, 'case.json'), caseOf({ adapt: undefined }));
    await status(page, 'done');
    await settled(page);
    expect(await figure(page, 'vertices')).toBe(25);
  });

  it("the viewer observes a loop in a user's page", async () => {
    const from = (entry) => JSON.stringify(join(root, 'dist', entry));
    const folder = scratchFolder({
      'main.js': `import { openCase, unwrap } from ${from('index.js')};
        import { viewer } from ${from('view.js')};
        globalThis.view = viewer(document.body, { title: 'Mine', contours: true });
        openCase(${caseOf()}).then((opened) => unwrap(opened).run().subscribe(view));`,
    });
    const script = await bundleForPage(join(folder, 'main.js'));
    writeFileSync(join(folder, 'a.html'), `<!doctype html><meta charset="utf-8"><body><script>${script}</script>`);
    const page = await open(join(folder, 'a.html'));
    await status(page, 'done');
    await settled(page);
    expect(await control(page, 'Contours').isChecked()).toBe(true);
    await eachRedraws(page, [() => control(page, 'Iteration').fill('0')]);
    await page.evaluate(() => globalThis.view.remove());
    expect(await page.locator('.rxfem').count()).toBe(0);
  });

  it('the playground runs from a file, cancels at an edit, and marks a mistake at its line', async () => {
    expect(node(root, 'scripts/build-playground.mjs').status).toBe(0);
    const page = await open(join(root, 'dist/playground.html'));
    const edit = (problem, adapt) =>
      control(page, 'Case file').fill(
        `domain: { box: [[0, 0], [1, 1]], cells: 4 }\nproblem:\n  kind: elliptic\n  reaction: 1\n  ${problem}\n${adapt}`,
      );

    await edit('source: x', 'title: Endless\nadapt: { vertices: 3000000 }');
    await page.waitForSelector('h1:text-is("Endless")');
    const cancelled = once(page.workers().at(-1), 'close');
    await edit('source: sin(x', '');
    await cancelled;
    await status(page, 'failed');
    expect(await page.locator('.wrong').textContent()).toBe('  source: sin(x');
    expect(await page.locator('.wrong').getAttribute('data-mistake')).toContain('problem.source');

    await edit('source: 2', '');
    await status(page, 'done');
    await settled(page);
    expect([await figure(page, 'vertices'), await figure(page, 'max'), await page.locator('.wrong').count()]).toEqual([
      25, 2, 0,
    ]);

    await control(page, 'Example').selectOption('corner.yaml');
    await page.waitForSelector('h1:text-is("Re-entrant corner")');
    expect(await control(page, 'Case file').inputValue()).toBe(
      readFileSync(join(root, 'examples/cases/corner.yaml'), 'utf8'),
    );
  });
});
