import { logarithmicMean } from '../../metric/tensor.js';

/** A vertex's numbers: x, y, z, its metric in Medit's order, and the metric's determinant. */
export const STRIDE = 10;
export const TENSOR = 3;
export const DETERMINANT = 9;

/** A cell's cost is quality⁻³: 1 if it is regular in the metric, and this if it is inverted or too flat to tell. */
export const INVALID = 1e100;
export const costOfQuality = (quality: number): number => quality ** -3;

/** eᵀMe for the edge from a to b and the metric at a. */
export function squareFrom(p: Float64Array, a: number, b: number): number {
  const i = STRIDE * a;
  const x = p[STRIDE * b] - p[i];
  const y = p[STRIDE * b + 1] - p[i + 1];
  const z = p[STRIDE * b + 2] - p[i + 2];
  return (
    x * (p[i + 3] * x + 2 * (p[i + 4] * y + p[i + 6] * z)) + y * (p[i + 5] * y + 2 * p[i + 7] * z) + p[i + 8] * z * z
  );
}

/** The fourth power of the geometric mean of an edge's lengths at its ends: close to its length⁴, and free of roots. */
export const fourthPower = (p: Float64Array, a: number, b: number): number => squareFrom(p, a, b) * squareFrom(p, b, a);

export const edgeLength = (p: Float64Array, a: number, b: number): number =>
  logarithmicMean(Math.sqrt(squareFrom(p, a, b)), Math.sqrt(squareFrom(p, b, a)));

/** Where the numbers of the vertex with the larger determinant start, given where both start. */
export const denser = (p: Float64Array, i: number, j: number): number =>
  p[j + DETERMINANT] > p[i + DETERMINANT] ? j : i;

/** After `tetrahedronCost`: where the numbers start of the vertex whose metric decided. */
export const judge = new Int32Array(1);

/**
 * Quality is the mean ratio, so the cost is (Σl²)³ ÷ (432 · det(edges)² · det M). M is the densest of the corners'
 * metrics, unless another gives a larger Σl² when weighted by its share of that determinant.
 */
export function tetrahedronCost(p: Float64Array, first: number, second: number, third: number, fourth: number): number {
  const a = STRIDE * first;
  const b = STRIDE * second;
  const c = STRIDE * third;
  const d = STRIDE * fourth;
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const wx = p[d] - p[a];
  const wy = p[d + 1] - p[a + 1];
  const wz = p[d + 2] - p[a + 2];
  const volume = ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
  if (!(volume > 0)) return INVALID;
  // Over the six edges, Σeeᵀ = 4(uuᵀ + vvᵀ + wwᵀ) − ssᵀ with s = u + v + w.
  const sx = ux + vx + wx;
  const sy = uy + vy + wy;
  const sz = uz + vz + wz;
  const xx = 4 * (ux * ux + vx * vx + wx * wx) - sx * sx;
  const yy = 4 * (uy * uy + vy * vy + wy * wy) - sy * sy;
  const zz = 4 * (uz * uz + vz * vz + wz * wz) - sz * sz;
  // The volume's round-off is below 1e-14·√(xx·yy·zz), so the sign of what passes is exact.
  if (volume * volume <= 1e-28 * xx * yy * zz) return INVALID;
  const xy = 4 * (ux * uy + vx * vy + wx * wy) - sx * sy;
  const xz = 4 * (ux * uz + vx * vz + wx * wz) - sx * sz;
  const yz = 4 * (uy * uz + vy * vz + wy * wz) - sy * sz;
  let determinant = 0;
  let weighted = 0;
  for (let k = 0; k < 4; k++) {
    const m = k === 0 ? a : k === 1 ? b : k === 2 ? c : d;
    const sum = p[m + 3] * xx + p[m + 5] * yy + p[m + 8] * zz + 2 * (p[m + 4] * xy + p[m + 6] * xz + p[m + 7] * yz);
    if (p[m + DETERMINANT] > determinant) determinant = p[m + DETERMINANT];
    if (sum * p[m + DETERMINANT] <= weighted) continue;
    weighted = sum * p[m + DETERMINANT];
    judge[0] = m;
  }
  const squares = weighted / determinant;
  const cost = (squares * squares * squares) / (432 * volume * volume * determinant);
  return cost > 0 && cost < INVALID ? cost : INVALID;
}

/** The same for a triangle, whose quality is 4√3 · area ÷ Σl². It cannot tell a fold. */
export function triangleCost(p: Float64Array, first: number, second: number, third: number): number {
  const a = STRIDE * first;
  const b = STRIDE * second;
  const c = STRIDE * third;
  const m = denser(p, denser(p, a, b), c);
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const mx = p[m + 3] * ux + p[m + 4] * uy + p[m + 6] * uz;
  const my = p[m + 4] * ux + p[m + 5] * uy + p[m + 7] * uz;
  const mz = p[m + 6] * ux + p[m + 7] * uy + p[m + 8] * uz;
  const uu = mx * ux + my * uy + mz * uz;
  const uv = mx * vx + my * vy + mz * vz;
  const vv =
    vx * (p[m + 3] * vx + 2 * (p[m + 4] * vy + p[m + 6] * vz)) +
    vy * (p[m + 5] * vy + 2 * p[m + 7] * vz) +
    p[m + 8] * vz * vz;
  const gram = uu * vv - uv * uv;
  if (!(gram > 1e-15 * uu * vv)) return INVALID;
  const inverseSquare = (uu + vv - uv) ** 2 / (3 * gram);
  return Math.min(INVALID, inverseSquare * Math.sqrt(inverseSquare));
}
