import { either as E } from 'fp-ts';
import { cachedBy, type Indices, type Reals } from '../arrays.js';
import { attempt } from '../failure.js';
import { patternOf } from '../fem/pattern.js';
import type { NodalSpace } from '../fem/space.js';
import type { ShapedMesh } from '../geometry/fit.js';
import { directSolver } from '../linalg/direct.js';
import { dot } from '../linalg/vectors.js';
import type { EquationSolving } from '../problems/elliptic/solve.js';
import type { Freedom } from './freedom.js';
import { gradientAt } from './gradient.js';
import { searchLine, type LineSearch } from './line-search.js';
import { barrier, movedAboveFloors, type Floors } from './quality-floor.js';
import { Slivers } from './slivers.js';
import type { Variational } from './variational.js';

/** A mesh with its solution. */
export interface Position {
  readonly mesh: ShapedMesh;
  readonly space: NodalSpace;
  readonly weights: Reals;
  readonly energy: number;
}

export interface Move extends Position {
  readonly shifts: Reals;
  readonly length: number;
}

const solvingCache = new WeakMap<Indices, EquationSolving>();

/** Orders the matrix once for each topology. It goes by the graph alone, so a resumed run orders it the same way. */
function solvingOn(space: NodalSpace): EquationSolving {
  const pattern = patternOf(space);
  const analysis = directSolver.analyze({ pattern, kind: 'positive-definite' });
  return { pattern, solver: { analyze: () => analysis } };
}

export function solvedOn(variational: Variational, mesh: ShapedMesh, guess: Reals): Position {
  const space = variational.spaceOn(mesh);
  let solving = cachedBy(solvingCache, mesh.cells, () => solvingOn(space));
  if (solving.pattern?.size !== space.nodeCount) solvingCache.set(mesh.cells, (solving = solvingOn(space)));
  const { weights, outputs } = variational.solve(space, { ...solving, guess });
  return { mesh, space, weights, energy: outputs.energy };
}

/** What a step lowers, around one position: the energy, plus that of the slivers, plus the barrier. */
export class Landscape {
  /** Projected on what the vertices can follow. */
  readonly gradient: Reals;
  private readonly slivers: Slivers;

  constructor(
    private readonly variational: Variational,
    private readonly here: Position,
    readonly freedom: Freedom,
    private readonly floors: Floors,
    private readonly barrierWeight: number,
  ) {
    const found = gradientAt(variational, here.space, here.weights);
    this.slivers = new Slivers(freedom, found);
    this.gradient = this.completed(here, found.gradient);
  }

  private barrier({ mesh }: Position, gradient?: Float64Array): number {
    return this.barrierWeight > 0 ? barrier(mesh, this.floors, this.barrierWeight, gradient) : 0;
  }

  private completed(position: Position, gradient: Float64Array): Reals {
    this.slivers.energy(position.mesh, gradient);
    this.barrier(position, gradient);
    return this.freedom.project(gradient);
  }

  /** The best move found along a direction, among those that lower the energy both with and without the slivers. */
  descend(direction: Reals, first: number, method: LineSearch, flatness: number): Move | undefined {
    const { variational, here, freedom, slivers } = this;
    const slope = dot(this.gradient, direction);
    // Gains below this could be round-off, and another solve of the same mesh might not show them.
    const noise = 1e-12 * Math.abs(here.energy);
    if (!(slope * first < -noise)) return undefined;
    const [lacking, held] = [slivers.energy(here.mesh), this.barrier(here)];
    let best: { move: Move; value: number } | undefined;
    let latest: Move | undefined;
    const valueAt = (length: number): number => {
      const shifts = direction.map((entry) => length * entry);
      const solved = attempt(() => solvedOn(variational, movedAboveFloors(freedom, this.floors, shifts), here.weights));
      if (E.isLeft(solved)) return Infinity;
      const move = (latest = { ...solved.right, shifts, length });
      const change = move.energy - here.energy;
      const trueChange = change + slivers.energy(move.mesh) - lacking;
      const value = trueChange + this.barrier(move) - held;
      if (Math.max(change, trueChange) < -noise && value < (best?.value ?? 0)) best = { move, value };
      return value;
    };
    const latestSlope = (): number => {
      if (!latest) return slope;
      const { gradient } = gradientAt(variational, latest.space, latest.weights);
      return dot(this.completed(latest, gradient), latest.shifts) / latest.length;
    };
    searchLine(method, { slope, valueAt, latestSlope }, first, flatness);
    return best?.move;
  }
}
