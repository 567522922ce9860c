import { assemble, type Term } from '../../fem/assemble.js';
import { hatGradients } from '../../fem/cell-gradients.js';
import { patternOf, slotOf } from '../../fem/pattern.js';
import type { NodalSpace } from '../../fem/space.js';
import { analyze } from '../../fem/system.js';
import type { Analysis, Factor, LinearSolver } from '../../linalg/solver.js';
import type { SparseMatrix, SparsePattern } from '../../linalg/sparse.js';
import { cellNeighbors } from '../../mesh/topology.js';
import type { Observed } from '../../progress.js';
import type { MassBalance } from './mass-balance.js';

/** Cells this fast get room in the pattern before they need it, so that a growing pocket seldom needs a new order. */
const NEARLY_BIASED = 0.8;

interface Stencil {
  /** Where the density is biased, a cell has three more nodes: the far vertices of its neighbors. */
  readonly space: NodalSpace;
  readonly pattern: SparsePattern;
  /** For each cell, whether those nodes are there. Elsewhere they repeat its first vertex. */
  readonly widened?: Readonly<Uint8Array>;
  analysis?: Analysis;
}

/** The derivative of the mass balance in the potential, on a pattern and an ordering that are kept between steps. */
export class Jacobian {
  private narrow?: Stencil;
  private wide?: Stencil;

  constructor(
    private readonly balance: MassBalance,
    private readonly options: Observed & { readonly solver?: LinearSolver },
  ) {}

  private leansOnNeighbors(cell: number): boolean {
    const { derivatives } = this.balance.densities;
    for (let at = 8 * cell + 2; at < 8 * cell + 8; at++) if (derivatives[at] !== 0) return true;
    return false;
  }

  private currentStencil(): Stencil {
    const { space, densities } = this.balance;
    const { wide } = this;
    if (!densities.biased) return (this.narrow ??= { space, pattern: patternOf(space) });
    const fits = wide?.widened?.every((widened, cell) => widened || !this.leansOnNeighbors(cell));
    return wide && fits ? wide : (this.wide = this.wideStencil());
  }

  private wideStencil(): Stencil {
    const { space, gas, velocities } = this.balance;
    const { cells, cellCount } = space.mesh;
    const neighbors = cellNeighbors(space.mesh);
    const fast = gas.squaredSpeedAt(Math.max(NEARLY_BIASED, (1 + gas.freeMach) / 2 - 0.05));
    const widened = new Uint8Array(cellCount);
    const cellNodes = new Int32Array(6 * cellCount);
    const sumOf = (cell: number): number => cells[3 * cell] + cells[3 * cell + 1] + cells[3 * cell + 2];
    for (let cell = 0; cell < cellCount; cell++) {
      const isFast = velocities[2 * cell] ** 2 + velocities[2 * cell + 1] ** 2 > fast;
      if (isFast || this.wide?.widened?.[cell] || this.leansOnNeighbors(cell)) widened[cell] = 1;
      for (let k = 0; k < 3; k++) {
        const neighbor = neighbors[3 * cell + k];
        cellNodes[6 * cell + k] = cells[3 * cell + k];
        cellNodes[6 * cell + 3 + k] =
          widened[cell] && neighbor >= 0 ? sumOf(neighbor) - sumOf(cell) + cells[3 * cell + k] : cells[3 * cell];
      }
    }
    const wide = { ...space, nodesPerCell: 6, cellNodes };
    return { space: wide, pattern: patternOf(wide), widened };
  }

  /** Row i of a cell is |K|·(ρ ∇wᵢ·∇wⱼ + (v·∇wᵢ) ∂ρ/∂φⱼ). */
  private termOn({ mesh, nodesPerCell: size, cellNodes }: NodalSpace): Term {
    const { velocities, densities } = this.balance;
    const { values, derivatives } = densities;
    const hats = hatGradients(mesh);
    const neighbors = cellNeighbors(mesh);
    const byNode = new Float64Array(size);
    const differentiateDensity = (cell: number): void => {
      byNode.fill(0);
      for (let k = -1, at = 8 * cell; k < size - 3; k++, at += 2) {
        if (derivatives[at] === 0 && derivatives[at + 1] === 0) continue;
        const other = k < 0 ? cell : neighbors[3 * cell + k];
        for (let j = 3 * other; j < 3 * other + 3; j++)
          byNode[cellNodes.indexOf(mesh.cells[j], size * cell) - size * cell] +=
            derivatives[at] * hats[2 * j] + derivatives[at + 1] * hats[2 * j + 1];
      }
    };
    return {
      quadrature: 0,
      integrate({ items, cells, weights }, { matrices }) {
        for (let item = 0; matrices && item < items; item++) {
          const cell = cells[item];
          differentiateDensity(cell);
          for (let i = 0, row = item * size * size; i < 3; i++, row += size) {
            const x = weights[item] * hats[6 * cell + 2 * i];
            const y = weights[item] * hats[6 * cell + 2 * i + 1];
            const carried = x * velocities[2 * cell] + y * velocities[2 * cell + 1];
            for (let j = 0; j < size; j++) matrices[row + j] = carried * byNode[j];
            for (let j = 0, at = 6 * cell; j < 3; j++, at += 2)
              matrices[row + j] += values[cell] * (x * hats[at] + y * hats[at + 1]);
          }
        }
      },
    };
  }

  /** At the balance's present linearization. It is singular: a constant added to the potential changes nothing. */
  matrix(): SparseMatrix & { readonly values: Float64Array } {
    const { space, pattern } = this.currentStencil();
    return { ...pattern, values: assemble(space, [this.termOn(space)], { pattern }).values };
  }

  /** Solves for right sides that add up to zero. A spring at a far vertex fixes the constant, and carries no load. */
  factor(): Factor {
    const stencil = this.currentStencil();
    const { values } = this.matrix();
    const { farVertex } = this.balance.domain;
    values[slotOf(stencil.pattern, farVertex, farVertex)] *= 2;
    const kind = stencil.widened ? 'unsymmetric' : 'positive-definite';
    stencil.analysis ??= analyze(stencil.space, stencil.pattern, { ...this.options, kind });
    return stencil.analysis.factor(values);
  }
}
