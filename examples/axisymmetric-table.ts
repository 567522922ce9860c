// The errors and orders of √y·P1 and P1 for u = y^α·x^β, on grids of 16 × 16 and 32 × 32.
import { lastValueFrom, of } from 'rxjs';
import { axisymmetric, box, convergenceStudy, snapshot, unwrap } from 'rxfem';

const mesh = unwrap(box([0, 0], [1, 1], { cells: 16 }));

async function measure(a: string, b: number, element: 'sqrt' | 'classical'): Promise<string[]> {
  const problem = axisymmetric({
    element,
    define: { a, b },
    source: 'y^a * ((1 - a^2) * x^b / y^2 - b*(b - 1) * x^(b - 2))',
    boundary: [
      { on: 'top', flux: 'a * x^b' },
      { on: 'left', flux: '-(b == 1) * y^a' },
      { on: 'right', flux: 'b * y^a' },
    ],
    exact: 'y^a * x^b',
  });
  const { solution, rates } = await lastValueFrom(of(snapshot(mesh)).pipe(convergenceStudy(problem, { levels: 2 })));
  return ['L2', 'H1', 'Linf'].map((norm) => {
    const error = solution.errors?.[norm] ?? 0;
    return error < 1e-11 ? 'exact' : `${error.toExponential(2)} (${rates.latest[norm].toFixed(2)})`;
  });
}

console.log('α | β | √y·P1: 0,a | 1,a | max | P1: 0,a | 1,a | max');
for (const a of ['1/4', '1/3', '1/2', '2/3', '1', '2'])
  for (const b of Number(a) >= 1 ? [2] : [0, 1, 2])
    console.log([a, b, ...(await measure(a, b, 'sqrt')), ...(await measure(a, b, 'classical'))].join(' | '));
