import { stiffness, strain } from './energy.js';
import { denser, fourthPower, INVALID, judge, STRIDE, tetrahedronCost } from './measures.js';
import type { Plan } from './plan.js';
import { NEXT, PREVIOUS } from './simplices.js';
import type { Workspace } from './workspace.js';

/** Above this cost, a cell is expanded in the metric that decided its cost, which takes pricing it again. */
const POOR = 3;

/** The energy of the cells and edges at one vertex, as a quadratic in its place. */
export class Quadratic {
  energy = 0;
  readonly gradient = new Float64Array(3);
  /** Positive definite, in Medit's order. */
  readonly hessian = new Float64Array(6);

  /** Expands about the apex of priced cones, whose other vertices are the workspace's first `neighborCount`. */
  expand(work: Workspace, { cones, costs, coneCount }: Plan, apex: number, neighborCount: number): void {
    const { points, neighbors } = work;
    const v = work.cells.vertices;
    this.energy = 0;
    for (let i = 0; i < 6; i++) this.hessian[i] = this.gradient[i >> 1] = 0;
    for (let i = 0; i < coneCount; i++) {
      const c = cones[i];
      this.energy += costs[i];
      if (work.isVolume) this.addTetrahedron(points, apex, v[c ^ 1], v[c ^ 2], v[c ^ 3], costs, i);
      else this.addTriangle(points, apex, v[c + NEXT[c & 3]], v[c + PREVIOUS[c & 3]], costs, i);
    }
    for (let i = 0; i < neighborCount; i++) this.addEdge(points, STRIDE * apex, STRIDE * neighbors[i]);
  }

  /** ∇ ln cost = 3∇S/S − 2∇V/V, where S is the sum of the squared edges. */
  private addTetrahedron(
    p: Float64Array,
    apex: number,
    second: number,
    third: number,
    fourth: number,
    costs: Float64Array,
    index: number,
  ): void {
    const a = STRIDE * apex;
    const b = STRIDE * second;
    const c = STRIDE * third;
    const d = STRIDE * fourth;
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[b];
    const vy = p[c + 1] - p[b + 1];
    const vz = p[c + 2] - p[b + 2];
    const wx = p[d] - p[b];
    const wy = p[d + 1] - p[b + 1];
    const wz = p[d + 2] - p[b + 2];
    const nx = vy * wz - vz * wy;
    const ny = vz * wx - vx * wz;
    const nz = vx * wy - vy * wx;
    const isPoor = costs[index] > POOR && tetrahedronCost(p, apex, second, third, fourth) < INVALID;
    const m = isPoor ? judge[0] : denser(p, denser(p, a, b), denser(p, c, d));
    // With s the sum of the apex's edges, S = sᵀMs/3 + 8/3·(vᵀMv + wᵀMw − vᵀMw).
    const sx = 3 * ux + vx + wx;
    const sy = 3 * uy + vy + wy;
    const sz = 3 * uz + vz + wz;
    const mx = p[m + 3] * sx + p[m + 4] * sy + p[m + 6] * sz;
    const my = p[m + 4] * sx + p[m + 5] * sy + p[m + 7] * sz;
    const mz = p[m + 6] * sx + p[m + 7] * sy + p[m + 8] * sz;
    const ex = vx - wx;
    const ey = vy - wy;
    const ez = vz - wz;
    const base =
      p[m + 3] * (vx * ex + wx * wx) +
      p[m + 5] * (vy * ey + wy * wy) +
      p[m + 8] * (vz * ez + wz * wz) +
      p[m + 4] * (vx * ey + vy * ex + 2 * wx * wy) +
      p[m + 6] * (vx * ez + vz * ex + 2 * wx * wz) +
      p[m + 7] * (vy * ez + vz * ey + 2 * wy * wz);
    const pull = 18 / (mx * sx + my * sy + mz * sz + 8 * base);
    const push = 2 / (nx * ux + ny * uy + nz * uz);
    this.add(p, m, costs[index], 3 * pull, 0.75, push * nx - pull * mx, push * ny - pull * my, push * nz - pull * mz);
  }

  /** ∇ ln cost = 3∇S/S − 3∇G/2G, where G is the Gram determinant of two sides. */
  private addTriangle(
    p: Float64Array,
    apex: number,
    second: number,
    third: number,
    costs: Float64Array,
    index: number,
  ): void {
    const a = STRIDE * apex;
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
    const nx = p[m + 3] * vx + p[m + 4] * vy + p[m + 6] * vz;
    const ny = p[m + 4] * vx + p[m + 5] * vy + p[m + 7] * vz;
    const nz = p[m + 6] * vx + p[m + 7] * vy + p[m + 8] * vz;
    const uu = mx * ux + my * uy + mz * uz;
    const uv = mx * vx + my * vy + mz * vz;
    const vv = nx * vx + ny * vy + nz * vz;
    const pull = 3 / (uu + vv - uv);
    const push = 3 / (uu * vv - uv * uv);
    const s = push * (vv - uv) - pull;
    const t = push * (uu - uv) - pull;
    this.add(p, m, costs[index], 2 * pull, 0.75, s * mx + t * nx, s * my + t * ny, s * mz + t * nz);
  }

  private addEdge(p: Float64Array, a: number, b: number): void {
    const x = p[a] - p[b];
    const y = p[a + 1] - p[b + 1];
    const z = p[a + 2] - p[b + 2];
    const ax = p[a + 3] * x + p[a + 4] * y + p[a + 6] * z;
    const ay = p[a + 4] * x + p[a + 5] * y + p[a + 7] * z;
    const az = p[a + 6] * x + p[a + 7] * y + p[a + 8] * z;
    const bx = p[b + 3] * x + p[b + 4] * y + p[b + 6] * z;
    const by = p[b + 4] * x + p[b + 5] * y + p[b + 7] * z;
    const bz = p[b + 6] * x + p[b + 7] * y + p[b + 8] * z;
    const atA = ax * x + ay * y + az * z;
    const atB = bx * x + by * y + bz * z;
    const fourth = atA * atB;
    this.energy += strain(fourth);
    // With y = ln(fourth), the strain goes as 2·cosh y.
    const cosh = fourth + 1 / fourth;
    const sinh = fourth - 1 / fourth;
    const weight = stiffness(fourth) * sinh;
    const s = 2 / atA;
    const t = 2 / atB;
    if (Math.abs(weight) > 0) this.add(p, a, weight, 0, cosh / sinh, s * ax + t * bx, s * ay + t * by, s * az + t * bz);
  }

  /** Adds weight·g to the gradient, and weight·(even·M + along·ggᵀ) to the Hessian. */
  private add(
    p: Float64Array,
    m: number,
    weight: number,
    even: number,
    along: number,
    x: number,
    y: number,
    z: number,
  ): void {
    const { gradient: g, hessian: h } = this;
    const e = weight * even;
    const f = weight * along;
    g[0] += weight * x;
    g[1] += weight * y;
    g[2] += weight * z;
    h[0] += e * p[m + 3] + f * x * x;
    h[1] += e * p[m + 4] + f * x * y;
    h[2] += e * p[m + 5] + f * y * y;
    h[3] += e * p[m + 6] + f * x * z;
    h[4] += e * p[m + 7] + f * y * z;
    h[5] += e * p[m + 8] + f * z * z;
  }

  /** Solves H·out = v by elimination. */
  solve(v: Float64Array, out: Float64Array): void {
    const h = this.hessian;
    const l21 = h[1] / h[0];
    const l31 = h[3] / h[0];
    const d2 = h[2] - l21 * h[1];
    const l32 = (h[4] - l21 * h[3]) / d2;
    const y = v[1] - l21 * v[0];
    out[2] = (v[2] - l31 * v[0] - l32 * y) / (h[5] - l31 * h[3] - l32 * l32 * d2);
    out[1] = y / d2 - l32 * out[2];
    out[0] = v[0] / h[0] - l21 * out[1] - l31 * out[2];
  }
}

/** The strain of the edges from a vertex to the workspace's first `count` neighbors. */
export function strainAt({ points, neighbors }: Workspace, vertex: number, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += strain(fourthPower(points, vertex, neighbors[i]));
  return sum;
}
