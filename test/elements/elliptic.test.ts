import { describe, expect, it } from 'vitest';
import { axisymmetric, createMesh, elliptic, iterativeSolver, minimization, unwrap } from 'rxfem';
import { cube, disc, halves, near, refusal, solved, square, studied, within } from './support.js';

const refused = (options, mesh = square(2)) => refusal(elliptic(options).solve(mesh));

describe('conditions and coefficients', () => {
  it.each([
    ['square', square(3)],
    ['cube', cube(2)],
  ])('meet a linear solution on the %s, with its energy', (_, mesh) => {
    // u = 1 + 2x: k u′ = 6 = −4(3 − 4.5) on the right. ½a(u, u) = 6 + 18, and ℓ(u) = 4·4.5·3.
    const boundary = [
      { on: 'left', value: 1 },
      { on: 'right', robin: 4, ambient: 4.5 },
    ];
    const { errors, outputs, unknowns } = solved(mesh, { conductivity: 3, boundary, exact: '1 + 2*x' });
    expect(errors.H1).toBeLessThan(1e-12);
    expect(outputs).toEqual({ min: 1, max: expect.closeTo(3, 12), energy: expect.closeTo(24 - 54, 10) });
    expect(unknowns).toBe(mesh.dimension === 2 ? 12 : 18);
  });

  it('differ by region, named or not', () => {
    const boundary = [
      { on: 'left', value: 0 },
      { on: 'right', flux: 10 },
    ];
    const exact = { near: '10*x', far: (x) => 5 + 2 * (x - 0.5) };
    expect(solved(halves(), { conductivity: { far: 5, all: 1 }, boundary, exact }).errors.H1).toBeLessThan(1e-9);
  });

  it.each([
    ['a value', { value: 0.5 }],
    ['a source', { flux: 2 }],
    ['an exchange', { robin: 4, ambient: 1 }],
  ])('put %s on an inner line', (_, condition) => {
    const boundary = [
      { on: ['left', 'right'], value: 0 },
      { on: 'seam', ...condition },
    ];
    expect(solved(halves(), { boundary, exact: 'min(x, 1 - x)' }).errors.H1).toBeLessThan(1e-12);
  });

  it('leave inner lines and named sides out of "all"', () => {
    const boundary = [
      { on: 'right', flux: 1 },
      { on: 'all', value: 'if(x < 0.999 && y > 0.001 && y < 0.999 && x > 0.001, 99, x)' },
    ];
    expect(solved(halves(), { boundary, exact: 'x' }).errors.H1).toBeLessThan(1e-12);
  });

  it('add a flux and an exchange on one side', () => {
    const boundary = [
      { on: 'left', value: 0 },
      { on: 'right', flux: 3 },
      { on: 'right', robin: 2 },
    ];
    near(solved(square(2), { boundary }).outputs.max, 1, 1e-12);
  });

  it.each([
    [
      { boundary: [{ on: 'lid', value: 0 }] },
      /boundary.0.on: .*no label "lid".*left \(1\), right \(2\), bottom \(3\), top \(4\)/,
    ],
    [
      {
        boundary: [
          { on: 'top', value: 0 },
          { on: 4, flux: 1 },
        ],
      },
      /boundary.1.on: "top" already has a condition/,
    ],
    [{ boundary: [{ on: 'top', value: 0, flux: 1 }] }, /boundary.0: .*exactly one/],
    [{ boundary: [{ on: 'top', robin: -1 }] }, /boundary.0.robin: it is -1/],
    [{ boundary: [{ on: 'left', value: '1/x' }] }, /boundary.0.value: it is Infinity at \(0, /],
    [{ conductivity: 'x - 0.5' }, /conductivity: it is -.*positive/],
    [{ conductivity: { steel: 1 } }, /conductivity.steel: .*no region "steel"/],
    [
      {
        conductivity: [
          [1, 2],
          [2, 1],
        ],
      },
      /not positive definite/,
    ],
    [
      {
        conductivity: [
          [2, 1],
          [0, 2],
        ],
      },
      /not symmetric/,
    ],
    [{ convection: [1, 0, 0] }, /convection: .*needs 2 entries/],
    [{ source: 'sqrt(x - 0.5)' }, /source: it is NaN at/],
    [{ source: () => undefined }, /source: it is NaN at/],
    [{ reaction: 1, exact: 'log(x - 0.5)' }, /exact: it is NaN at/],
    [{ define: { a: 'b' } }, /define.a/],
    [{ degree: 3 }, /degree: it must be 1 or 2/],
  ])('refuse %j', (options, message) => expect(refused(options)).toMatch(message));

  it('name a region that has no value', () =>
    expect(refused({ source: { near: 1 } }, halves())).toMatch(/source: region "far"/));
});

describe('with fluxes alone', () => {
  it('the solution has zero mean', () => {
    const { errors, notes } = solved(square(4), {
      degree: 2,
      source: -2,
      boundary: [{ on: 'right', flux: 2 }],
      exact: 'x^2 - 1/3',
    });
    expect(errors.L2).toBeLessThan(1e-12);
    expect(notes.join()).toMatch(/mean of zero/);
  });

  it('data are accepted that balance only on the true circle, or only with exact integrals', () => {
    const round = { source: 1, boundary: [{ on: 'all', flux: -0.5 }], exact: '1/8 - (x^2 + y^2)/4' };
    expect(solved({ ...disc(0.3), geometry: undefined }, round).errors.L2).toBeLessThan(0.01);
    expect(solved(square(7), { source: '(x < 0.3) - 0.3' }).outputs.max).toBeCloseTo(0.0595, 2);
  });

  it('the balance follows the flow', () => {
    const options = {
      convection: [1, 0],
      source: 1,
      boundary: [
        { on: 'left', flux: -1 },
        { on: 'right', flux: 1 },
      ],
    };
    expect(solved(square(4), { ...options, exact: 'x - 1/2' }).errors.L2).toBeLessThan(1e-12);
  });

  it('an imbalance is refused, even of a thousandth', () => {
    expect(refused({ source: 1 })).toMatch(/no steady solution: sources and fluxes add up to 1,/);
    expect(refused({ source: 1, boundary: [{ on: 'top', flux: -0.999 }] })).toMatch(/add up to 0.001,/);
    expect(refused({ source: 1, reaction: '0*x', boundary: [{ on: 'top', robin: 0 }] })).toMatch(/add up to 1,/);
  });

  it('each connected part is judged alone', () => {
    const { mesh } = unwrap(
      createMesh({ coordinates: [0, 0, 1, 0, 0, 1, 5, 0, 6, 0, 5, 1], cells: [0, 1, 2, 3, 4, 5], regions: [1, 2] }),
    );
    const reaction = { 1: 1, 2: 0 };
    expect([...solved(mesh, { reaction, source: { 1: 7, 2: 0 } }).weights]).toEqual(
      [7, 7, 7, 0, 0, 0].map((u) => expect.closeTo(u, 12)),
    );
    expect(refused({ reaction, source: 1 }, mesh)).toMatch(/on the part of the mesh at \(5, 0\).*add up to 0.5,/);
  });
});

describe('a level that little holds', () => {
  const through = [
    { on: 'left', value: 0 },
    { on: 'right', flux: 1 },
  ];
  it.each([
    ['a reaction', elliptic({ reaction: 1e-12, source: 1 }), 1e12],
    ['a negative one', elliptic({ reaction: -1e-12, source: -1 }), 1e12],
    ['one in a flow', elliptic({ reaction: 1e-11, source: 1, convection: [1, 0], degree: 2 }), 1e11],
    ['one around an axis', axisymmetric({ mode: 0, reaction: 1e-11, source: 1 }), 1e11],
    ['a Robin side', elliptic({ source: 1, boundary: [{ on: 'left', robin: 1e-12 }] }), 1e12],
    ['an insulator', elliptic({ conductivity: '1e-12 + (x > 0.5)', boundary: through }), 0.5e12],
    ['a functional', minimization({ functional: '(ux^2 + uy^2 + 1e-11*u^2)/2 - u' }), 1e11],
  ])('is right with %s', (_, problem, level) => near(unwrap(problem.solve(square(10))).outputs.max, level, 1e-8));

  it('has the energy −f²/2c', () =>
    near(solved(square(10), { reaction: 1e-12, source: 1 }).outputs.energy, -0.5e12, 1e-8));

  it('is right or refused, however little that is', () => {
    for (let reaction = 1e-11; reaction > 1e-16; reaction /= 1.5) {
      const result = elliptic({ reaction, source: 1 }).solve(square(8));
      if ('right' in result) near(result.right.outputs.max, 1 / reaction, 1e-4);
      else expect(refusal(result)).toMatch(/reaction/);
    }
  });
});

it('an unknown stabilization is refused', () =>
  expect(refused({ stabilization: 'SUPG' })).toMatch(/stabilization: must be one of supg, none/));

describe('orders of convergence', () => {
  const u = 'sin(2*x) * exp(y)';
  const smooth = (dimension) => ({
    define: { wave: dimension === 3 ? 'cos(z)' : 1, u: `${u} * wave` },
    // With k = 1 + x, −∇·(k∇u) = −kΔu − ∂u/∂x.
    conductivity: '1 + x',
    reaction: 'y',
    source: `((1 + x) * ${dimension + 1} + y) * u - 2*cos(2*x) * exp(y) * wave`,
    boundary: [
      { on: 'all', value: 'u' },
      { on: 'top', robin: 'x', ambient: '(1 + 2*x) / x * u' },
      { on: 'bottom', flux: '-(1 + x) * u' },
    ],
    exact: 'u',
  });

  it.each([
    [1, 2],
    [2, 2],
    [1, 3],
    [2, 3],
  ])('are optimal for P%i in %iD', async (degree, dimension) => {
    const mesh = dimension === 2 ? square(4) : cube(degree === 1 ? 4 : 2);
    const { rates } = await studied(mesh, elliptic({ ...smooth(dimension), degree }), {
      levels: dimension === 2 ? 3 : 2,
    });
    within(rates.latest.H1, degree - 0.12, degree + 0.1);
    within(rates.latest.L2, degree + 0.85, degree + 1.15);
  });

  it('are 3 in L2 for P2 on a disc, since its cells are curved', async () => {
    const options = { degree: 2, define: { r2: 'x^2 + y^2' }, source: '16*r2', exact: '1 - r2^2' };
    for (const condition of [{ value: 0 }, { robin: 2, ambient: -2 }]) {
      const { rates } = await studied(disc(0.5), elliptic({ ...options, boundary: [{ on: 'all', ...condition }] }), {
        levels: 3,
      });
      within(rates.latest.L2, 2.9, 3.5);
    }
    const straight = [0.2, 0.1].map((size) =>
      solved({ ...disc(size), geometry: undefined }, { ...options, boundary: [{ on: 'all', value: 0 }] }),
    );
    expect(Math.log2(straight[0].errors.L2 / straight[1].errors.L2)).toBeLessThan(2.3);
  });

  it('hold for a turned, anisotropic conductivity and a negative reaction', async () => {
    // K:∇²u = (−4·3 + 2)u + 2·∂²u/∂x∂y.
    const options = {
      define: { u },
      conductivity: [
        [3, 1],
        [1, 2],
      ],
      reaction: -60,
      source: '-50*u - 4*cos(2*x)*exp(y)',
    };
    const { rates } = await studied(
      square(8),
      elliptic({ ...options, boundary: [{ on: 'all', value: 'u' }], exact: 'u' }),
      { levels: 3 },
    );
    within(rates.latest.L2, 1.85, 2.2);
  });
});

it.each([elliptic, axisymmetric])('an iterative solve starts from the previous solution', (kind) => {
  const problem = kind({
    source: 'y',
    boundary: [{ on: 'all', value: 0 }],
    solver: iterativeSolver({ preconditioner: 'diagonal' }),
  });
  const [coarse, fine] = [square(12), square(16)];
  const firstResidual = (previous) => {
    const residuals = [];
    unwrap(problem.solve(fine, { previous, onProgress: ({ residual }) => residuals.push(residual) }));
    return residuals[0];
  };
  expect(firstResidual({ mesh: coarse, solution: unwrap(problem.solve(coarse)) })).toBeLessThan(firstResidual() / 2);
});

it('a conductivity that jumps inside cells gets a note, and a smooth one none', () => {
  const notesOf = (conductivity) => solved(square(), { conductivity, reaction: 1 }).notes.join();
  expect(notesOf('1 + 9*(x > 0.3)')).toMatch(/make the materials regions/);
  expect(notesOf('exp(4*x)')).toBe('');
});
