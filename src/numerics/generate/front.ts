import FlatQueue from 'flatqueue';
import { next, triangleOf } from '../mesh/half-edges.js';
import type { Face } from './faces.js';
import type { Sizing } from './sizing.js';
import type { Triangulation } from './triangulation.js';

/** A triangle is done once its circumradius is below this many sizes; an equilateral one's is 0.577. */
const LARGEST_RADIUS = 0.76;
/** A new vertex keeps this many sizes from the others. */
const CLEARANCE = 0.7;
const DONE = 0;

/**
 * Fills the domain with vertices. The front is where triangles that are still too large touch walls or finished ones.
 * Each step puts a vertex at the wanted distance from both ends of a front edge, and keeps the triangulation Delaunay.
 * A triangle's mark is `DONE`, or its circumradius in sizes, negated while it is in the queue.
 */
export class Front {
  private readonly queue = new FlatQueue<number>();
  /** The circumcentre found by `circumradius`, and then the point proposed by `aim`. */
  private x = NaN;
  private y = NaN;

  constructor(
    private readonly mesh: Triangulation,
    private readonly faces: readonly Face[],
    private readonly sizing: Sizing,
  ) {}

  /** `onGrowth` is told the number of triangles added. */
  advance(onGrowth: (added: number) => void): void {
    const { mesh, queue } = this;
    const before = mesh.triangleCount;
    for (let triangle = 0; triangle < before; triangle++)
      if (this.faces[mesh.faces[triangle]].region !== undefined) this.judge(triangle);
    for (let triangle = 0; triangle < before; triangle++) this.enqueue(triangle);
    while (queue.length > 0) {
      const mark = queue.peekValue();
      const triangle = queue.pop() ?? 0;
      if (mesh.marks[triangle] !== mark) continue;
      mesh.marks[triangle] = -mesh.marks[triangle];
      const edge = this.frontEdge(triangle);
      if (edge < 0) continue;
      if (this.buildOn(edge)) {
        onGrowth(mesh.triangleCount - before);
        this.enqueue(triangle);
      } else {
        mesh.marks[triangle] = DONE;
        for (let k = 0; k < 3; k++) this.enqueue(triangleOf(mesh.twins[3 * triangle + k]));
      }
    }
  }

  private circumradius(triangle: number): number {
    const { points: p, origins } = this.mesh;
    const a = 2 * origins[3 * triangle];
    const ux = p[2 * origins[3 * triangle + 1]] - p[a];
    const uy = p[2 * origins[3 * triangle + 1] + 1] - p[a + 1];
    const vx = p[2 * origins[3 * triangle + 2]] - p[a];
    const vy = p[2 * origins[3 * triangle + 2] + 1] - p[a + 1];
    const scale = 0.5 / (ux * vy - uy * vx);
    const dx = scale * (vy * (ux * ux + uy * uy) - uy * (vx * vx + vy * vy));
    const dy = scale * (ux * (vx * vx + vy * vy) - vx * (ux * ux + uy * uy));
    this.x = p[a] + dx;
    this.y = p[a + 1] + dy;
    return Math.sqrt(dx * dx + dy * dy);
  }

  private judge(triangle: number): void {
    const { sizes, origins, marks } = this.mesh;
    const at = 3 * triangle;
    const size = (sizes[origins[at]] + sizes[origins[at + 1]] + sizes[origins[at + 2]]) / 3;
    const radius = this.circumradius(triangle) / size;
    marks[triangle] = radius > LARGEST_RADIUS ? radius : DONE;
  }

  /** The triangle's shortest edge on the front, or -1. */
  private frontEdge(triangle: number): number {
    const { points: p, origins, twins, walls, marks } = this.mesh;
    let best = -1;
    let shortest = Infinity;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (walls[edge] < 0 && marks[triangleOf(twins[edge])] !== DONE) continue;
      const dx = p[2 * origins[next(edge)]] - p[2 * origins[edge]];
      const dy = p[2 * origins[next(edge)] + 1] - p[2 * origins[edge] + 1];
      if (dx * dx + dy * dy >= shortest) continue;
      shortest = dx * dx + dy * dy;
      best = edge;
    }
    return best;
  }

  /** Largest first: the lattice then grows from few places, and has few seams. */
  private enqueue(triangle: number): void {
    const { marks } = this.mesh;
    if (marks[triangle] > 0 && this.frontEdge(triangle) >= 0)
      this.queue.push(triangle, (marks[triangle] = -marks[triangle]));
  }

  /** Proposes the point left of an edge where circles around its ends meet, or the circumcentre if that is nearer. */
  private aim(edge: number, radiusA: number, radiusB: number): void {
    const { points: p, origins } = this.mesh;
    const a = 2 * origins[edge];
    const ex = p[2 * origins[next(edge)]] - p[a];
    const ey = p[2 * origins[next(edge)] + 1] - p[a + 1];
    const square = ex * ex + ey * ey;
    // Both in lengths of the edge.
    const along = Math.min(0.75, Math.max(0.25, 0.5 + (radiusA * radiusA - radiusB * radiusB) / (2 * square)));
    const height = Math.sqrt(Math.min(3, Math.max(0.25, (radiusA * radiusA) / square - along * along)));
    this.circumradius(triangleOf(edge));
    if ((this.y - p[a + 1]) * ex - (this.x - p[a]) * ey < height * square) return;
    this.x = p[a] + along * ex - height * ey;
    this.y = p[a + 1] + along * ey + height * ex;
  }

  /** Whether the proposed point is too near a vertex or a wall of its cavity. */
  private isCrowded(size: number): boolean {
    const { points: p, origins, walls, sizes, rim, rimCount } = this.mesh;
    for (let i = 0; i < rimCount; i++) {
      const a = origins[rim[i]];
      const ux = p[2 * a] - this.x;
      const uy = p[2 * a + 1] - this.y;
      const clearance = CLEARANCE * Math.min(size, sizes[a]);
      if (ux * ux + uy * uy < clearance * clearance) return true;
      if (walls[rim[i]] < 0) continue;
      const vx = p[2 * origins[next(rim[i])]] - this.x;
      const vy = p[2 * origins[next(rim[i])] + 1] - this.y;
      // Seen under more than 117°, the wall would get a flat triangle.
      if (ux * vy - uy * vx < -2 * (ux * vx + uy * vy)) return true;
    }
    return false;
  }

  private buildOn(edge: number): boolean {
    const { mesh, sizing } = this;
    const cap = this.faces[mesh.faces[triangleOf(edge)]].size;
    const sizeA = mesh.sizes[mesh.origins[edge]];
    const sizeB = mesh.sizes[mesh.origins[next(edge)]];
    sizing.field.hint = mesh.hints[mesh.origins[edge]];
    this.aim(edge, sizeA, sizeB);
    // An edge's size is the mean of those at its ends, and the far end's is known only now.
    const ahead = sizing.guess(this.x, this.y, cap);
    if (ahead > 0 && (ahead !== sizeA || ahead !== sizeB)) {
      const bounded = Math.min(ahead, sizeA + sizeB);
      this.aim(edge, (sizeA + bounded) / 2, (sizeB + bounded) / 2);
    }
    const { x, y } = this;
    const holder = Number.isFinite(x + y) ? mesh.locate(triangleOf(edge), x, y, true) : -1;
    if (holder < 0 || !mesh.findCavity(holder, x, y)) return false;
    const size = sizing.guess(x, y, cap);
    if (this.isCrowded(size > 0 ? size : sizeA)) return false;
    const vertex = mesh.addVertex(x, y);
    mesh.sizes[vertex] = sizing.checked(x, y, size);
    mesh.hints[vertex] = sizing.field.hint;
    mesh.fillCavity(vertex);
    const { cavity, rimCount, twins } = mesh;
    for (let i = 0; i < rimCount; i++) this.judge(cavity[i]);
    for (let i = 0; i < rimCount; i++) {
      this.enqueue(cavity[i]);
      this.enqueue(triangleOf(twins[3 * cavity[i]]));
    }
    return true;
  }
}
