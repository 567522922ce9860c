// What adaptation achieves against exact solutions: rates, errors, and how close the estimates come.
import { lastValueFrom, of } from 'rxjs';
import { box, convergenceStudy, elliptic, generate, gradeMetric, isotropicMetric } from '../dist/index.js';
import { measureMetric, outline, remeshToMetric, snapshot, unwrap } from '../dist/index.js';
import { isSelected, report } from './harness.mjs';
import { example, interpolating, solved } from './support/cases.mjs';

const FRONTS = {
  f1: '10*x^3 + y^3 + atan2(0.001, sin(5*y) - 2*x)',
  f2: '10*y^3 + x^3 + atan2(0.01, sin(5*x) - 2*y)',
};

async function section(title, measure) {
  if (!isSelected(title)) return;
  console.log(title);
  await measure();
}

/** Fits error ∝ N^−rate over separate runs, one for each budget. */
const rateSection = (title, description, { norm, budgets, rate, problem }) =>
  section(`rate: ${title}`, async () => {
    const points = [];
    for (const vertices of budgets) {
      const { mesh, solution } = await solved(description, { vertices }, problem);
      report(`${norm} error at ${mesh.vertexCount} vertices`, solution.errors[norm]);
      points.push([Math.log(mesh.vertexCount), Math.log(solution.errors[norm])]);
    }
    const centre = points.reduce((sum, [x]) => sum + x, 0) / points.length;
    const moment = (axis) => points.reduce((sum, point) => sum + (point[0] - centre) * point[axis], 0);
    report('fitted rate', -moment(1) / moment(0), { atLeast: 0.98 * rate });
  });

const budgets = [2000, 6000, 20000];
const quadratic = { budgets: [1000, 3000, 10000], problem: { degree: 2 } };
await rateSection('corner, P1', example('corner'), { norm: 'H1', budgets, rate: 0.5 });
await rateSection('corner, P2', example('corner'), { norm: 'H1', rate: 1, ...quadratic });
await rateSection('front, P2', interpolating({ f2: FRONTS.f2 }), { norm: 'L2', rate: 1.5, ...quadratic });
await rateSection('checkerboard', example('checkerboard'), { norm: 'energy', budgets, rate: 0.5 });
for (const element of ['sqrt', 'classical'])
  await rateSection(`rough axis, ${element}`, example('rough-axis'), {
    norm: 'H1',
    budgets: [500, 2000, 8000],
    rate: 0.5,
    problem: { element },
  });

await section('order: curved P2 on a disc', async () => {
  const mesh = unwrap(
    generate(unwrap(outline({ boundary: { circle: { center: [0, 0], radius: 1 } } })), { size: 0.3 }),
  );
  // The boundary's value is 0, not the solution's formula, so straight cells would give order 2.
  const problem = elliptic({
    degree: 2,
    define: { s: 'x^2 + y^2' },
    source: '4*(1 + s) * exp(s)',
    boundary: [{ on: 'all', value: 0 }],
    exact: 'exp(1) - exp(s)',
  });
  const { rates } = await lastValueFrom(of(snapshot(mesh)).pipe(convergenceStudy(problem)));
  report('order in L2', rates.latest.L2, { atLeast: 2.94 });
});

for (const norm of ['Linf', 'L2'])
  await section(`two fronts, adapted in ${norm}`, async () => {
    const errorsOf = async (functions) =>
      (await solved(interpolating(functions), { norm, vertices: 30000 })).solution.errors;
    const both = await errorsOf(FRONTS);
    for (const [name, formula] of Object.entries(FRONTS)) {
      const alone = await errorsOf({ [name]: formula });
      for (const measured of new Set([norm, 'L2']))
        report(`${name}'s ${measured} error ÷ that on its own mesh`, both[`${name}.${measured}`] / alone[measured], {
          atMost: 3,
        });
    }
  });

/** The largest ratio of a triangle's longest side to its height over that side. */
function largestStretch({ cells, coordinates }) {
  let largest = 0;
  for (let at = 0; at < cells.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => coordinates.subarray(2 * cells[at + k]));
    const squared = (p, q) => (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2;
    const twiceArea = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    largest = Math.max(largest, Math.max(squared(a, b), squared(b, c), squared(c, a)) / twiceArea);
  }
  return largest;
}

await section('convection layer', async () => {
  const { mesh, solution } = await solved(example('convection-layer'), { vertices: 3000 });
  report('largest stretch', largestStretch(mesh), { atLeast: 100 });
  report('overshoot', Math.max(solution.outputs.max - 1, -solution.outputs.min), { atMost: 0.01 });
});

await section('rough axis: the cube root of y', async () => {
  const description = { ...example('rough-axis'), define: { u: 'cbrt(y)' } };
  const problem = { source: '8/9 * u / y^2', boundary: [{ on: 'top', flux: 'u/3' }] };
  const grid = { ...description, domain: { ...description.domain, cells: 44 } };
  const regular = (await solved(grid, { iterations: 0 }, problem)).solution.errors.H1;
  const adapted = (await solved(description, { vertices: 2000 }, problem)).solution.errors.H1;
  report('H1 error on a regular grid of 2,025 vertices', regular);
  report('that ÷ the error at 2,000 adapted vertices', regular / adapted, { atLeast: 10 });
});

await section('gradation: edges along a side, away from a size of 1e-4 at its end', () => {
  for (const ratio of [1.1, 1.3, 1.5, 2]) {
    let mesh = unwrap(box([0, 0], [1, 1], { cells: 8 }));
    const graded = () =>
      unwrap(gradeMetric(mesh, unwrap(isotropicMetric(mesh, (x, y) => (x + y === 0 ? 1e-4 : 1))), { ratio }));
    for (let pass = 0; pass < 8; pass++) ({ mesh } = unwrap(remeshToMetric(mesh, graded())));
    const xs = mesh.coordinates.filter((_, i, all) => i % 2 === 0 && all[i + 1] === 0).sort();
    const lengths = xs.slice(1).map((x, i) => x - xs[i]);
    const steps = lengths.slice(1).map((length, i) => Math.log(length / lengths[i]));
    const figures = [
      unwrap(measureMetric(mesh, graded())).variation,
      steps.reduce((a, b) => a + b) / steps.length,
      Math.max(...steps),
    ];
    const [alpha, mean, largest] = figures.map((figure) => figure.toFixed(3));
    console.log(`  ratio ${ratio}: α ${alpha}; ln β, mean ${mean} and largest ${largest}`);
  }
});

await section('options: L2 error × vertices on a front, at 10,000 vertices', async () => {
  for (const options of [{}, { gradation: 'off' }, { gradation: 1.5 }, { sizing: 'derivatives' }, { maxStretch: 1 }]) {
    const { mesh, solution } = await solved(interpolating({ f1: FRONTS.f1 }), { vertices: 10000, ...options });
    report(JSON.stringify(options), solution.errors.L2 * mesh.vertexCount);
  }
});

await section('estimate ÷ error, on the first mesh and at 1,000 vertices', async () => {
  const smooth = {
    // prettier-ignore
    domain: { box: [[0, 0], [1, 1]], cells: 8 },
    define: { u: 'sin(3*x) * exp(y)' },
    problem: { kind: 'elliptic', source: '8*u', boundary: [{ on: 'all', value: 'u' }], exact: 'u' },
  };
  for (const name of ['smooth', 'corner', 'checkerboard', 'convection-layer', 'rough-axis'])
    for (const degree of [1, 2]) {
      const ratios = [];
      for (const norm of ['H1', 'L2', 'Linf']) {
        const last = await solved(name === 'smooth' ? smooth : example(name), { norm, vertices: 1000 }, { degree });
        const both = [last.first, last].map(({ estimate, solution }) =>
          (estimate.total / solution.errors[norm]).toFixed(2),
        );
        ratios.push(`${norm} ${both.join(', ')}`);
      }
      console.log(`  ${name}, P${degree}: ${ratios.join('; ')}`);
    }
});
