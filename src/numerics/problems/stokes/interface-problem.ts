// With u = K⁺(f − Cᵀλ) + Φc, the multiplier minimizes ½λᵀCK⁺Cᵀλ − dᵀλ + ½cᵀSc, where S = LLᵀ is the drag of the floating
// subdomains and Gᵀλ + Sc = Φᵀf their balance of forces, with G = CΦ. So λ = λ₀ + Pν − QG(GᵀQG)⁻¹Ly, and the unknowns are
// ν and y = Lᵀc. No S⁻¹ appears, so α = 0 and a tiny α are alike.
import type { Reals } from '../../arrays.js';
import type { LinearMap } from '../../linalg/conjugate-gradients.js';
import type { LinearSolver, Inverse } from '../../linalg/solver.js';
import { multiply, addTransposed } from '../../linalg/sparse.js';
import { addMultiple } from '../../linalg/vectors.js';
import { multiplierMatrices } from '../../mortar/matrices.js';
import { invertSubdomains } from './blocks.js';
import { CoarseSpace } from './coarse-space.js';
import { addDrift, driftsOf, workOn, type Drifts } from './drifts.js';
import { interfacePreconditioner } from './preconditioner.js';
import type { StokesSystem } from './system.js';

/** The moments of each incompressible enclosure's λ = βn, which is in the kernel of CK⁺Cᵀ. */
function levelColumns({ enclosures, equation }: StokesSystem): Reals[] {
  const { mass } = multiplierMatrices(equation.mortars);
  const integrals = new Float64Array(mass.size);
  multiply(mass, integrals.slice().fill(1), integrals);
  return enclosures
    .filter(({ incompressible, hasInterfaces }) => incompressible && hasInterfaces)
    .map(({ normals }) => normals.map((normal, row) => normal * integrals[row >> 1]));
}

/** The problem that is left for the multiplier once the subdomains are eliminated. */
export class InterfaceProblem {
  /** Two unknowns for each scalar multiplier, then two for each floating subdomain. */
  readonly size: number;
  private readonly inverse: Inverse;
  private readonly floating: Drifts;
  private readonly stiffness: LinearMap;
  /** Its columns are those of G, then one for each mean density that is to stay as it is. */
  private readonly coarse: CoarseSpace;
  private readonly forces: Float64Array;

  constructor(
    private readonly system: StokesSystem,
    solver?: LinearSolver,
  ) {
    this.inverse = invertSubdomains(system, solver);
    this.floating = driftsOf(system, this.inverse);
    this.stiffness = interfacePreconditioner(system);
    this.forces = new Float64Array(system.matrix.size);
    this.size = system.coupling.size + this.floating.drifts.length;
    const columns = this.floating.drifts.map((drift) => {
      addDrift(this.forces.fill(0), 1, drift);
      return this.momentsOf(this.forces);
    });
    this.coarse = new CoarseSpace([...columns, ...levelColumns(system)], this.stiffness);
  }

  /** From a traction to the moments of the jump that it causes. It is symmetric and positive definite. */
  readonly apply: LinearMap = (unknowns, image) => {
    const { coupling } = this.system;
    addTransposed(this.forces.fill(0), 1, coupling, this.multipliersOf(unknowns));
    image.set(this.restricted(this.momentsOf(this.inverse(this.forces))));
    this.coarse.addComplement(image, unknowns.subarray(0, coupling.size));
    for (let at = coupling.size; at < this.size; at++) image[at] += unknowns[at];
  };

  /** An approximate inverse. */
  readonly precondition: LinearMap = (residual, image) => {
    image.set(residual);
    this.stiffness(residual, image);
  };

  /** λ₀, which balances the forces on the floating subdomains. */
  firstMultipliers(): Float64Array {
    const multipliers = new Float64Array(this.system.coupling.size);
    const netForces = this.floating.drifts.map((drift) => workOn(drift, this.system.loads));
    this.coarse.addMeeting(multipliers, netForces);
    return multipliers;
  }

  /** λ − λ₀. */
  multipliersOf(unknowns: Reals): Float64Array {
    const { size } = this.system.coupling;
    const multipliers = this.coarse.project(unknowns.subarray(0, size));
    const drags = this.floating.drags.flatMap(([a, b, c], i) => {
      const [x, y] = unknowns.subarray(size + 2 * i);
      return [-a * x, -b * x - c * y];
    });
    this.coarse.addMeeting(multipliers, drags);
    return multipliers;
  }

  /** The subdomains' flow under a multiplier, each drifted to fit best, and the residual of the unknowns. */
  respond(multipliers: Reals): { readonly weights: Float64Array; readonly residual: Float64Array } {
    const { loads, coupling, jumps } = this.system;
    this.forces.set(loads);
    addTransposed(this.forces, -1, coupling, multipliers);
    const weights = this.inverse(this.forces);
    const excess = this.momentsOf(weights);
    addMultiple(excess, -1, jumps);
    const amounts = this.coarse.amountsIn(excess);
    this.floating.drifts.forEach((drift, i) => addDrift(weights, -amounts[i], drift));
    return { weights, residual: this.restricted(excess) };
  }

  private momentsOf(weights: Reals): Float64Array {
    const moments = new Float64Array(this.system.coupling.size);
    multiply(this.system.coupling, weights, moments);
    return moments;
  }

  /** The transpose of `multipliersOf`. */
  private restricted(moments: Reals): Float64Array {
    const amounts = this.coarse.amountsIn(moments);
    const image = new Float64Array(this.size);
    image.set(moments);
    this.coarse.addColumns(image, -1, amounts);
    this.floating.drags.forEach(([a, b, c], i) =>
      image.set([-a * amounts[2 * i] - b * amounts[2 * i + 1], -c * amounts[2 * i + 1]], moments.length + 2 * i),
    );
    return image;
  }
}
