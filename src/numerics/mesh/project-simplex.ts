import type { Indices, Reals } from '../arrays.js';
import { CELL_SIDES } from './topology.js';

/** Segments, triangles or tetrahedra in space, `width` vertices each. */
export interface SimplexTable {
  readonly coordinates: Reals;
  readonly vertices: Indices;
  readonly width: number;
}

const SIDES = Int32Array.from(CELL_SIDES[3].flat());
const part = new Float64Array(3);

/** Six times the signed volumes that the point makes with a tetrahedron's sides; all positive inside it. */
export function sideVolumes(p: Reals, cells: Indices, at: number, point: ArrayLike<number>, out: Float64Array): void {
  const a = 3 * cells[at];
  const b = 3 * cells[at + 1];
  const c = 3 * cells[at + 2];
  const d = 3 * cells[at + 3];
  const ax = p[a] - point[0];
  const ay = p[a + 1] - point[1];
  const az = p[a + 2] - point[2];
  const bx = p[b] - point[0];
  const by = p[b + 1] - point[1];
  const bz = p[b + 2] - point[2];
  const cx = p[c] - point[0];
  const cy = p[c + 1] - point[1];
  const cz = p[c + 2] - point[2];
  const dx = p[d] - point[0];
  const dy = p[d + 1] - point[1];
  const dz = p[d + 2] - point[2];
  const cdx = cy * dz - cz * dy;
  const cdy = cz * dx - cx * dz;
  const cdz = cx * dy - cy * dx;
  const abx = ay * bz - az * by;
  const aby = az * bx - ax * bz;
  const abz = ax * by - ay * bx;
  out[0] = bx * cdx + by * cdy + bz * cdz;
  out[1] = -(ax * cdx + ay * cdy + az * cdz);
  out[2] = dx * abx + dy * aby + dz * abz;
  out[3] = -(cx * abx + cy * aby + cz * abz);
}

/** The squared distance from a point to a simplex; `weights` gets the barycentric coordinates of its nearest point. */
export function projectOnSimplex(
  { coordinates: p, vertices, width }: SimplexTable,
  simplex: number,
  point: ArrayLike<number>,
  weights: Float64Array,
): number {
  const at = simplex * width;
  if (width === 4) return projectOnTetrahedron(p, vertices, at, point, weights);
  if (width === 3) return projectOnTriangle(p, vertices[at], vertices[at + 1], vertices[at + 2], point, weights);
  return projectOnSegment(p, 3 * vertices[at], 3 * vertices[at + 1], point, Infinity, weights, 0, 1);
}

/** Writes the ends' weights at `i` and `j` only if the segment is nearer than `best`; returns the smaller square. */
function projectOnSegment(
  p: Reals,
  a: number,
  b: number,
  point: ArrayLike<number>,
  best: number,
  weights: Float64Array,
  i: number,
  j: number,
): number {
  const ex = p[b] - p[a];
  const ey = p[b + 1] - p[a + 1];
  const ez = p[b + 2] - p[a + 2];
  const dx = point[0] - p[a];
  const dy = point[1] - p[a + 1];
  const dz = point[2] - p[a + 2];
  const share = Math.min(1, Math.max(0, (ex * dx + ey * dy + ez * dz) / (ex * ex + ey * ey + ez * ez)));
  const square = (dx - share * ex) ** 2 + (dy - share * ey) ** 2 + (dz - share * ez) ** 2;
  if (square >= best) return best;
  weights[0] = weights[1] = weights[2] = 0;
  weights[i] = 1 - share;
  weights[j] = share;
  return square;
}

function projectOnTriangle(
  p: Reals,
  first: number,
  second: number,
  third: number,
  point: ArrayLike<number>,
  weights: Float64Array,
): number {
  const a = 3 * first;
  const b = 3 * second;
  const c = 3 * third;
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const dx = point[0] - p[a];
  const dy = point[1] - p[a + 1];
  const dz = point[2] - p[a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const inverse = 1 / (nx * nx + ny * ny + nz * nz);
  const s = (nx * (dy * vz - dz * vy) + ny * (dz * vx - dx * vz) + nz * (dx * vy - dy * vx)) * inverse;
  const t = (nx * (uy * dz - uz * dy) + ny * (uz * dx - ux * dz) + nz * (ux * dy - uy * dx)) * inverse;
  if (s >= 0 && t >= 0 && s + t <= 1) {
    weights[0] = Math.max(0, 1 - s - t);
    weights[1] = s;
    weights[2] = t;
    return (nx * dx + ny * dy + nz * dz) ** 2 * inverse;
  }
  let best = Infinity;
  if (!(s + t <= 1)) best = projectOnSegment(p, b, c, point, best, weights, 1, 2);
  if (!(s >= 0)) best = projectOnSegment(p, c, a, point, best, weights, 2, 0);
  if (!(t >= 0)) best = projectOnSegment(p, a, b, point, best, weights, 0, 1);
  return best;
}

function projectOnTetrahedron(
  p: Reals,
  cells: Indices,
  at: number,
  point: ArrayLike<number>,
  weights: Float64Array,
): number {
  sideVolumes(p, cells, at, point, weights);
  const sum = weights[0] + weights[1] + weights[2] + weights[3];
  let facing = sum > 0 ? 0 : 0b1111;
  for (let k = 0; k < 4; k++) if (weights[k] < 0) facing |= 1 << k;
  if (facing === 0) {
    for (let k = 0; k < 4; k++) weights[k] /= sum;
    return 0;
  }
  let best = Infinity;
  for (let side = 0; side < 4; side++) {
    if (!(facing & (1 << side))) continue;
    const i = SIDES[3 * side];
    const j = SIDES[3 * side + 1];
    const k = SIDES[3 * side + 2];
    const square = projectOnTriangle(p, cells[at + i], cells[at + j], cells[at + k], point, part);
    if (square >= best) continue;
    best = square;
    weights[side] = 0;
    weights[i] = part[0];
    weights[j] = part[1];
    weights[k] = part[2];
  }
  return best;
}
