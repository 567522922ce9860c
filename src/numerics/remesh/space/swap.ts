import type { Editor } from './editor.js';
import { strain, TOLERABLE_COST, USUAL_COST } from './energy.js';
import { fourthPower, INVALID, tetrahedronCost } from './measures.js';
import { INSIDE, ON_PATCH, type Workspace } from './workspace.js';

const MAX_RING = 8;
/** The least fall of the energy that is worth a swap. */
const GAIN = 0.01;
/** Only cells that cost this many times a good one try to swap their faces. */
const FACE_SWAP_ABOVE = 2;

// The tetrahedra on an edge ab are (a, b, ring[2i], ring[2i + 1]).
const ring = new Int32Array(2 * MAX_RING);
const tips = new Int32Array(2);

/** The energy of the tetrahedra and edges that join `apex` to the ring, or Infinity once it passes `bound`. */
function fanEnergy(
  p: Float64Array,
  a: number,
  b: number,
  size: number,
  apex: number,
  bound: number,
  limit: number,
): number {
  let energy = 0;
  let left = 0;
  for (let i = 0; i < 2 * size; i += 2) if (ring[i] !== apex && ring[i + 1] !== apex) left += 2;
  for (let i = 0; i < 2 * size; i += 2) {
    if (ring[i] === apex || ring[i + 1] === apex) continue;
    const above = tetrahedronCost(p, apex, b, ring[i], ring[i + 1]);
    if (above > limit) return Infinity;
    const below = tetrahedronCost(p, a, apex, ring[i], ring[i + 1]);
    energy += above + below - 2 * USUAL_COST;
    left -= 2;
    if (below > limit || energy + left * (1 - USUAL_COST) >= bound) return Infinity;
  }
  let after = -1;
  let before = -1;
  for (let i = 0; i < 2 * size; i += 2) {
    if (ring[i] === apex) after = ring[i + 1];
    if (ring[i + 1] === apex) before = ring[i];
  }
  // An open ring's last vertex starts no tetrahedron.
  for (let i = before < 0 ? 1 : 0; i < 2 * size; i += 2)
    if (ring[i] !== apex && ring[i] !== after && ring[i] !== before) energy += strain(fourthPower(p, apex, ring[i]));
  return energy;
}

/** The third vertex of a triangle on the edge ab. */
export function tipOf({ skin }: Workspace, corner: number, a: number, b: number): number {
  const at = corner & ~3;
  return skin.vertices[at] + skin.vertices[at + 1] + skin.vertices[at + 2] - a - b;
}

/** Whether the two triangles on the edge ab, whose tips are c and d, may trade it for cd. */
export const mayFlip = (work: Workspace, c: number, d: number): boolean =>
  c !== d && work.skin.find(c, d, d) < 0 && work.edgeRank(c, d) <= ON_PATCH;

function swapInVolume(editor: Editor, a: number, b: number): boolean {
  const { work, cavity } = editor;
  const { cells, points } = work;
  const size = cells.around(a, b);
  if (size === 0 || size > MAX_RING) return false;
  let worst = 0;
  let best = -GAIN;
  for (let i = 0; i < size; i++) {
    const corner = cells.found[i];
    const k = cells.cornerAt(corner >> 2, b) ^ corner;
    ring[2 * i] = cells.vertices[corner ^ ((k % 3) + 1)];
    ring[2 * i + 1] = cells.vertices[corner ^ (((k + 1) % 3) + 1)];
    worst = Math.max(worst, cells.costs[corner >> 2]);
    best += cells.costs[corner >> 2] - USUAL_COST;
  }
  best += strain(fourthPower(points, a, b));
  if (worst < editor.rules.good) return false;
  const rank = work.edgeRank(a, b);
  if (rank > ON_PATCH) return false;
  let candidates = size === 3 ? 1 : size;
  if (rank === ON_PATCH) {
    candidates = work.skin.around(a, b);
    tips[0] = tipOf(work, work.skin.found[0], a, b);
    tips[1] = tipOf(work, work.skin.found[1], a, b);
    if (!mayFlip(work, tips[0], tips[1])) return false;
  }
  const limit = Math.min(Math.max(worst, TOLERABLE_COST), INVALID / 2);
  let apex = -1;
  for (let i = 0; i < candidates; i++) {
    const candidate = rank === INSIDE ? ring[2 * i] : tips[i];
    const energy = fanEnergy(points, a, b, size, candidate, best, limit);
    if (energy >= best) continue;
    best = energy;
    apex = candidate;
  }
  if (apex < 0) return false;
  cavity.openEdge(a, b, rank, apex);
  if (cavity.price() === INVALID || !editor.keepsShape(false)) return false;
  cavity.commit();
  return true;
}

function swapOnSurface(editor: Editor, a: number, b: number): boolean {
  const { work, cavity } = editor;
  const { skin, points } = work;
  if (work.edgeRank(a, b) !== ON_PATCH || skin.around(a, b) !== 2) return false;
  const [first, second] = [skin.found[0], skin.found[1]];
  const c = tipOf(work, first, a, b);
  const d = tipOf(work, second, a, b);
  const before = skin.costs[first >> 2] + skin.costs[second >> 2] + strain(fourthPower(points, a, b));
  const added = strain(fourthPower(points, c, d));
  if (2 + added >= before || !mayFlip(work, c, d)) return false;
  cavity.openEdge(a, b, ON_PATCH, c);
  if (cavity.price() === INVALID || cavity.cells.costs[0] + cavity.cells.costs[1] + added > before - GAIN) return false;
  if (!editor.keepsShape(false)) return false;
  cavity.commit();
  return true;
}

/** Trades two tetrahedra for three, around a new edge from a corner of the first through the side opposite. */
function swapFace(editor: Editor, corner: number): boolean {
  const { work, cavity } = editor;
  const { cells } = cavity;
  cavity.openCell(corner);
  cells.costs[0] = work.cells.costs[corner >> 2];
  if (!cavity.absorb(0, false)) return false;
  const far = work.cells.vertices[cells.cones[0] ^ 1];
  let gain = USUAL_COST - strain(fourthPower(work.points, cavity.apex, far));
  for (let i = 0; i < 3; i++) gain += (i < 2 ? work.cells.costs[cells.removed[i]] : 0) - cells.costs[i];
  if (gain < GAIN) return false;
  cavity.commit();
  return true;
}

/** Swaps edges and faces wherever that lowers the energy, at vertices stamped at or after `since`; counts the swaps. */
export function swapEdges(editor: Editor, since: number): number {
  const { work } = editor;
  const { cells, stamps } = work;
  let swaps = 0;
  for (let a = 0; a < work.vertexEnd; a++) {
    if (stamps[a] < since) continue;
    // A change to an edge's cells stamps both its ends.
    for (let i = 0, count = work.gatherAt(a); i < count; i++) {
      const b = work.neighbors[i];
      if (b > a && stamps[b] >= since && (work.isVolume ? swapInVolume(editor, a, b) : swapOnSurface(editor, a, b)))
        swaps++;
    }
    for (let i = 0; work.isVolume && i < cells.sizes[a]; i++) {
      const corner = cells.corners[cells.starts[a] + i];
      if (cells.costs[corner >> 2] > FACE_SWAP_ABOVE * editor.rules.good && swapFace(editor, corner)) swaps++;
    }
  }
  return swaps;
}
