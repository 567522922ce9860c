import { squaredLength } from '../../metric/tensor.js';
import type { Editor } from './editor.js';
import { TOLERABLE_COST } from './energy.js';
import { INVALID, STRIDE, TENSOR } from './measures.js';
import { Quadratic, strainAt } from './quadratic.js';
import { FIXED, INSIDE, ON_PATCH } from './workspace.js';

/** Lengths in the metric: a shorter step is not tried, and one below `NOTICED` does not wake the neighbors. */
const NEGLIGIBLE = 0.01;
const NOTICED = 0.06;
const OVERSHOOT = 1.3;

const quadratic = new Quadratic();
const step = new Float64Array(3);
const axis = new Float64Array(3);
const solved = new Float64Array(3);
const saved = new Float64Array(STRIDE);
const dot = (u: Float64Array, v: Float64Array): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];

/** Newton's step along the line through the apex's two neighbors on it. */
function stepAlongLine({ work, cavity }: Editor): void {
  const { cones, coneCount } = cavity.lines;
  const v = work.lines.vertices;
  const a = v[cones[0] ^ 1];
  let b = a;
  for (let i = 1; i < coneCount && b === a; i++) b = v[cones[i] ^ 1];
  for (let k = 0; k < 3; k++) axis[k] = work.points[STRIDE * b + k] - work.points[STRIDE * a + k];
  const share = dot(quadratic.gradient, axis) / squaredLength(3, quadratic.hessian, 0, axis[0], axis[1], axis[2]);
  for (let k = 0; k < 3; k++) step[k] = share * axis[k];
}

/** Newton's step within the plane of the apex's triangles. */
function stepInPlane({ cavity, shape }: Editor): void {
  const { cones, coneCount } = cavity.skin;
  axis[0] = axis[1] = axis[2] = 0;
  for (let i = 0; i < coneCount; i++) {
    shape.coneNormal(cones[i], cavity.apex);
    for (let k = 0; k < 3; k++) axis[k] += shape.normal[k];
  }
  const length = Math.sqrt(dot(axis, axis));
  for (let k = 0; k < 3; k++) axis[k] /= length;
  quadratic.solve(quadratic.gradient, step);
  quadratic.solve(axis, solved);
  const force = dot(axis, step) / dot(axis, solved);
  for (let k = 0; k < 3; k++) step[k] -= force * solved[k];
  // Round-off must not lift the vertex from a flat face.
  const lift = dot(axis, step);
  for (let k = 0; k < 3; k++) step[k] -= lift * axis[k];
}

/**
 * Moves the apex of the priced cavity, a trial vertex, one step downhill in energy, and prices the cavity again.
 * Returns the step's length in the metric, or 0 if the apex stayed; the prices are then out of date.
 */
export function relaxApex(editor: Editor): number {
  const { work, cavity } = editor;
  const { apex, cells } = cavity;
  const { points } = work;
  const rank = work.ranks[apex];
  const neighborCount = cavity.gather();
  quadratic.expand(work, cells, apex, neighborCount);
  if (rank === INSIDE) quadratic.solve(quadratic.gradient, step);
  else if (rank === ON_PATCH) stepInPlane(editor);
  else stepAlongLine(editor);
  const length = Math.sqrt(squaredLength(3, points, STRIDE * apex + TENSOR, step[0], step[1], step[2]));
  if (!(length > NEGLIGIBLE && length < Infinity)) return 0;

  for (let i = 0; i < STRIDE; i++) saved[i] = points[STRIDE * apex + i];
  const limit = Math.max(cavity.worstNew(), TOLERABLE_COST);
  for (let share = OVERSHOOT; share > 0.3; share *= 0.4) {
    for (let k = 0; k < 3; k++) points[STRIDE * apex + k] = saved[k] - share * step[k];
    editor.settleApex();
    const worst = cavity.price(limit);
    if (worst > limit || worst === INVALID) continue;
    let energy = strainAt(work, apex, neighborCount);
    for (let i = 0; i < cells.coneCount; i++) energy += cells.costs[i];
    if (energy < quadratic.energy) return share * length;
  }
  for (let i = 0; i < STRIDE; i++) points[STRIDE * apex + i] = saved[i];
  return 0;
}

/** Moves a vertex within its region, patch or line if that lowers the energy. Returns whether it went far. */
function smoothVertex(editor: Editor, vertex: number): boolean {
  const { work, cavity } = editor;
  if (work.ranks[vertex] === FIXED) return false;
  const trial = work.trialCopy(vertex);
  const { points, cells, stamps } = work;
  cavity.openStar(vertex, trial);
  const { cones, costs, coneCount } = cavity.cells;
  for (let i = 0; i < coneCount; i++) costs[i] = cells.costs[cones[i] >> 2];
  const length = relaxApex(editor);
  if (length === 0 || !editor.keepsShape(false)) return false;
  for (let i = 0; i < STRIDE; i++) points[STRIDE * vertex + i] = points[STRIDE * trial + i];
  work.hints[vertex] = work.hints[trial];
  for (let i = 0; i < coneCount; i++) cells.costs[cones[i] >> 2] = costs[i];
  if (length < NOTICED) return false;
  stamps[vertex] = work.clock;
  for (let i = 0, count = cavity.gather(); i < count; i++) stamps[work.neighbors[i]] = work.clock;
  return true;
}

/** Smooths the vertices whose cells changed at or after `since`, and counts those that went far. */
export function smoothVertices(editor: Editor, since: number): number {
  const { work } = editor;
  let count = 0;
  for (let vertex = 0; vertex < work.vertexEnd; vertex++)
    if (work.stamps[vertex] >= since && work.cells.sizes[vertex] > 0 && smoothVertex(editor, vertex)) count++;
  return count;
}
