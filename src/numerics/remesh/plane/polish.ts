import { canFlip } from './delaunay.js';
import { Disc } from './disc.js';
import { flip } from './edits.js';
import { probeBetween } from './lines.js';
import { LONG, SHORT, cellQuality, edgeLength, fractionAt } from './measures.js';
import { removeVertex } from './remove.js';
import { smoothVertex } from './smooth.js';
import { canSplit, splitAtProbe } from './split.js';
import { FIXED, NONE, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

const SWEEPS = 10;

/** Improves the mesh by local changes, going back only to where something changed. */
export function polish(work: Work): void {
  const { mesh } = work;
  const disc = new Disc(mesh, 0.55);
  mesh.pending.fill(1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const resizing = sweep >= 2 && sweep < SWEEPS - 3;
    if (sweep === 2) mesh.pending.fill(1);
    for (let vertex = 0; vertex < mesh.vertexEnd; vertex++) {
      if (!mesh.pending[vertex] || mesh.edgeAt[vertex] === NONE) continue;
      mesh.pending[vertex] = 0;
      flipSpokes(mesh, vertex);
      if (mesh.kinds[vertex] !== FIXED && smoothVertex(work, vertex)) wake(mesh, vertex);
      if (resizing) resize(work, disc, vertex);
    }
  }
}

function wake(mesh: Triangulation, vertex: number): void {
  const count = mesh.gather(vertex);
  const { pending, origins, fan } = mesh;
  pending[vertex] = pending[origins[next(fan[0])]] = 1;
  for (let i = 0; i < count; i++) pending[origins[previous(fan[i])]] = 1;
}

function flipSpokes(mesh: Triangulation, vertex: number): void {
  const { points, origins, twins, marks, pending } = mesh;
  for (let i = mesh.gather(vertex) - 1; i >= 0; i--) {
    const edge = mesh.fan[i];
    if (marks[edge] !== NONE) continue;
    const b = origins[next(edge)];
    const c = origins[previous(edge)];
    const d = origins[previous(twins[edge])];
    const left = cellQuality(points, vertex, b, c);
    if (left > 0.9) continue;
    const newLeft = cellQuality(points, vertex, d, c);
    const newRight = cellQuality(points, b, c, d);
    const right = cellQuality(points, b, vertex, d);
    if (Math.min(newLeft, newRight) <= 1.001 * Math.min(left, right) || !canFlip(mesh, edge)) continue;
    flip(mesh, edge);
    pending[vertex] = pending[b] = pending[c] = pending[d] = 1;
    i = Math.min(i, mesh.gather(vertex));
  }
}

function resize(work: Work, disc: Disc, vertex: number): void {
  const { mesh } = work;
  const count = mesh.gather(vertex);
  const { points, origins, fan, marks } = mesh;
  for (let i = 0; i < count; i++) {
    const edge = fan[i];
    const other = origins[next(edge)];
    const length = edgeLength(points, vertex, other);
    if (length > LONG && marks[edge] === NONE) {
      probeBetween(work, vertex, other, fractionAt(points, vertex, other, 0.5));
      if (!canSplit(mesh, edge)) continue;
      disc.search(mesh.probe, edge);
      if (disc.count > 0 || disc.lineSquare < 0.1) continue;
      return wake(mesh, splitAtProbe(work, edge));
    }
    if (length < SHORT - 0.05 && mesh.kinds[vertex] !== FIXED && (mesh.kinds[vertex] === 0 || marks[edge] !== NONE)) {
      wake(mesh, vertex);
      removeVertex(work, vertex);
      return;
    }
  }
}
