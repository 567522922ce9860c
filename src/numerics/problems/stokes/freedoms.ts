import type { Indices, Reals } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import { assemble, type Term } from '../../fem/assemble.js';
import { pointArrays } from '../../fem/batch.js';
import { isOnSide, type NodalSpace } from '../../fem/space.js';
import type { Mesh } from '../../mesh/mesh.js';
import { joinIndices } from '../../mesh/rows.js';
import { rowsByValue, facetSides } from '../../mesh/topology.js';
import { groupsOf } from '../../mortar/interfaces.js';
import { multiplierCount } from '../../mortar/multipliers.js';
import {
  between,
  describePlace,
  describeSubdomain,
  endsOf,
  normalOf,
  subdomainsOf,
  partAt,
} from '../../mortar/subdomains.js';
import { balanceOf, refuseImbalance, surplusOf } from './balance.js';
import { COMPONENTS, type StokesEquation } from './equation.js';
import { addLoad, quadratureOf } from './form.js';

/** A subdomain's nodes, in rising order. */
export interface Part {
  readonly nodes: Indices;
  /** The node of the largest cells, at which a free constant is best held. */
  readonly anchor: number;
  /** With no prescribed velocity and little α, it is its neighbors that keep it from drifting. */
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

/** Where ∫α alone holds the velocity, and is below this times μ for each node, round-off moves it by over 1e-4. */
const LEAST_DRAG = 1e-11;

const [AREA, ALPHA, MU, GAMMA, KINDS] = [0, 1, 2, 3, 4];

/** ∫φ, ∫αφ, ∫μφ and ∫γφ for each node. */
function massesOf(equation: StokesEquation): Reals {
  const { space, alpha, mu, gamma } = equation;
  const ones = pointArrays(1)[0].fill(1);
  const term: Term = {
    quadrature: quadratureOf(equation, space.basis.degree),
    integrate: (batch, { vectors }) =>
      [ones, alpha.at(batch), mu.at(batch), gamma.at(batch)].forEach((load, component) =>
        addLoad(batch, space, load, vectors, { components: KINDS, component }),
      ),
  };
  return assemble(space, [term], { components: KINDS }).vector;
}

function nodesOfSubdomains({ mesh, nodeCount, nodesPerCell, cellNodes }: NodalSpace): Indices[] {
  const { count, partOf } = subdomainsOf(mesh);
  const ofNodes = new Int32Array(nodeCount);
  cellNodes.forEach((node, at) => (ofNodes[node] = partOf[cellNodes[at - (at % nodesPerCell)]]));
  const { starts, items } = rowsByValue(ofNodes, 1, count);
  return Array.from({ length: count }, (_, part) => items.subarray(starts[part], starts[part + 1]));
}

function hasFreeNode({ mesh, nodesPerCell, cellNodes }: NodalSpace, facet: number, fixed: ArrayLike<number>): boolean {
  const side = facetSides(mesh)[facet];
  const first = Math.floor(side / 3) * nodesPerCell;
  return cellNodes
    .subarray(first, first + nodesPerCell)
    .some((node, local) => isOnSide(mesh, local, side % 3) && !fixed[COMPONENTS * node]);
}

const tooCoarse = (mesh: Mesh, facet: number): string =>
  `at ${describePlace(between(endsOf(mesh, facet), 0.5))} is a single edge between walls; use a finer mesh, or degree 2`;

/** Nothing could flow into a subdomain whose interfaces have no free node, and its density would be undecided. */
function refuseSealed(
  { space, interfaces }: StokesEquation,
  part: number,
  open: readonly number[],
  fixed: ArrayLike<number>,
): void {
  const { mesh } = space;
  const shared = interfaces.flat().flatMap(({ subdomain, facets }) => (subdomain === part ? facets : []));
  const own = open.filter((facet) => partAt(mesh, facet) === part);
  if (![...shared, ...own].some((facet) => hasFreeNode(space, facet, fixed)))
    throw invalidInput(`the interface of ${describeSubdomain(mesh, part)} ${tooCoarse(mesh, shared[0])}`);
}

/**
 * Adaptation may leave a plain outflow as one edge between walls, with no velocity of its own. The density is then 0
 * there, and what mass is left over goes out there.
 */
function sharesAtOutlet(
  { space: { mesh }, conditions }: StokesEquation,
  nodes: Indices,
  open: readonly number[],
): Reals {
  const [outlet] = open;
  const isLoaded = conditions.some(({ facets, vector }) => facets.includes(outlet) && vector.some(({ zero }) => !zero));
  if (open.length > 1 || isLoaded) throw invalidInput(`the free side ${tooCoarse(mesh, outlet)}`);
  const ends = mesh.facets.subarray(2 * outlet, 2 * outlet + 2);
  return Float64Array.from(nodes, (node) => (ends.includes(node) ? 0.5 : 0));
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
  const massAt = (node: number, kind: number): number => masses[KINDS * node + kind];
  const total = (nodes: Indices, kind: number): number => nodes.reduce((sum, node) => sum + massAt(node, kind), 0);
  const anchorOf = (nodes: Indices): number => nodes.reduce((a, b) => (massAt(b, AREA) > massAt(a, AREA) ? b : a));
  const parts = nodesOfSubdomains(space).map((nodes) => ({
    nodes,
    anchor: anchorOf(nodes),
    floats:
      total(nodes, ALPHA) < total(nodes, MU) / total(nodes, AREA) && !nodes.some((node) => fixed[COMPONENTS * node]),
  }));
  const groups = groupsOf(mesh, interfaces);
  const { partOf } = subdomainsOf(mesh);
  const walls = new Set(conditions.flatMap(({ kind, facets }) => (kind === 'value' ? facets : [])));
  const enclosures = [...new Set(groups)].flatMap((group): Enclosure[] => {
    const members = parts.filter((_, part) => groups[part] === group);
    if (members.every(({ floats }) => floats)) {
      const heaviest = members.reduce((a, b) => (total(b.nodes, ALPHA) > total(a.nodes, ALPHA) ? b : a));
      const name = members.length === parts.length ? 'the domain' : describeSubdomain(mesh, group);
      const drag = total(heaviest.nodes, ALPHA);
      const viscosity = total(heaviest.nodes, MU) / total(heaviest.nodes, AREA);
      if (!(drag > LEAST_DRAG * viscosity * space.nodeCount))
        throw invalidInput(
          `with ${drag === 0 ? 'alpha = 0' : 'so small an alpha'}, ${name} needs a velocity on some side`,
          { key: 'boundary' },
        );
      heaviest.floats = false;
    }
    const isInside = (vertex: number): boolean => groups[partOf[vertex]] === group;
    const open = outer.filter((facet) => isInside(mesh.facets[2 * facet]) && !walls.has(facet));
    const nodes = joinIndices(...members.map((member) => member.nodes));
    const incompressible = total(nodes, GAMMA) === 0;
    for (const part of members.length > 1 ? members : [])
      if (total(part.nodes, GAMMA) === 0) refuseSealed(equation, parts.indexOf(part), open, fixed);
    if (open.length > 0 && (!incompressible || open.some((facet) => hasFreeNode(space, facet, fixed)))) return [];
    const [normals, hasInterfaces] = [normalsOf(equation, isInside), members.length > 1];
    const enclosure = { nodes, anchor: anchorOf(nodes), normals, incompressible, hasInterfaces };
    if (open.length > 0) return [{ ...enclosure, shares: sharesAtOutlet(equation, nodes, open), mean: 0 }];
    const balance = balanceOf(equation, isInside);
    if (incompressible) refuseImbalance(balance);
    const kind = incompressible ? AREA : GAMMA;
    const whole = total(nodes, kind);
    const shares = Float64Array.from(nodes, (node) => massAt(node, kind) / whole);
    return [{ ...enclosure, shares, mean: incompressible ? 0 : surplusOf(balance) / whole }];
  });
  return { parts, enclosures };
}
