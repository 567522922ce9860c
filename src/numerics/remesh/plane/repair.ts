import { LONG, SHORT } from '../thresholds.js';
import { canFlip } from './delaunay.js';
import { flip } from './edits.js';
import { POOR, cellEnergy, lowestQuality } from './energy.js';
import { edgeAhead, edgeBehind, followsCurve, probeBetween } from './lines.js';
import { edgeLength, fractionAt, qualityFrom, squareFrom } from './measures.js';
import { flipSpokes } from './relax.js';
import { removeVertex } from './remove.js';
import { searchVertex, smoothVertex } from './smooth.js';
import { canSplit, splitAtProbe } from './split.js';
import { Trial } from './trial.js';
import { FIXED, FREE, NONE, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

const ROUNDS = 3;
/** Faults to work on for each cell of the mesh, and besides; some cannot be mended, where the metric turns too fast. */
const EFFORT = 0.003;
const LEAST_EFFORT = 60;
/** A cell of this quality in one corner's metric is not looked at in the others'. */
const SOUND = 0.9;
const SMALLEST_GAIN = 0.01;
/** No vertex leaves a line whose edge would then be longer. */
const LONGEST_MERGE = 1.7;

/** Works on the poor cells and the edges outside the unit range, worst first, keeping only what lowers the energy. */
export function repair(work: Work): void {
  const { mesh } = work;
  const mender = new Mender(work);
  // Where little has changed, most faults have resisted a repair before.
  let effort = LEAST_EFFORT + Math.min(EFFORT * mesh.cellCount, LEAST_EFFORT + EFFORT * mesh.changes);
  for (let round = 0; round < ROUNDS && effort > 0; round++) {
    let mended = false;
    for (const first of faultyCells(mesh)) {
      if (!isFaulty(mesh, first)) continue;
      if (effort-- <= 0) break;
      if (mender.mend(first)) mended = true;
    }
    if (!mended) break;
  }
}

const isNearUnit = (points: Float64Array, a: number, b: number): boolean =>
  Math.abs(squareFrom(points, a, b) - 1.1) < 0.45;

function isFaulty({ points, origins, marks }: Triangulation, first: number): boolean {
  if (origins[first] === NONE || (marks[first] | marks[first + 1] | marks[first + 2]) !== NONE) return false;
  const a = origins[first];
  const b = origins[first + 1];
  const c = origins[first + 2];
  // Most cells are plainly sound. The cell beyond a side measures it from its other end.
  if (
    isNearUnit(points, a, b) &&
    isNearUnit(points, b, c) &&
    isNearUnit(points, c, a) &&
    qualityFrom(points, a, a, b, c) > SOUND
  )
    return false;
  for (let edge = first; edge < first + 3; edge++) {
    const length = edgeLength(points, origins[edge], origins[next(edge)]);
    if (length > LONG || length < SHORT) return true;
  }
  return lowestQuality(points, a, b, c) < POOR;
}

function faultyCells(mesh: Triangulation): number[] {
  const { points, origins } = mesh;
  // Not pairs: an index read from an array of reals is a real, and would slow every kernel that it is passed to.
  const faults: { first: number; energy: number }[] = [];
  for (let first = 0; first < mesh.edgeEnd; first += 4)
    if (isFaulty(mesh, first))
      faults.push({ first, energy: cellEnergy(points, origins[first], origins[first + 1], origins[first + 2]) });
  return faults.sort((a, b) => b.energy - a.energy || a.first - b.first).map(({ first }) => first);
}

/** Tries changes of topology at a faulty cell, each followed by smoothing and flips in a patch around it. */
class Mender {
  private readonly mesh: Triangulation;
  private readonly trial: Trial;
  private readonly patch: number[] = [];

  constructor(private readonly work: Work) {
    this.mesh = work.mesh;
    this.trial = new Trial(work.mesh);
  }

  /** Whether anything changed. */
  mend(first: number): boolean {
    const { mesh, patch } = this;
    patch.length = 0;
    for (let k = 0; k < 3; k++) patch.push(mesh.origins[first + k]);
    const moved = this.settle(true);
    if (!isFaulty(mesh, first)) return true;
    const { points, origins } = mesh;
    const lengths = [first, first + 1, first + 2].map((edge) => edgeLength(points, origins[edge], origins[next(edge)]));
    const [most, least] = [Math.max(...lengths), Math.min(...lengths)];
    const [longest, shortest] = [first + lengths.indexOf(most), first + lengths.indexOf(least)];
    const [a, b] = [origins[shortest], origins[next(shortest)]];
    const resized = most * least > 1 ? this.trySplit(longest) : this.tryRemoval(a) || this.tryRemoval(b);
    return resized || this.tryFlip(longest) || moved;
  }

  private trySplit(edge: number): boolean {
    const { mesh, work } = this;
    const { points, origins, marks } = mesh;
    const line = marks[edge] === NONE ? undefined : work.lines[marks[edge] >> 1];
    if (line && line.status !== 'loose') return false;
    const along = line && marks[edge] & 1 ? mesh.twins[edge] : edge;
    const [a, b] = [origins[along], origins[next(along)]];
    probeBetween(work, a, b, fractionAt(points, a, b, 0.5), line);
    if (!canSplit(mesh, along)) return false;
    if (line && !(followsCurve(work, line, a, mesh.probe) && followsCurve(work, line, mesh.probe, b))) return false;
    this.trial.begin();
    const vertex = splitAtProbe(work, along);
    this.takeNeighbors(vertex);
    this.patch.unshift(vertex);
    const kept = this.conclude();
    if (!kept && line) line.edgeCount--;
    return kept;
  }

  private tryRemoval(vertex: number): boolean {
    const { mesh, work } = this;
    if (mesh.kinds[vertex] === FIXED) return false;
    const line = mesh.kinds[vertex] === FREE ? undefined : work.lines[mesh.marks[edgeAhead(work, vertex)] >> 1];
    // In a narrow gap all cells are poor, and would be traded for ever longer edges.
    if (line && this.lengthWithout(vertex) > LONGEST_MERGE) return false;
    this.takeNeighbors(vertex);
    this.trial.begin();
    const removed = removeVertex(work, vertex);
    const kept = this.conclude();
    if (removed && !kept && line) line.edgeCount++;
    return kept;
  }

  private lengthWithout(sliding: number): number {
    const { points, origins } = this.mesh;
    return edgeLength(points, origins[edgeBehind(this.work, sliding)], origins[next(edgeAhead(this.work, sliding))]);
  }

  private tryFlip(edge: number): boolean {
    const { mesh, patch } = this;
    if (!canFlip(mesh, edge)) return false;
    const { origins } = mesh;
    patch.length = 0;
    patch.push(origins[previous(edge)], origins[previous(mesh.twins[edge])], origins[edge], origins[next(edge)]);
    this.trial.begin();
    flip(mesh, edge);
    for (const vertex of patch) if (mesh.kinds[vertex] === FREE) smoothVertex(this.work, vertex);
    return this.conclude();
  }

  private takeNeighbors(vertex: number): void {
    const { mesh, patch } = this;
    patch.length = 0;
    for (let i = mesh.gather(vertex) - 1; i >= 0; i--) patch.push(mesh.origins[next(mesh.fan[i])]);
  }

  private settle(thoroughly: boolean): boolean {
    const { mesh, work } = this;
    let moved = false;
    for (const vertex of this.patch) {
      const kind = mesh.kinds[vertex];
      if (kind === FREE && thoroughly ? searchVertex(work, vertex) : kind !== FIXED && smoothVertex(work, vertex))
        moved = true;
      flipSpokes(mesh, vertex);
    }
    return moved;
  }

  /** Ends the trial, and says whether it is kept. */
  private conclude(): boolean {
    const { trial } = this;
    this.settle(false);
    this.settle(false);
    const isBetter = trial.gain() > SMALLEST_GAIN;
    if (isBetter) trial.keep();
    else trial.undo();
    return isBetter;
  }
}
