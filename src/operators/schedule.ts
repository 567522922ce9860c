// How a loop moves towards its goal. Stopping and sizing both read it here, so they agree.
import type { Estimate } from '../numerics/estimators/estimator.js';
import { simplexMeasure } from '../numerics/mesh/measure.js';
import type { Checked, Estimated, Goal, Snapshot, Visit } from './snapshot.js';

/** The mesh grows by this factor at a time, so that all the smaller meshes together cost a third of the last. */
export const GROWTH = 4;
/** The last mesh may have this many times the vertices of the one before, if growing has cost no accuracy so far. */
export const LEAP = 20;
/** A smaller mesh may not show all features yet, and the step that a leap saves costs little. */
export const LEAP_FROM = 5000;
/** An error goal aims this far below the tolerance, so as not to end just above it. */
const MARGIN = 0.93;

/** The share of the error that may be left to gain, at the final size and at the sizes before it. */
export const SETTLED = 0.02;
export const SETTLED_ON_THE_WAY = 0.08;
/** The largest gain of one step that is put down to better sizes alone. */
const GAIN_FROM_SIZES = 0.3;
/** The most iterations at one size. */
export const MAX_VISITS = 12;

export type Judged = Snapshot & Partial<Estimated>;

/** The power of the vertex count by which an estimate falls on well-adapted meshes. */
const rateOf = ({ mesh, estimate }: Judged): number => (estimate?.order ?? 1) / mesh.dimension;

/** ln of the factor by which the error per vertex fell in the step that ended `back` iterations ago. */
export function gainOf(snapshot: Judged, back = 0): number | undefined {
  const history = snapshot.memory.history ?? [];
  const [before, after] = [history.at(-2 - back), history.at(-1 - back)];
  if (!before || !after) return undefined;
  if (!before.estimate || !after.estimate) return 0;
  return Math.log(before.estimate / after.estimate) + rateOf(snapshot) * Math.log(before.vertices / after.vertices);
}

const areAlike = (vertices: number, others: number): boolean => Math.abs(Math.log(vertices / others)) <= 0.3;

/** How many of the latest meshes in a row had about as many vertices as the present one. */
export function visitsAtSize({ mesh, memory: { history = [] } }: Snapshot): number {
  return history.length - 1 - history.findLastIndex(({ vertices }) => !areAlike(vertices, mesh.vertexCount));
}

/** Whether the two meshes before the present one had about the same size. */
function lingered({ memory: { history = [] } }: Snapshot): boolean {
  return history.length >= 3 && areAlike(history[history.length - 3].vertices, history[history.length - 2].vertices);
}

/** The share of the error that lies in a few cells with far more than their part, as at an unresolved singularity. */
export function imbalanceOf({ indicators, total, power }: Estimate): number {
  if (total === 0) return 0;
  if (power === Infinity)
    return Math.max(1 - (10 * indicators.reduce((sum, value) => sum + value / total, 0)) / indicators.length, 0);
  const threshold = total * (10 / indicators.length) ** (1 / power);
  let share = 0;
  for (let cell = 0; cell < indicators.length; cell++)
    if (indicators[cell] > threshold) share += (indicators[cell] / total) ** power;
  return share;
}

/**
 * ln of the factor by which the error would fall if all cells had equal shares. With ηᵖ ∝ |K|^(1 + rp) on each cell,
 * the least total is N·mean(η^(pa))^(1/a), where a = 1/(1 + rp).
 */
function unevennessOf({ indicators, total, power }: Estimate, rate: number): number {
  const exponent = 1 / (1 + rate * power);
  let sum = 0;
  for (let cell = 0; cell < indicators.length; cell++) sum += (indicators[cell] / total) ** (power * exponent);
  return -Math.log(indicators.length * (sum / indicators.length) ** (1 / exponent)) / power;
}

/** Whether the worst cell keeps shrinking. At a strong singularity the estimate can rise for a while as it does. */
function isClosingIn({ memory: { history = [] } }: Snapshot): boolean {
  const [now, ...before] = history
    .slice(-3)
    .reverse()
    .map(({ worstCell = 0 }) => worstCell);
  return before.every((measure) => now < measure / 3);
}

/** Whether the worst cell has kept its size over two steps, as it does where a bound on the sizes holds it. */
function isHeldBack({ memory: { history = [] } }: Snapshot): boolean {
  const measures = history.slice(-3).map(({ worstCell = 0 }) => worstCell);
  return measures.length === 3 && Math.max(...measures) < 1.5 * Math.min(...measures);
}

export function visitOf({ mesh, estimate }: Judged): Visit {
  if (!estimate) return { vertices: mesh.vertexCount };
  const { indicators, total } = estimate;
  let worst = 0;
  for (let cell = 1; cell < Math.min(indicators.length, mesh.cellCount); cell++)
    if (indicators[cell] > indicators[worst]) worst = cell;
  const width = mesh.dimension + 1;
  return {
    vertices: mesh.vertexCount,
    estimate: total,
    worstCell: simplexMeasure(mesh, mesh.cells, worst * width, width),
  };
}

/** ln of the factor by which the error per vertex exceeds the least of the last few meshes. */
function lossSinceBest(snapshot: Judged, meshes: number): number {
  let loss = 0;
  for (let back = 0, sum = 0; back < meshes - 1; back++) loss = Math.max(loss, (sum -= gainOf(snapshot, back) ?? 0));
  return loss;
}

/** Whether another mesh of the same size would lower the error by less than `tolerance`. */
export function isSettled(snapshot: Judged, tolerance: number): boolean {
  const { estimate } = snapshot;
  const gain = gainOf(snapshot);
  const visits = visitsAtSize(snapshot);
  if (gain === undefined) return false;
  if (!estimate) return visits >= 3;
  const imbalance = imbalanceOf(estimate);
  if (imbalance > 0.01 && isClosingIn(snapshot)) return false;
  const balanced = imbalance <= 4 * tolerance;
  // A new size that kept the error per vertex shows that the meshes are already as good as they get.
  // Where the size before took several meshes, though, that can be chance, and the final size gets a second.
  if (visits === 1) return balanced && Math.abs(gain) <= tolerance && (tolerance > SETTLED || !lingered(snapshot));
  // The largest error goes up and down by chance, so a good mesh is worth waiting for.
  if (estimate.power === Infinity && lossSinceBest(snapshot, visits) > 2 * tolerance) return false;
  // At one size the gains fall quickly, so the next would be at most half of the last.
  if (balanced && gain >= -tolerance && gain <= 2 * tolerance) return true;
  // Remeshing wins about a third of the unevenness; the rest is noise. After a larger gain, shapes may still be changing.
  const mayBeLast = balanced && gain > 0 && gain <= GAIN_FROM_SIZES && estimate.power < Infinity;
  if (mayBeLast && unevennessOf(estimate, rateOf(snapshot)) <= 4 * tolerance) return true;
  if (Math.abs(gain) <= tolerance / 2 && isHeldBack(snapshot)) return true;
  // Noise can hide a gain, and chance can fake one: judge the last steps together.
  const steps = balanced ? 2 : 3;
  let sum = 0;
  for (let back = 0; back < steps; back++) sum += gainOf(snapshot, back) ?? 0;
  return visits > steps && sum <= steps * tolerance;
}

/** The vertices that the goal is expected to take. */
export function finalVertexCount(snapshot: Judged, { error, vertices = Infinity }: Goal): number {
  const { mesh, estimate, memory } = snapshot;
  if (error === undefined || !estimate) return vertices < Infinity ? vertices : (memory.start ?? mesh.vertexCount);
  return Math.min(
    vertices,
    mesh.vertexCount * Math.max(estimate.total / (MARGIN * error), 1) ** (1 / rateOf(snapshot)),
  );
}

/** The improvements that this loop has made. */
export const iterationsDone = ({ iteration, memory }: Snapshot): number =>
  iteration - (memory.loop?.firstIteration ?? 0);

export const mayEnd = (snapshot: Snapshot, { minIterations = 0 }: Goal): boolean =>
  iterationsDone(snapshot) >= minIterations;

/**
 * The vertices that the next mesh should have. The mesh climbs to its final size by factors of 4, and stays at a size
 * while that still pays: singularities and fronts are found on small meshes, where iterations are cheap.
 */
export function nextVertexCount(snapshot: Judged & Checked): number {
  const { goal, mesh } = snapshot;
  const final = finalVertexCount(snapshot, goal);
  const present = mesh.vertexCount;
  if (final <= 1.5 * present) return final;
  const growsFreely = present >= LEAP_FROM && visitsAtSize(snapshot) === 1 && isSettled(snapshot, SETTLED);
  if (growsFreely && final <= LEAP * present) return final;
  const rungs = Math.floor(Math.log(final / (1.5 * present)) / Math.log(GROWTH));
  // Under a cap, leave two iterations to settle at the final size.
  const spare = (goal.iterations ?? Infinity) - iterationsDone(snapshot) - 3;
  if (rungs >= spare && final === goal.vertices) return final / GROWTH ** Math.max(spare, 0);
  const stay =
    rungs < spare &&
    !snapshot.memory.budget?.obstacle &&
    !isSettled(snapshot, SETTLED_ON_THE_WAY) &&
    visitsAtSize(snapshot) < MAX_VISITS;
  return stay ? present : final / GROWTH ** rungs;
}
