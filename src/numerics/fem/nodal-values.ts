import type { Reals } from '../arrays.js';
import { facetSides } from '../mesh/topology.js';
import { BATCH_SIZE, pointArrays } from './batch.js';
import type { BoundCondition } from './boundary.js';
import type { Sampler } from './coefficient.js';
import { isOnSide, nodeValuesOf, type NodalSpace } from './space.js';
import { sample } from './sample.js';
import { cellsByRegion, sweep } from './sweep.js';
import type { Constraints } from './system.js';

/**
 * Calls `take` with the weight that gives a coefficient's value at each node on some facets, or at every node.
 * A node whose basis function vanishes there can take no value, and is passed over.
 */
export function interpolateAtNodes(
  space: NodalSpace,
  sampler: Sampler,
  take: (node: number, weight: number) => void,
  facets?: readonly number[],
): void {
  const { mesh, cellNodes, nodesPerCell, points } = space;
  const axes = mesh.spaceDimension;
  const scales = nodeValuesOf(space);
  const places = { region: 0, count: 0, position: pointArrays(3) };
  const nodes = new Int32Array(BATCH_SIZE);
  const seen = new Uint8Array(space.nodeCount);
  const flush = (): void => {
    if (places.count === 0) return;
    const values = sampler.at(places);
    for (let p = 0; p < places.count; p++) take(nodes[p], scales ? values[p] / scales[nodes[p]] : values[p]);
    places.count = 0;
  };
  const addCell = (cell: number, side: number): void => {
    for (let local = 0; local < nodesPerCell; local++) {
      const node = cellNodes[cell * nodesPerCell + local];
      if (seen[node] || scales?.[node] === 0 || (side >= 0 && !isOnSide(mesh, local, side))) continue;
      seen[node] = 1;
      if (places.count === BATCH_SIZE || places.region !== mesh.regions[cell]) flush();
      places.region = mesh.regions[cell];
      for (let axis = 0; axis < axes; axis++) places.position[axis][places.count] = points[node * axes + axis];
      nodes[places.count++] = node;
    }
  };
  const width = mesh.dimension + 1;
  if (facets) {
    const sides = facetSides(mesh);
    for (const facet of facets) addCell(Math.floor(sides[facet] / width), sides[facet] % width);
  } else cellsByRegion(mesh).forEach((cell) => addCell(cell, -1));
  flush();
}

/** The weights of a coefficient's interpolant. */
export function interpolant(space: NodalSpace, sampler: Sampler): Float64Array {
  const weights = new Float64Array(space.nodeCount);
  interpolateAtNodes(space, sampler, (node, weight) => (weights[node] = weight));
  return weights;
}

/** The unknowns that `value` conditions prescribe. Where two meet, the later one holds. */
export function prescribedValues(
  space: NodalSpace,
  conditions: readonly BoundCondition[],
): Constraints & { readonly fixed: Uint8Array; readonly values: Float64Array } {
  const fixed = new Uint8Array(space.nodeCount);
  const values = new Float64Array(space.nodeCount);
  const take = (node: number, weight: number): void => {
    fixed[node] = 1;
    values[node] = weight;
  };
  for (const condition of conditions)
    if (condition.kind === 'value') interpolateAtNodes(space, condition.value, take, condition.facets);
  if (space.basis.nodeValue) fitVanishingNodes(space, conditions, values, take);
  return { fixed, values };
}

/** A basis function that vanishes at its node may still reach along the node's facets: fits it there by least squares. */
function fitVanishingNodes(
  space: NodalSpace,
  conditions: readonly BoundCondition[],
  weights: Reals,
  take: (node: number, weight: number) => void,
): void {
  const { nodeCount, nodesPerCell, cellNodes } = space;
  const [moments, masses] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
  const known = pointArrays(4);
  for (const condition of conditions) {
    if (condition.kind !== 'value') continue;
    sweep(space, { facets: condition.facets, quadrature: 2 * space.basis.degree + 2 }, (batch) => {
      sample(batch, space, weights, known);
      const wanted = condition.value.at(batch);
      const { values } = batch.basisOf(space);
      for (let p = 0, at = 0; p < batch.count; p++) {
        for (let i = batch.cells[p] * nodesPerCell, end = i + nodesPerCell; i < end; i++, at++) {
          moments[cellNodes[i]] += batch.weights[p] * values[at] * (wanted[p] - known[0][p]);
          masses[cellNodes[i]] += batch.weights[p] * values[at] ** 2;
        }
      }
    });
  }
  nodeValuesOf(space)?.forEach((scale, node) => {
    if (scale === 0 && masses[node] > 0) take(node, moments[node] / masses[node]);
  });
}
