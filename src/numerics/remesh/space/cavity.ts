import { INVALID } from './measures.js';
import { Plan } from './plan.js';
import { INSIDE, ON_LINE, type Workspace } from './workspace.js';

const MAX_GROWTH = 24;
/** The costs of the cones that `absorb` would add. */
const added = new Float64Array(4);

/**
 * The one way in which the mesh's connections change: some cells go, and the walls of the hole are joined to an apex.
 * The triangles and lines in the hole are replaced alike. If all new tetrahedra are positive, they fill it exactly.
 *
 *     split            collapse         swap
 *     a──p──b          a ← b            a──b → apex among the vertices around ab
 */
export class Cavity {
  apex = -1;
  readonly cells: Plan;
  readonly skin: Plan;
  readonly lines: Plan;
  /** Vertices that go with the old cells. */
  private lost = 0;

  constructor(private readonly work: Workspace) {
    this.skin = new Plan(work.skin);
    this.cells = work.isVolume ? new Plan(work.cells) : this.skin;
    this.lines = new Plan(work.lines);
  }

  /** Opens the cells on an edge of the given rank. */
  openEdge(a: number, b: number, rank: number, apex: number): void {
    this.start(apex, 0);
    this.cells.replaceEdge(a, b, apex);
    if (rank > INSIDE && this.work.isVolume) this.skin.replaceEdge(a, b, apex);
    if (rank >= ON_LINE) this.lines.replaceEdge(a, b, apex);
  }

  /** Opens the cells at a vertex, for a neighbor to take its place. */
  openVertex(vertex: number, apex: number): void {
    this.start(apex, 1);
    this.replaceVertex(vertex, apex, false);
  }

  /** Opens the cells at a vertex, for a trial vertex to take its place. */
  openStar(vertex: number, apex: number): void {
    this.start(apex, 1);
    this.replaceVertex(vertex, -1, false);
  }

  /** Opens the cells at both ends of an edge, for a trial vertex to take their place. */
  openEnds(a: number, b: number, apex: number): void {
    this.start(apex, 2);
    this.replaceVertex(a, b, false);
    this.replaceVertex(b, a, true);
  }

  /** Opens one tetrahedron, to grow from the side opposite a corner. */
  openCell(corner: number): void {
    this.start(this.work.cells.vertices[corner], 0);
    this.cells.remove(corner >> 2);
    this.cells.addCone(corner);
  }

  /** Prices the new cells and returns the worst cost, or stops at the first above `limit`. */
  price(limit = INVALID): number {
    const { cones, costs, coneCount } = this.cells;
    let worst = 0;
    for (let i = 0; i < coneCount && worst <= limit; i++)
      worst = Math.max(worst, (costs[i] = this.work.coneCost(cones[i], this.apex)));
    return coneCount > 0 ? worst : INVALID;
  }

  worstOld(): number {
    const { removed, removedCount, layer } = this.cells;
    let worst = 0;
    for (let i = 0; i < removedCount; i++) worst = Math.max(worst, layer.costs[removed[i]]);
    return worst;
  }

  worstNew(): number {
    let worst = 0;
    for (let i = 0; i < this.cells.coneCount; i++) worst = Math.max(worst, this.cells.costs[i]);
    return worst;
  }

  /** Takes in the tetrahedra behind priced cones that cost more than `enough`, wherever that betters the worst of them. */
  grow(enough: number): void {
    const { cells } = this;
    if (!this.work.isVolume) return;
    for (let i = 0, steps = 0; i < cells.coneCount && steps < MAX_GROWTH; i++) {
      if (cells.costs[i] <= enough || !this.absorb(i, false)) continue;
      steps++;
      i--;
    }
  }

  /** Takes in the tetrahedron behind a cone, if no wall, line or vertex is lost, and if that is a gain or `forced`. */
  absorb(cone: number, forced: boolean): boolean {
    const { work, cells, apex } = this;
    const { layer, cones, costs } = cells;
    const v = layer.vertices;
    const corner = cones[cone];
    if (work.isWall(v[corner ^ 1], v[corner ^ 2], v[corner ^ 3])) return false;
    const cell = layer.find(v[corner ^ 1], v[corner ^ 2], v[corner ^ 3], corner >> 2);
    if (cell < 0 || layer.cornerAt(cell, apex) >= 0) return false;
    let far = 4 * cell;
    while (layer.cornerAt(corner >> 2, v[far]) >= 0) far++;

    // The cell may also touch a second cone. Both then go, with the edge between them.
    let twin = -1;
    let skipped = 0;
    for (let i = 0; i < cells.coneCount; i++) {
      const x = v[cones[i] ^ 1];
      const y = v[cones[i] ^ 2];
      const z = v[cones[i] ^ 3];
      if (x !== v[far] && y !== v[far] && z !== v[far]) continue;
      const cx = layer.cornerAt(cell, x);
      const cy = layer.cornerAt(cell, y);
      const cz = layer.cornerAt(cell, z);
      if (cx < 0 || cy < 0 || cz < 0) continue;
      if (twin >= 0 || work.isWall(x, y, z)) return false;
      twin = i;
      skipped = cx ^ cy ^ cz ^ far;
    }
    if (twin >= 0 && work.edgeRank(v[far ^ ((skipped % 3) + 1)], v[far ^ (((skipped + 1) % 3) + 1)]) !== INSIDE)
      return false;

    const limit = forced ? Infinity : Math.max(costs[cone], twin < 0 ? 0 : costs[twin], layer.costs[cell]);
    for (let k = 1; k < 4; k++) if (k !== skipped && (added[k] = work.coneCost(far ^ k, apex)) >= limit) return false;
    cells.dropCone(Math.max(cone, twin));
    if (twin >= 0) cells.dropCone(Math.min(cone, twin));
    for (let k = 1; k < 4; k++) if (k !== skipped) cells.addCone(far ^ k, added[k]);
    cells.remove(cell);
    return true;
  }

  /** Lists the vertices that the new cells join to the apex in the workspace's `neighbors`, and counts them. */
  gather(plan: Plan = this.cells): number {
    return this.work.gather(plan.layer, plan.cones, 0, plan.coneCount);
  }

  /** Makes the change. The cones must be priced and valid. */
  commit(): void {
    const { work, cells, apex } = this;
    const v = cells.layer.vertices;
    for (let i = 0; i < cells.removedCount; i++)
      for (let k = 0; k < cells.layer.width; k++) work.stamps[v[4 * cells.removed[i] + k]] = work.clock;
    work.stamps[apex] = work.clock;
    cells.apply(apex);
    if (work.isVolume) this.skin.apply(apex);
    this.lines.apply(apex);
    work.vertexCount -= this.lost;
    if (apex < work.vertexEnd) return;
    work.vertexEnd++;
    work.vertexCount++;
  }

  private start(apex: number, lost: number): void {
    this.apex = apex;
    this.lost = lost;
    this.cells.clear();
    this.skin.clear();
    this.lines.clear();
  }

  private replaceVertex(vertex: number, partner: number, partnerDone: boolean): void {
    this.cells.replaceVertex(vertex, partner, partnerDone);
    if (this.work.ranks[vertex] === INSIDE) return;
    if (this.work.isVolume) this.skin.replaceVertex(vertex, partner, partnerDone);
    this.lines.replaceVertex(vertex, partner, partnerDone);
  }
}
