import type { Estimated, Snapshot, Solved } from './snapshot.js';
import { stage, type Stage } from './stage.js';

/** The errors on one mesh: the solution's true `errors`, and `estimate` where there is one. */
export interface Level {
  readonly cells: number;
  readonly errors: Readonly<Record<string, number>>;
}

declare module './snapshot.js' {
  interface Memory {
    /** What `fitRates` has measured, oldest first. */
    readonly levels?: readonly Level[];
  }
}

/** Orders p in error ∝ hᵖ, by norm, where h is cells^(−1/dimension). In the plane, p = 1 is the rate N^−1/2. */
export type Orders = Readonly<Record<string, number>>;

/** A snapshot with the orders of convergence so far. */
export interface Rated extends Snapshot {
  /** A norm is left out until two meshes of different sizes have had an error above 0 in it. */
  readonly rates: {
    /** Between the last two meshes. */
    readonly latest: Orders;
    /** By least squares over all meshes so far. */
    readonly fitted: Orders;
  };
}

/** Options of `fitRates`. */
export interface FitRatesOptions {
  /** Meshes with fewer vertices are left out. Default 0. */
  readonly minVertices?: number;
}

const REMEMBERED = 100;

function ordersOf(levels: readonly Level[], dimension: number): Orders {
  const orders = Object.keys(levels.at(-1)?.errors ?? {}).flatMap((norm) => {
    const points = levels
      .filter(({ errors }) => errors[norm] > 0)
      .map(({ cells, errors }) => [-Math.log(cells) / dimension, Math.log(errors[norm])]);
    if (points.every(([x]) => x === points[0][0])) return [];
    const centre = points.reduce((sum, [x]) => sum + x, 0) / points.length;
    const moment = (axis: number): number => points.reduce((sum, point) => sum + (point[0] - centre) * point[axis], 0);
    return [[norm, moment(1) / moment(0)] as const];
  });
  return Object.fromEntries(orders);
}

/**
 * Fits the orders at which the errors fall, in any loop. It belongs in `assess`, so that its memory is carried on.
 *
 * @example pipe(solve(problem), estimate(residual(problem)), fitRates({ minVertices: 1000 }), checkConvergence(goal))
 */
export function fitRates({ minVertices = 0 }: FitRatesOptions = {}): Stage<Solved, Pick<Rated, 'rates' | 'memory'>> {
  return stage(({ mesh, solution, estimate, memory }: Solved & Partial<Estimated>) => {
    const level = {
      cells: mesh.cellCount,
      errors: { ...solution.errors, ...(estimate && { estimate: estimate.total }) },
    };
    const levels = [...(memory.levels ?? []), ...(mesh.vertexCount >= minVertices ? [level] : [])].slice(-REMEMBERED);
    const rates = { latest: ordersOf(levels.slice(-2), mesh.dimension), fitted: ordersOf(levels, mesh.dimension) };
    return { rates, memory: { ...memory, levels } };
  });
}
