import type { Reals } from '../../arrays.js';
import type { Batch } from '../../fem/batch.js';
import { samplerOf, type Coefficient, type Sampler } from '../../fem/coefficient.js';
import type { ScalarForm } from '../../fem/scalar-form.js';
import type { Mesh } from '../../mesh/mesh.js';
import { definitionsOf, equationOn, type EllipticEquation, type EllipticOptions } from '../elliptic/equation.js';
import { densityOf, type Density, type DensityValues, type Functional } from './density.js';

/** The functional ∫F(x, y, z, u, ux, uy, uz), and how to minimize it. */
export interface MinimizationOptions extends Pick<
  EllipticOptions,
  'boundary' | 'exact' | 'define' | 'degree' | 'quadrature' | 'solver'
> {
  readonly functional: Functional;
  /** Where Newton's method starts on the first mesh. Default: the harmonic function with the prescribed values. */
  readonly initial?: Coefficient;
  /** The largest residual at a node, as a share of the largest flux through a cell. Default 1e-9. */
  readonly tolerance?: number;
  /** Of Newton's method, on each mesh. Default 200. */
  readonly maxSteps?: number;
}

/** A minimization problem on one mesh. */
export interface MinimizationEquation extends Pick<EllipticEquation, 'space' | 'conditions' | 'exact' | 'quadrature'> {
  readonly density: Density;
  readonly initial?: Sampler;
  /** Laplace's equation with the same prescribed values. */
  readonly harmonic: EllipticEquation;
}

/** Binds the options to a mesh. Throws if they are wrong or do not fit it. */
export function minimizationOn(mesh: Mesh, options: MinimizationOptions): MinimizationEquation {
  const { functional, initial, boundary, degree, quadrature: given } = options;
  const definitions = definitionsOf(options);
  const laplace = equationOn(mesh, { boundary, degree, exact: options.exact, quadrature: given }, definitions);
  const { space, conditions, exact } = laplace;
  const density = densityOf(mesh, functional, definitions);
  const constantInCells = density.ofGradient && space.basis.degree === 1;
  return {
    space,
    conditions,
    exact,
    density,
    quadrature: { ...laplace.quadrature, cells: given ?? (constantInCells ? 1 : 2 * space.basis.degree + 2) },
    initial: initial === undefined ? undefined : samplerOf(mesh, initial, { key: 'initial', definitions }),
    harmonic: { ...laplace, conditions: conditions.filter(({ kind }) => kind === 'value') },
  };
}

/**
 * The second variation as the matrix, and minus the first as the vector. It changes `values`.
 * Where D_FF is infinite or undefined, as for |∇u|^1.5 on a flat cell, it is left out.
 */
export function variationForm(
  { count }: Batch,
  { gradient, hessian }: DensityValues,
): ScalarForm & {
  readonly diffusion: readonly Float64Array[];
  readonly reaction: Float64Array;
} {
  for (const entry of gradient) for (let p = 0; p < count; p++) entry[p] = -entry[p];
  for (const entry of hessian) {
    for (let p = 0; p < count; p++) if (!Number.isFinite(entry[p])) for (const other of hessian) other[p] = 0;
  }
  const [source, ...flux] = gradient;
  const rows = flux.map((_, axis) => hessian.slice(((axis + 1) * (axis + 2)) / 2, ((axis + 2) * (axis + 3)) / 2));
  const mixed: Reals[] = rows.map((row) => row[0]);
  const coupled = mixed.some((entry) => entry.subarray(0, count).some((value) => value !== 0));
  return {
    source,
    flux,
    reaction: hessian[0],
    diffusion: rows.flatMap((row) => row.slice(1)),
    ...(coupled ? { convection: mixed, drift: mixed } : {}),
  };
}
