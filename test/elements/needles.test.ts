import { describe, it } from 'vitest';
import { box, elliptic, unwrap } from 'rxfem';
import { effectivity, square, within } from './support.js';

const u = 'sin(5*x)';
const along = { source: `25*${u}`, boundary: [{ on: ['left', 'right'], value: u }], exact: u };

describe.each([1, 2])('for P%i, the estimate sees an error that varies only along the needles', (degree) => {
  it.each([
    ['of a 10 to 1 strip', box([0, 0], [1, 0.1])],
    ['of a 10,000 to 1 strip', box([0, 0], [1, 1e-4])],
    ['of a rod', box([0, 0, 0], [1, 0.01, 0.01], { cells: [6, 2, 2] })],
  ])('%s', (_, mesh) => {
    for (const norm of ['H1', 'L2', 'Linf'])
      within(effectivity(unwrap(mesh), elliptic({ ...along, degree }), norm), 1.05, 1.5);
  });

  it('that a conductivity makes of square cells', () =>
    within(effectivity(square(), elliptic({ ...along, degree, conductivity: [1, 1e4] })), 1.05, 1.5));
});
