import type { Indices, Reals } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import { assemble } from '../../fem/assemble.js';
import { pointArrays } from '../../fem/batch.js';
import { isOnSide, type NodalSpace } from '../../fem/space.js';
import { sidesOfFacets } from '../../fem/sweep.js';
import { joinIndices } from '../../mesh/rows.js';
import { rowsByValue } from '../../mesh/topology.js';
import { groupsOf } from '../../mortar/misfits.js';
import { multiplierCount } from '../../mortar/multipliers.js';
import { between, describePlace, describeSubdomain, endsOf, normalOf, subdomainsOf } from '../../mortar/subdomains.js';
import { balanceOf, refuseImbalance, surplusOf } from './balance.js';
import { COMPONENTS, type StokesEquation } from './equation.js';
import { addLoad, quadratureOf } from './form.js';

/** A subdomain's nodes, in rising order. */
export interface Part {
  readonly nodes: Indices;
  /** The node of the largest cells, at which a free constant is best held. */
  readonly anchor: number;
  /** With α = 0 and no prescribed velocity, only its neighbors keep it from drifting. */
  readonly floats: boolean;
}

/** Coupled subdomains with a velocity all round. A constant density exerts no force on them, and γ alone decides it. */
export interface Enclosure {
  readonly nodes: Indices;
  readonly anchor: number;
  /** The weight of each node in the mean density: by γ, or by area where that is 0 throughout. */
  readonly shares: Reals;
  readonly mean: number;
  /** The multiplier βn that goes with the density 1. */
  readonly normals: Reals;
  readonly incompressible: boolean;
  readonly hasInterfaces: boolean;
}

const [AREA, ALPHA, GAMMA] = [0, 1, 2];

/** ∫φ, ∫αφ and ∫γφ for each node. */
function massesOf(equation: StokesEquation): Reals {
  const { space, alpha, gamma } = equation;
  const ones = pointArrays(1)[0].fill(1);
  return assemble(
    space,
    [
      {
        quadrature: quadratureOf(equation, space.basis.degree),
        integrate: (batch, { vectors }) =>
          [ones, alpha.at(batch), gamma.at(batch)].forEach((load, i) => addLoad(batch, space, load, i, vectors)),
      },
    ],
    { components: COMPONENTS },
  ).vector;
}

function nodesOfSubdomains({ mesh, nodeCount, nodesPerCell, cellNodes }: NodalSpace): Indices[] {
  const { count, partOf } = subdomainsOf(mesh);
  const ofNodes = new Int32Array(nodeCount);
  cellNodes.forEach((node, at) => (ofNodes[node] = partOf[cellNodes[at - (at % nodesPerCell)]]));
  const { starts, items } = rowsByValue(ofNodes, 1, count);
  return Array.from({ length: count }, (_, part) => items.subarray(starts[part], starts[part + 1]));
}

function hasFreeNode({ mesh, nodesPerCell, cellNodes }: NodalSpace, facet: number, fixed: ArrayLike<number>): boolean {
  const side = sidesOfFacets(mesh)[facet];
  const first = Math.floor(side / 3) * nodesPerCell;
  return cellNodes
    .subarray(first, first + nodesPerCell)
    .some((node, local) => isOnSide(mesh, local, side % 3) && !fixed[COMPONENTS * node]);
}

function normalsOf({ mortars, beta }: StokesEquation, isInside: (vertex: number) => boolean): Reals {
  const normals = new Float64Array(2 * multiplierCount(mortars));
  for (const { line, coarse, first, count } of mortars) {
    const normal = normalOf(line).map((component) => beta * component);
    for (let at = first; at < first + count && isInside(coarse.vertices[0]); at++) normals.set(normal, 2 * at);
  }
  return normals;
}

/** Finds the constants that a problem leaves free. Throws if the velocity is one, or if the mass cannot balance. */
export function freedomsOf(
  equation: StokesEquation,
  fixed: ArrayLike<number>,
): { readonly parts: Part[]; readonly enclosures: Enclosure[] } {
  const { space, interfaces, outer, conditions } = equation;
  const { mesh } = space;
  const masses = massesOf(equation);
  const massAt = (node: number, kind: number): number => masses[COMPONENTS * node + kind];
  const total = (nodes: Indices, kind: number): number => nodes.reduce((sum, node) => sum + massAt(node, kind), 0);
  const anchorOf = (nodes: Indices): number => nodes.reduce((a, b) => (massAt(b, AREA) > massAt(a, AREA) ? b : a));
  const parts = nodesOfSubdomains(space).map((nodes) => ({
    nodes,
    anchor: anchorOf(nodes),
    floats: total(nodes, ALPHA) === 0 && !nodes.some((node) => fixed[COMPONENTS * node]),
  }));
  const groups = groupsOf(mesh, interfaces);
  const { partOf } = subdomainsOf(mesh);
  const walls = new Set(conditions.flatMap(({ kind, facets }) => (kind === 'value' ? facets : [])));
  const enclosures = [...new Set(groups)].flatMap((group): Enclosure[] => {
    const members = parts.filter((_, part) => groups[part] === group);
    if (members.every(({ floats }) => floats)) {
      const name = members.length === parts.length ? 'the domain' : describeSubdomain(mesh, group);
      throw invalidInput(`with alpha = 0, ${name} needs a velocity on some side`, { key: 'boundary' });
    }
    const isInside = (vertex: number): boolean => groups[partOf[vertex]] === group;
    const open = outer.filter((facet) => isInside(mesh.facets[2 * facet]) && !walls.has(facet));
    const nodes = joinIndices(...members.map((member) => member.nodes));
    const incompressible = total(nodes, GAMMA) === 0;
    if (open.length > 0) {
      if (!incompressible || open.some((facet) => hasFreeNode(space, facet, fixed))) return [];
      const place = describePlace(between(endsOf(mesh, open[0]), 0.5));
      throw invalidInput(`the free side at ${place} is a single edge between walls; use a finer mesh, or degree 2`);
    }
    const balance = balanceOf(equation, isInside);
    if (incompressible) refuseImbalance(balance);
    const kind = incompressible ? AREA : GAMMA;
    const whole = total(nodes, kind);
    const shares = Float64Array.from(nodes, (node) => massAt(node, kind) / whole);
    const mean = incompressible ? 0 : surplusOf(balance) / whole;
    const [normals, hasInterfaces] = [normalsOf(equation, isInside), members.length > 1];
    return [{ nodes, anchor: anchorOf(nodes), shares, mean, normals, incompressible, hasInterfaces }];
  });
  return { parts, enclosures };
}
