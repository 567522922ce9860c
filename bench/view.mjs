// What the report costs a run, and how it answers in a browser at 500,000 triangles.
import { statSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { lastValueFrom, tap } from 'rxjs';
import { openCase, unwrap } from '../dist/index.js';
import { reporter } from '../dist/view.js';
import { browserPath, launch, settled } from '../test/support/browser.mjs';
import { isSelected, report, scratch, timeRxfem } from './harness.mjs';

const corner = (vertices) => ({
  domain: {
    polygon: [
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1, -1],
      [0, -1],
    ],
    size: 0.25,
  },
  problem: {
    kind: 'elliptic',
    boundary: [{ on: 'all', value: 'hypot(x, y)^(2/3) * sin(2/3*atan2(-x - y, y - x) + pi/2)' }],
  },
  adapt: { vertices },
});

const cpuSeconds = ({ user, system } = process.cpuUsage()) => (user + system) / 1e6;

if (isSelected('cost of the report, 147,000 vertices')) {
  console.log('cost of the report, 147,000 vertices');
  const recorder = reporter();
  const start = cpuSeconds();
  await lastValueFrom(
    unwrap(await openCase(corner(147_000)))
      .run({ onMetric: recorder.onMetric })
      .pipe(tap(recorder)),
  );
  const ran = cpuSeconds();
  writeFileSync(scratch('report.html'), recorder.toHtml());
  report('CPU time of the report ÷ that of the loop', (cpuSeconds() - ran) / (ran - start));
}

/** The CPU time of the page's main thread while `act` runs and is drawn: in all, and the longest without a pause. */
async function watch(page, name, act) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['toplevel', '__metadata'] });
  await act();
  await settled(page);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const main = new Set(traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid));
  const tasks = traceEvents
    .filter(({ tid, name }) => main.has(tid) && name.endsWith('::RunTask'))
    .map(({ tdur = 0 }) => tdur / 1e6);
  report(
    `${name}: CPU seconds`,
    tasks.reduce((a, b) => a + b),
  );
  report(`${name}: longest task`, Math.max(...tasks));
}

if (isSelected('report in a browser, 500,000 triangles')) {
  console.log('report in a browser, 500,000 triangles');
  if (browserPath) {
    writeFileSync(scratch('case.json'), JSON.stringify(corner(252_000)));
    timeRxfem(['run', scratch('case.json'), '--out', scratch('out')]);
    report('megabytes', statSync(scratch('out/report.html')).size / 1e6);
    const browser = await launch();
    const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
    await watch(page, 'opening', () => page.goto(pathToFileURL(scratch('out/report.html')).href));
    await watch(page, 'zoom', () => page.getByLabel('Zoom in').click());
    await watch(page, 'drag in 30 steps', async () => {
      await page.mouse.move(500, 400);
      await page.mouse.down();
      await page.mouse.move(650, 500, { steps: 30 });
      await page.mouse.up();
    });
    await watch(page, 'first iteration', () => page.getByLabel('Iteration').press('Home'));
    await watch(page, 'last iteration', () => page.getByLabel('Iteration').press('End'));
    await browser.close();
  } else console.log('  chromium is not installed: skipped');
}
