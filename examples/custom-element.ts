// An element of your own: P1 times exp(−x/δ), for solutions that die away from a wall as fast as that.
import { of } from 'rxjs';
import { box, convergenceStudy, elliptic, lagrange, snapshot, unwrap, type Element } from 'rxfem';

const RATE = 20;

const decaying: Element = {
  degree: 1,
  nodeValue: (x) => Math.exp(-RATE * x),
  evaluate(points, values, gradients) {
    lagrange(1).evaluate(points, values, gradients);
    const [xs] = points.position;
    for (let p = 0; p < points.count; p++) {
      const factor = Math.exp(-RATE * xs[p]);
      for (let at = 3 * p; at < 3 * p + 3; at++) {
        gradients[2 * at] = factor * (gradients[2 * at] - RATE * values[at]);
        gradients[2 * at + 1] *= factor;
        values[at] *= factor;
      }
    }
  },
};

const mesh = unwrap(box([0, 0], [1, 1], { cells: 4 }));

for (const [name, element] of Object.entries({ P1: lagrange(1), decaying })) {
  const problem = elliptic({
    element,
    define: { u: `exp(-${RATE}*x) * cos(y)` },
    reaction: RATE ** 2 - 1,
    boundary: [{ on: 'all', value: 'u' }],
    exact: 'u',
    quadrature: 10,
  });
  of(snapshot(mesh))
    .pipe(convergenceStudy(problem, { levels: 3 }))
    .subscribe((s) => console.log(name, s.mesh.vertexCount, s.solution.errors?.H1, s.rates.latest.H1 ?? ''));
}
