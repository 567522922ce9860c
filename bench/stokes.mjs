// Stokes flow on subdomains: orders, interface iterations, the estimate, and the rate of adaptation.
import { isSelected, report } from './harness.mjs';
import { example, solved } from './support/cases.mjs';

const smooth = example('stokes-smooth');
const corner = example('stokes-corner');
const DOUBLINGS = [1, 2, 4, 8];

async function section(title, measure) {
  if (!isSelected(title)) return;
  console.log(title);
  await measure();
}

const grid = (x0, y0, x1, y1, cells) => ({
  box: [
    [x0, y0],
    [x1, y1],
  ],
  cells,
});
const halves = (left, right) => ({ subdomains: [grid(0, 0, 0.5, 1, left), grid(0.5, 0, 1, 1, right)] });
const board = (n, cells) => ({
  subdomains: Array.from({ length: n * n }, (_, k) => {
    const [i, j] = [k % n, Math.floor(k / n)];
    return grid(i / n, j / n, (i + 1) / n, (j + 1) / n, (i + j) % 2 ? cells : 1.5 * cells);
  }),
});

for (const degree of [1, 2]) {
  await section(`orders: P${degree}`, async () => {
    const found = [];
    for (const n of DOUBLINGS) {
      const { solution, estimate } = await solved({ ...smooth, domain: halves(8 * n, 13 * n) }, undefined, { degree });
      const single = await solved({ ...smooth, domain: grid(0, 0, 1, 1, [16 * n, 8 * n]) }, undefined, { degree });
      const { errors, outputs } = solution;
      console.log(` cells ${8 * n} and ${13 * n}`);
      for (const [norm, order] of Object.entries({ H1: degree, L2: degree + 1 })) {
        report(`${norm} error`, errors[norm]);
        if (n > 1) report('  order', Math.log2(found.at(-1).errors[norm] / errors[norm]), { atLeast: order - 0.05 });
        report('  over that of one mesh', errors[norm] / single.solution.errors[norm], { atMost: 1.5 });
      }
      report('density error', errors.density);
      report('estimate over error', estimate.total / errors.H1, { atLeast: 0.5, atMost: 2 });
      report('iterations', outputs.interfaceIterations, {
        atMost: found[0] && 1.5 * found[0].outputs.interfaceIterations,
      });
      found.push(solution);
    }
  });
}

const lid = { alpha: 0, gamma: 0, source: 0, force: [0, 0], boundary: [{ on: 'all', value: ['y^2', 0] }] };
for (const [title, domainAt, problem] of [
  ['sizes 1:5', (n) => halves([4 * n, 8 * n], [20 * n, 40 * n]), {}],
  ['incompressible', (n) => halves(8 * n, 13 * n), lid],
  ['alpha 1e6', (n) => halves(8 * n, 13 * n), { ...lid, alpha: 1e6 }],
  ['viscosities 1:1000', (n) => halves(8 * n, 13 * n), { ...lid, mu: { 1: 1, 2: 1000 } }],
  ['3 by 3 subdomains', (n) => board(3, 4 * n), lid],
  ['more subdomains', (n) => board(2 * n, 4), lid],
]) {
  await section(`iterations: ${title}`, async () => {
    const counts = [];
    for (const n of DOUBLINGS) {
      const { solution } = await solved({ ...smooth, domain: domainAt(n) }, undefined, {
        ...problem,
        exact: undefined,
      });
      counts.push(solution.outputs.interfaceIterations);
    }
    report('over three doublings', counts.join(', '));
  });
}

const rateOf = (first, last) =>
  Math.log(first.solution.errors.H1 / last.solution.errors.H1) /
  Math.log(last.mesh.vertexCount / first.mesh.vertexCount);

async function series(runs, atLeast) {
  const found = [];
  for (const run of runs) {
    const { mesh, solution, estimate } = (found[found.length] = await run());
    report(`H1 error at ${mesh.vertexCount} vertices`, solution.errors.H1);
    report('  estimate over error', estimate.total / solution.errors.H1);
  }
  report('rate', rateOf(found[0], found.at(-1)), { atLeast });
}

const finer = (n) => ({ subdomains: corner.domain.subdomains.map((part) => ({ ...part, cells: n * part.cells })) });
await section('corner: uniform', () => series([4, 8, 16].map((n) => () => solved({ ...corner, domain: finer(n) }))));
await section('corner: adapted P1', () =>
  series(
    [1000, 4000, 16000].map((vertices) => () => solved(corner, { vertices })),
    0.49,
  ),
);
await section('corner: adapted P2', () =>
  series(
    [1000, 4000].map((vertices) => () => solved(corner, { vertices }, { degree: 2 })),
    0.98,
  ),
);
