import type { Indices, Reals } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import { basisIntegrals } from '../../fem/basis-integrals.js';
import type { Batch } from '../../fem/batch.js';
import { describePosition } from '../../fem/coefficient.js';
import { lagrange } from '../../fem/lagrange.js';
import { spaceOf, type NodalSpace } from '../../fem/space.js';
import { sweep } from '../../fem/sweep.js';
import { withPlaneGeometry } from '../../geometry/fit.js';
import { withSurfaceGeometry } from '../../geometry/surface/fit.js';
import { multiply } from '../../linalg/sparse.js';
import { connectedParts } from '../../mesh/parts.js';
import type { EllipticEquation } from './equation.js';
import type { FactoredSystem } from './refinement.js';

/** The connected parts of a mesh on which nothing fixes the solution's level. */
interface Floating {
  /** For each node, the lowest node of its part. */
  readonly partOf: Indices;
  /** The lowest node of each floating part. */
  readonly roots: readonly number[];
}

const partAt = ({ mesh, cells }: Batch, partOf: Indices, p: number): number =>
  partOf[mesh.cells[cells[p] * (mesh.dimension + 1)]];

/** Finds the parts with no prescribed value, no Robin condition and no reaction. */
export function floatingParts(equation: EllipticEquation, fixed: Readonly<Uint8Array>): Floating {
  const { space, conditions, reaction, quadrature } = equation;
  const partOf = connectedParts(space.cellNodes, space.nodesPerCell, space.nodeCount);
  const loose = new Set<number>();
  // An element with its own node values need not hold the constants.
  for (let node = 0; node < partOf.length && !space.basis.nodeValue; node++) if (partOf[node] === node) loose.add(node);
  for (let node = 0; node < partOf.length; node++) if (fixed[node]) loose.delete(partOf[node]);
  const anchor = (batch: Batch, values: Reals): void => {
    for (let p = 0; p < batch.count; p++) if (values[p] !== 0) loose.delete(partAt(batch, partOf, p));
  };
  for (const condition of conditions)
    if (condition.kind === 'robin' && loose.size > 0)
      sweep(space, { facets: condition.facets, quadrature: quadrature.facets }, (at) =>
        anchor(at, condition.robin.at(at)),
      );
  if (!reaction.zero && loose.size > 0)
    sweep(space, { quadrature: quadrature.cells }, (at) => anchor(at, reaction.at(at)));
  return { partOf, roots: [...loose] };
}

/** The source in each cell, then the flux through each facet. */
function inflows({ source, conditions }: EllipticEquation, space: NodalSpace, quadrature: number): Float64Array {
  const { cellCount, labels } = space.mesh;
  const sums = new Float64Array(cellCount + labels.length);
  const add = ({ items, ids, starts, weights }: Batch, values: Reals, offset: number): void => {
    for (let item = 0; item < items; item++)
      for (let p = starts[item]; p < starts[item + 1]; p++) sums[offset + ids[item]] += weights[p] * values[p];
  };
  sweep(space, { quadrature }, (batch) => add(batch, source.at(batch), 0));
  for (const condition of conditions)
    if (condition.kind === 'flux')
      sweep(space, { facets: condition.facets, quadrature }, (batch) =>
        add(batch, condition.flux.at(batch), cellCount),
      );
  return sums;
}

/** With convection, the balance has a weight that is itself only approximate. */
const CONVECTIVE_SLACK = 0.02;

/** A parabola misses its curve too, by less than this share of what the chord does. */
const BENT_SHARE = 0.1;

/** The imbalance of each part that quadrature and straight sides explain: what finer rules on curved cells change. */
function slackOf(equation: EllipticEquation, partOf: Indices): Float64Array {
  const { space, quadrature, convection } = equation;
  const { mesh, measure } = space;
  const shaped = (mesh.spaceDimension === 2 ? withPlaneGeometry : withSurfaceGeometry)(mesh);
  const curved = { ...spaceOf(shaped, lagrange(2)), measure };
  const coarse = inflows(equation, space, quadrature.cells);
  const straight = space.bends ? inflows(equation, { ...space, bends: undefined }, quadrature.cells) : undefined;
  const gapShare = space.bends?.flattened ? 3 : BENT_SHARE;
  const slack = new Float64Array(partOf.length);
  inflows(equation, curved, 9).forEach((fine, i) => {
    const vertex =
      i < mesh.cellCount ? mesh.cells[i * (mesh.dimension + 1)] : mesh.facets[(i - mesh.cellCount) * mesh.dimension];
    slack[partOf[vertex]] += 3 * Math.abs(fine - coarse[i]) + (convection ? CONVECTIVE_SLACK : 1e-6) * Math.abs(fine);
    if (straight) slack[partOf[vertex]] += gapShare * Math.abs(fine - straight[i]);
  });
  return slack;
}

/**
 * Corrects a solution that was held at 0 at the root of each floating part: takes the imbalance of the data away as a
 * uniform source, and gives the part a mean of zero. Throws if the imbalance is more than discretization explains.
 */
export function settleFloating(
  equation: EllipticEquation,
  { partOf, roots }: Floating,
  system: FactoredSystem,
  weights: Float64Array,
): void {
  const { space } = equation;
  const masses = basisIntegrals(space, 2 * space.basis.degree);
  const floats = new Set(roots);
  const response = system.factor.solve(
    masses.map((mass, node) => (floats.has(partOf[node]) && !floats.has(node) ? mass : 0)),
  );
  const [held, answered, measures, means] = Array.from({ length: 4 }, () => new Float64Array(space.nodeCount));
  multiply({ ...system.pattern, values: system.values }, weights, held);
  multiply({ ...system.pattern, values: system.values }, response, answered);
  const excessOn = (root: number): number => (system.vector[root] - held[root]) / (masses[root] - answered[root]);
  partOf.forEach((root, node) => {
    if (!floats.has(root)) return;
    weights[node] -= excessOn(root) * response[node];
    measures[root] += masses[node];
    means[root] += masses[node] * weights[node];
  });
  const slack = slackOf(equation, partOf);
  for (const root of roots) {
    const imbalance = excessOn(root) * measures[root];
    if (Math.abs(imbalance) <= slack[root]) continue;
    const axes = space.mesh.spaceDimension;
    const position = [0, 1, 2].map((axis) => space.points.subarray(root * axes + axis));
    const where = partOf.some((other) => other !== root)
      ? ` on the part of the mesh at ${describePosition({ position }, 0, axes)}`
      : '';
    throw invalidInput(
      `there is no steady solution${where}: sources and fluxes add up to ${Number(imbalance.toPrecision(4))}, not 0, and ` +
        'nothing lets the rest out. Balance them, or add a `value` or `robin` condition or a reaction',
      { key: 'boundary' },
    );
  }
  partOf.forEach((root, node) => {
    if (floats.has(root)) weights[node] -= means[root] / measures[root];
  });
}
