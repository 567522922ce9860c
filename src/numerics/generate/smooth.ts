import { leftOf } from '../geometry/segments.js';
import { next, previous } from '../mesh/half-edges.js';
import type { Triangulation } from './triangulation.js';

const ROUNDS = 6;
/** A vertex whose worst triangle is better than this is left alone. */
const GOOD_ENOUGH = 0.995;

/** Moves inner vertices to improve their triangles, and keeps the triangulation Delaunay. */
class Smoother {
  /** Set by `cost`. */
  private worst = NaN;

  constructor(private readonly mesh: Triangulation) {}

  /** Σ 1/quality² over the triangles around a vertex, were it at (x, y); infinite if one would be inverted. */
  private cost(vertex: number, x: number, y: number): number {
    const { points: p, origins, twins, leaving } = this.mesh;
    let sum = 0;
    let edge = leaving[vertex];
    this.worst = 1;
    do {
      const a = origins[next(edge)];
      const b = origins[previous(edge)];
      const ux = p[2 * a] - x;
      const uy = p[2 * a + 1] - y;
      const vx = p[2 * b] - x;
      const vy = p[2 * b + 1] - y;
      const squares = ux * ux + uy * uy + vx * vx + vy * vy - ux * vx - uy * vy;
      const quality = (Math.sqrt(3) * leftOf(p, a, b, x, y)) / squares;
      if (!(quality > 0)) return Infinity;
      this.worst = Math.min(this.worst, quality);
      sum += 1 / (quality * quality);
      edge = twins[previous(edge)];
    } while (edge !== leaving[vertex]);
    return sum;
  }

  /** Laplacian smoothing, with each neighbor's pull divided by its edge's size so that the grading survives. */
  relax(vertex: number): boolean {
    const { points: p, sizes, origins, twins, leaving } = this.mesh;
    const x = p[2 * vertex];
    const y = p[2 * vertex + 1];
    const before = this.cost(vertex, x, y);
    if (this.worst > GOOD_ENOUGH) return false;
    let dx = 0;
    let dy = 0;
    let total = 0;
    let edge = leaving[vertex];
    do {
      const neighbor = origins[next(edge)];
      const weight = 1 / (sizes[vertex] + sizes[neighbor]);
      dx += weight * (p[2 * neighbor] - x);
      dy += weight * (p[2 * neighbor + 1] - y);
      total += weight;
      edge = twins[previous(edge)];
    } while (edge !== leaving[vertex]);
    for (let step = 1 / total, tries = 0; tries < 2; tries++, step /= 2) {
      if (!(this.cost(vertex, x + step * dx, y + step * dy) < before - 1e-4)) continue;
      p[2 * vertex] = x + step * dx;
      p[2 * vertex + 1] = y + step * dy;
      return true;
    }
    return false;
  }
}

/** Smooths the vertices from `firstInner` on. */
export function smooth(mesh: Triangulation, firstInner: number): void {
  const { origins, twins, leaving } = mesh;
  const smoother = new Smoother(mesh);
  const isStale = new Uint8Array(mesh.vertexCount).fill(1);
  const suspects: number[] = [];
  const onFlip = (edge: number): void => {
    isStale[origins[edge]] = isStale[origins[next(edge)]] = 1;
    isStale[origins[previous(edge)]] = isStale[origins[previous(twins[edge])]] = 1;
  };
  for (let round = 0; round < ROUNDS; round++) {
    for (let vertex = firstInner; vertex < mesh.vertexCount; vertex++) {
      if (!isStale[vertex]) continue;
      isStale[vertex] = 0;
      if (!smoother.relax(vertex)) continue;
      let edge = leaving[vertex];
      do {
        isStale[origins[next(edge)]] = 1;
        suspects.push(edge, next(edge));
        edge = twins[previous(edge)];
      } while (edge !== leaving[vertex]);
      mesh.restoreDelaunay(suspects, onFlip);
    }
  }
}
