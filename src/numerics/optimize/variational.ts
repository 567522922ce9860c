import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { pointArrays, type Batch } from '../fem/batch.js';
import type { Sampler } from '../fem/coefficient.js';
import { spaceOf, type NodalSpace } from '../fem/space.js';
import type { Mesh } from '../mesh/mesh.js';
import { equationOn, type EllipticEquation } from '../problems/elliptic/equation.js';
import type { EllipticProblem } from '../problems/elliptic.js';
import { solveEquation, type EquationSolving } from '../problems/elliptic/solve.js';
import type { MinimizationProblem } from '../problems/minimization.js';
import type { Density } from '../problems/minimization/density.js';
import { minimizationOn } from '../problems/minimization/equation.js';
import { minimize } from '../problems/minimization/minimize.js';
import type { Problem } from '../problems/problem.js';
import type { ScalarSolution } from '../problems/scalar-solution.js';

/** A problem whose solution minimizes an energy. */
export type VariationalProblem = EllipticProblem | MinimizationProblem;

export const isVariational = (problem: Problem): problem is VariationalProblem =>
  'kind' in problem && (problem.kind === 'elliptic' || problem.kind === 'minimization');

/** The energy's integrand F(x, u, ∇u) at the points of a batch. */
interface Integrand {
  readonly value: Reals;
  /** ∂F/∂∇u, by axis. */
  readonly flux: readonly Reals[];
  /** ∂F/∂x at fixed u and ∇u, by axis. */
  readonly slope: readonly Reals[];
}

/** A variational problem on all plane meshes with the regions and facets of one. */
export interface Variational extends Pick<EllipticEquation, 'conditions' | 'quadrature'> {
  spaceOn(mesh: Mesh): NodalSpace;
  /** `solution` is as `sample` writes it. The result lasts until the next call. */
  integrand(batch: Batch, solution: readonly Reals[]): Integrand;
  solve(space: NodalSpace, options: EquationSolving): ScalarSolution;
}

/** F = ½∇u·K∇u + ½cu² − fu */
function ellipticIntegrand({ conductivity, reaction, source }: EllipticEquation): Variational['integrand'] {
  const [value, slopeX, slopeY, fluxX, fluxY, factor] = pointArrays(6);
  const result = { value, flux: [fluxX, fluxY], slope: [slopeX, slopeY] };
  const add = (batch: Batch, coefficient: Sampler, scale: number, first: Reals, second: Reals): void => {
    if (coefficient.zero) return;
    const [at, dx, dy] = coefficient.uniform ? [coefficient.at(batch)] : coefficient.withGradient(batch);
    for (let p = 0; p < batch.count; p++) value[p] += at[p] * (factor[p] = scale * first[p] * second[p]);
    if (coefficient.uniform) return;
    for (let p = 0; p < batch.count; p++) {
      slopeX[p] += dx[p] * factor[p];
      slopeY[p] += dy[p] * factor[p];
    }
  };
  const ones = pointArrays(1)[0].fill(1);
  const [first, mixed, last = first] = conductivity.entries;
  return (batch, [u, ux, uy]) => {
    for (const sum of [value, slopeX, slopeY]) sum.fill(0);
    add(batch, first, 0.5, ux, ux);
    if (mixed) add(batch, mixed, 1, ux, uy);
    add(batch, last, 0.5, uy, uy);
    add(batch, reaction, 0.5, u, u);
    add(batch, source, -1, u, ones);
    const [xx, xy, yy = xx] = conductivity.at(batch);
    for (let p = 0; p < batch.count; p++) {
      fluxX[p] = xx[p] * ux[p] + (mixed ? xy[p] * uy[p] : 0);
      fluxY[p] = yy[p] * uy[p] + (mixed ? xy[p] * ux[p] : 0);
    }
    return result;
  };
}

function minimizationIntegrand(density: Density): Variational['integrand'] {
  const [slopeX, slopeY, shifted] = pointArrays(3);
  // A formula has exact slopes; a functional given as functions does not come with its derivatives in x and y.
  const differences = (batch: Batch, solution: readonly Reals[]): readonly Reals[] =>
    [slopeX, slopeY].map((slope, axis) => {
      const { region, count } = batch;
      const position = batch.position.map((own, k) => (k === axis ? shifted : own));
      slope.fill(0);
      for (const share of [1e-4, -1e-4]) {
        for (let p = 0; p < count; p++) shifted[p] = batch.position[axis][p] + share * batch.heightAt(p);
        const { value } = density.at({ region, count, position }, solution);
        for (let p = 0; p < count; p++) slope[p] += value[p] / (2 * share * batch.heightAt(p));
      }
      return slope;
    });
  return (batch, solution) => {
    const slope = density.slopes?.(batch, solution) ?? differences(batch, solution);
    const { value, gradient } = density.at(batch, solution);
    return { value, flux: gradient.slice(1), slope };
  };
}

export function checkMovable(mesh: Mesh): void {
  if (mesh.spaceDimension !== 2)
    throw invalidInput('nodes can be moved in plane meshes only; remesh tetrahedra and surfaces');
}

/** Binds a problem to a mesh. Throws if it has no energy, or the mesh is not plane. */
export function variationalOn(mesh: Mesh, problem: Problem): Variational {
  checkMovable(mesh);
  if (!isVariational(problem))
    throw invalidInput('moving nodes needs an elliptic or a minimization problem, which has an energy');
  if (problem.kind === 'minimization') {
    const equation = minimizationOn(mesh, problem.options);
    if (!equation.density.hasValue) throw invalidInput('moving nodes needs its `value`', { key: 'functional' });
    return {
      ...equation,
      spaceOn: (moved) => spaceOf(moved, equation.space.basis),
      integrand: minimizationIntegrand(equation.density),
      solve: (space, options) => minimize({ ...equation, space }, { ...problem.options, ...options }),
    };
  }
  const equation = equationOn(mesh, problem.options);
  if (equation.convection)
    throw invalidInput('a problem with convection has no energy to lower by moving nodes', { key: 'convection' });
  if (equation.space.basis.nodeValue)
    throw invalidInput('moving nodes needs an element whose weights are its values', { key: 'element' });
  return {
    ...equation,
    spaceOn: (moved) => spaceOf(moved, equation.space.basis),
    integrand: ellipticIntegrand(equation),
    solve: (space, options) => solveEquation({ ...equation, space }, options),
  };
}
