import { filter, lastValueFrom, of, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  adaptFlow,
  airfoil,
  box,
  generate,
  outline,
  polar,
  potentialFlow,
  snapshot,
  unwrap,
  validate,
} from '../../src/index.js';
import { karmanTrefftz } from '../../bench/support/karman-trefftz.mjs';

const around = (shape, options?) => unwrap(airfoil(shape, options)).mesh;
const naca0012 = around('naca0012');
const solved = (options, mesh = naca0012, context?) => unwrap(potentialFlow(options).solve(mesh, context));

async function adapted(options, mesh = naca0012) {
  const last = await lastValueFrom(of(snapshot(mesh)).pipe(adaptFlow({ vertices: 2000, iterations: 4, ...options })));
  unwrap(validate(last.mesh));
  return { ...last, ...last.solution.outputs };
}

const withHoles = (holes, size) =>
  unwrap(
    generate(unwrap(outline({ boundary: { circle: { center: [0, 0], radius: 40 }, label: 'far' }, holes })), { size }),
  );

describe('incompressible flow', () => {
  it('has the lift and the surface speed of a Kármán–Trefftz profile, and knows its error', async () => {
    const exact = karmanTrefftz({ alpha: 3 });
    const flow = await adapted(
      { mach: 0, alpha: 3, vertices: undefined, iterations: undefined },
      around(exact.points(120)),
    );
    expect(Math.abs(flow.lift / exact.lift - 1)).toBeLessThan(0.002);
    expect(Math.abs(flow.pressureLift / exact.lift - 1)).toBeLessThan(0.004);
    expect(Math.abs(flow.drag)).toBeLessThan(0.002);
    expect(flow.liftError / Math.abs(flow.lift - exact.lift)).toBeGreaterThan(1);
    expect(flow.liftError / Math.abs(flow.lift - exact.lift)).toBeLessThan(3);
    const [{ x, y, velocity }] = flow.solution.skins;
    for (let i = 0; i < x.length; i += 5) {
      if (x[i] > 0.999) continue;
      const away = ({ at }) => (at[0] - x[i]) ** 2 + (at[1] - y[i]) ** 2;
      const nearest = exact.surface.reduce((a, b) => (away(a) < away(b) ? a : b));
      expect(Math.abs(Math.abs(velocity[i]) - nearest.speed)).toBeLessThan(0.03);
    }
    // The moment of the exact pressure about the quarter chord.
    const moment = exact.surface.slice(1).reduce((sum, { at: [bx, by], speed }, i) => {
      const [ax, ay] = exact.surface[i].at;
      return sum - (1 - speed ** 2) * ((bx - 0.25) * (bx - ax) + by * (by - ay));
    }, 0);
    expect(Math.abs(flow.moment - moment)).toBeLessThan(0.002);
  });

  it('meets the Kutta condition at a wedge of 90°', async () => {
    const exact = karmanTrefftz({ wedge: 90, alpha: 3 });
    const flow = await adapted({ mach: 0, alpha: 3 }, around(exact.points(120)));
    expect(Math.abs(flow.lift / exact.lift - 1)).toBeLessThan(0.01);
  });

  it('doubles its speed on a cylinder, which gets no circulation', async () => {
    const mesh = withHoles([{ circle: { center: [0, 0], radius: 1 } }], '0.3 * hypot(x, y)');
    const flow = await adapted({ mach: 0, alpha: 20, vertices: 10_000 }, mesh);
    expect(Math.abs(flow.minPressureCoefficient + 3)).toBeLessThan(0.015);
    expect(flow.lift).toBe(0);
    expect(flow.notes.join()).toMatch(/no sharp trailing edge/);
  });

  it('gives each of two airfoils its circulation', async () => {
    const exact = karmanTrefftz({ y0: 0, alpha: 4 });
    const holes = [-5, 5].map((height) => ({ spline: exact.points(60).map(([x, y]) => [x - 0.5, y + height]) }));
    const mesh = withHoles(holes, '0.03 + 0.4 * hypot(x, abs(y) - 5)');
    const flow = await adapted({ mach: 0, alpha: 4, chord: 1, vertices: 3000 }, mesh);
    // Ten chords apart, what each adds to the other's speed cancels in the sum.
    expect(Math.abs(flow.lift / (2 * exact.lift) - 1)).toBeLessThan(0.01);
    expect(flow.solution.skins).toHaveLength(2);
  });
});

// References: full-potential solutions on conformally mapped grids, with the lift extrapolated.
describe('NACA 0012', () => {
  it.each([
    [0.4, 0, 0, 0.4875],
    [0.63, 2, 0.334, 0.987],
  ])('at Mach %d and %d° has the lift %d', async (mach, alpha, lift, maxMach) => {
    const flow = await adapted({ mach, alpha, vertices: 4000, iterations: undefined });
    expect(Math.abs(flow.lift - lift)).toBeLessThan(1e-3);
    expect(Math.abs(flow.maxMach / maxMach - 1)).toBeLessThan(0.015);
    expect(flow.newtonSteps).toBeLessThanOrEqual(3);
  });

  it('has a sharp compression shock and no expansion shock at Mach 0.75 and 1°', async () => {
    const flow = await adapted({ mach: 0.75, alpha: 1, vertices: 3000 });
    const [{ x, mach, leadingEdge }] = flow.solution.skins;
    const upper = Array.from(x.slice(0, leadingEdge), (at, i) => [at, mach[i]]).reverse();
    const firstAt = (from, test) => upper.find(([at, value]) => at > from && test(value))[0];
    const [sonic, fast] = [firstAt(0, (value) => value > 1), firstAt(0, (value) => value > 1.15)];
    const [before, after] = [firstAt(0.3, (value) => value < 1.15), firstAt(0.3, (value) => value < 0.9)];
    expect(fast - sonic).toBeGreaterThan(0.03);
    expect(after - before).toBeLessThan(0.015);
    expect(flow.drag).toBeGreaterThan(0.002);
    expect(flow.notes).toEqual([]);
  });

  it('warns of a strong shock, and fails with a reason where there is no flow', () => {
    expect(solved({ mach: 0.75, alpha: 2.2 }).notes.join()).toMatch(/too strong/);
    expect(() => solved({ mach: 0.7, alpha: 25 })).toThrow(/lower mach or alpha/);
  });

  it('follows a shock that jumps to the trailing edge, in few steps', () => {
    const { outputs, skins } = solved(
      { mach: 0.8, alpha: 1.25 },
      around('naca0012', { size: '0.02 + 0.25 * hypot(max(abs(x - 0.5) - 0.5, 0), y)' }),
    );
    expect(skins[0].mach[skins[0].x.findIndex((x) => x < 0.9)]).toBeGreaterThan(1);
    expect(outputs.newtonSteps).toBeLessThan(50);
  });

  it('says when its solution is the unstable one of several', () => {
    // Near Mach 0.85 the model has three solutions at zero incidence; on the middle branch, lift falls as alpha rises.
    const falling = [0.8, 0.845, 0.85, 0.855].map((mach) => {
      const level = solved({ mach, alpha: 0 });
      const above = solved({ mach, alpha: 1e-4 }, naca0012, { previous: { mesh: naca0012, solution: level } });
      const falls = above.outputs.lift < level.outputs.lift;
      expect(/several solutions/.test(level.notes.join())).toBe(falls);
      return falls;
    });
    expect(new Set(falling).size).toBe(2);
  });

  it('warns of a wall that is too coarse', () => {
    expect(solved({ mach: 0.3, alpha: 2 }).notes).toEqual([]);
    const coarse = around('naca0012', { size: 20, maxTurn: 90, gradation: 3 });
    expect(solved({ mach: 0.3, alpha: 2 }, coarse).notes.join()).toMatch(/too few to trust/);
  });

  it('finds the same circulation by the secant method', () => {
    const [coupled, secant] = ['newton', 'secant'].map((kutta) => solved({ mach: 0.4, alpha: 5, kutta }).outputs);
    expect(secant.lift).toBeCloseTo(coupled.lift, 7);
    expect(coupled.newtonSteps).toBeLessThanOrEqual(5);
    expect(secant.secantSteps).toBeLessThanOrEqual(10);
  });

  it('counts the same steps with and without an observer', () => {
    const steps = [];
    const observed = solved({ mach: 0.5, alpha: 2 }, naca0012, { onProgress: (progress) => steps.push(progress) });
    expect(observed.outputs.newtonSteps).toBe(steps.filter(({ method }) => method === 'newton').length);
    expect(solved({ mach: 0.5, alpha: 2 }).outputs).toEqual(observed.outputs);
  });

  it('does not depend on the size of the far field', async () => {
    const flow = await adapted({ mach: 0.63, alpha: 2 }, around('naca0012', { farfield: 8 }));
    expect(Math.abs(flow.lift / 0.334 - 1)).toBeLessThan(0.01);
  });

  it('does not depend on units, place or direction', () => {
    const [c, s] = [1000 * Math.cos(0.5), 1000 * Math.sin(0.5)];
    const p = naca0012.coordinates;
    const coordinates = p.map((_, i) => (i % 2 ? s * p[i - 1] + c * p[i] - 7e4 : c * p[i] - s * p[i + 1] + 3e5));
    const moved = solved(
      { mach: 0.6, alpha: 2 + 90 / Math.PI },
      { ...naca0012, coordinates, geometry: undefined },
    ).outputs;
    const plain = solved({ mach: 0.6, alpha: 2 }).outputs;
    for (const name of ['lift', 'liftError', 'drag', 'moment', 'maxMach'])
      expect(moved[name]).toBeCloseTo(plain[name], 7);
  });

  it('gives a polar, each angle from the last, and goes on past one that fails', async () => {
    const points = [];
    const stream = of(snapshot(naca0012)).pipe(
      polar({ mach: 0.63, alphas: [-2, 40, 2], vertices: 800 }),
      filter(({ status }) => status === 'converged'),
      tap(({ solution }) => points.push(solution.outputs)),
    );
    await expect(lastValueFrom(stream)).rejects.toThrow(/^at alpha 40: /);
    expect(points.map(({ alpha }) => alpha)).toEqual([-2, 2]);
    for (const { alpha, lift } of points) expect(lift / alpha / 0.167).toBeCloseTo(1, 1);
  });
});

describe('refusals', () => {
  const blunt = () =>
    withHoles(
      [
        {
          polygon: [
            [-0.1, 0],
            [0, -0.1],
            [1, -0.01],
            [1, 0.01],
            [0, 0.1],
          ],
        },
      ],
      20,
    );
  it.each([
    [{ mach: 1 }, () => naca0012, /^mach: .*subsonic/],
    [{ mach: NaN }, () => naca0012, /^mach: /],
    [{ mach: 0.3, alpha: 120 }, () => naca0012, /^alpha: /],
    [{ mach: 0.3, wall: 'wing' }, () => naca0012, /^wall: .*its labels are wall \(1\), farfield/],
    [{ mach: 0.3, wall: 'farfield' }, () => naca0012, /^wall: .*label farfield does not fit/],
    [{ mach: 0.3 }, () => unwrap(box([0, 0], [1, 1])), /needs a body/],
    [{ mach: 0.3 }, () => unwrap(box([0, 0, 0], [1, 1, 1], { cells: 1 })), /plane mesh/],
    [{ mach: 0.3 }, blunt, /is blunt/],
    [{ mach: 0.3 }, () => ({ ...naca0012, coordinates: naca0012.coordinates.map((x) => -x) }), /points upstream/],
  ])('%j (%#)', (options, mesh, message) => expect(() => solved(options, mesh())).toThrow(message));
});
