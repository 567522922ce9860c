import { grown } from '../../arrays.js';
import { turnsLeft } from './measures.js';
import { NONE, STRIDE, next, previous, type Triangulation } from './triangulation.js';

const MAX_STEPS = 2000;
/** No vertex is placed closer than this to a line. */
const LINE_ROOM = 0.4;

/** A half-edge of the cell that holds the probe, walking from the cell of `start`; `NONE` if a line is in the way. */
export function findProbe({ points, origins, twins, marks, probe }: Triangulation, start: number): number {
  let edge = start;
  if (turnsLeft(points, origins[next(edge)], origins[edge], probe)) {
    if (marks[edge] !== NONE) return NONE;
    edge = twins[edge];
  }
  for (let step = 0; step < MAX_STEPS; step++) {
    const apex = origins[previous(edge)];
    const beyondNext = turnsLeft(points, apex, origins[next(edge)], probe);
    const beyondPrevious = turnsLeft(points, origins[edge], apex, probe);
    if (!beyondNext && !beyondPrevious) return edge;
    let exit = beyondNext ? next(edge) : previous(edge);
    // With two ways out, taking turns keeps the walk from circling.
    if (beyondNext && beyondPrevious && (marks[exit] !== NONE || (step % 3 === 1 && marks[previous(edge)] === NONE)))
      exit = previous(edge);
    if (marks[exit] !== NONE) return NONE;
    edge = twins[exit];
  }
  return NONE;
}

/** Finds the `pending` vertices near a point, in that point's metric, without looking across lines. */
export class Disc {
  vertices = new Int32Array(64);
  count = 0;
  private stack = new Int32Array(64);

  constructor(
    private readonly mesh: Triangulation,
    public radius: number,
  ) {}

  /** Searches around the vertex `center`, in the cell of `start`. False as soon as a line or a vertex that stays is too near. */
  search(center: number, start: number): boolean {
    const { mesh } = this;
    const { points, origins, twins, marks, pending } = mesh;
    const limit = this.radius * this.radius;
    const at = STRIDE * center;
    const x = points[at];
    const y = points[at + 1];
    const fa = points[at + 2];
    const fb = points[at + 3];
    const fc = points[at + 4];
    const visit = ++mesh.visit;
    this.count = 0;
    marks[start | 3] = visit;
    this.stack[0] = start & ~3;
    for (let size = 1; size > 0;) {
      const first = this.stack[--size];
      let from = STRIDE * origins[first];
      let bu = fa * (points[from] - x) + fb * (points[from + 1] - y);
      let bv = fc * (points[from + 1] - y);
      for (let edge = first + 2; edge >= first; edge--) {
        from = STRIDE * origins[edge];
        const au = fa * (points[from] - x) + fb * (points[from + 1] - y);
        const av = fc * (points[from + 1] - y);
        const eu = bu - au;
        const ev = bv - av;
        bu = au;
        bv = av;
        if (au * au + av * av < limit) {
          if (!pending[origins[edge]]) return false;
          this.add(origins[edge]);
        }
        if (marks[edge] === NONE && marks[twins[edge] | 3] === visit) continue;
        const along = -(au * eu + av * ev);
        const length = eu * eu + ev * ev;
        const share = along <= 0 ? 0 : along >= length ? 1 : along / length;
        const square = (au + share * eu) * (au + share * eu) + (av + share * ev) * (av + share * ev);
        if (square >= limit) continue;
        if (marks[edge] === NONE) {
          if (size === this.stack.length) this.stack = grown(this.stack, new Int32Array(2 * size));
          marks[twins[edge] | 3] = visit;
          this.stack[size++] = twins[edge] & ~3;
        } else if (square < LINE_ROOM ** 2) return false;
      }
    }
    return true;
  }

  private add(vertex: number): void {
    for (let i = 0; i < this.count; i++) if (this.vertices[i] === vertex) return;
    if (this.count === this.vertices.length) this.vertices = grown(this.vertices, new Int32Array(2 * this.count));
    this.vertices[this.count++] = vertex;
  }
}
