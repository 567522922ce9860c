// Kellogg's checkerboard: u = r^τ·μ(θ) on (−1, 1)², with a conductivity of 161.4… in the first and third quadrants.
import { createMesh, elliptic, unwrap } from '../../src/index.js';
import { square } from './support.js';

const [K, TAU, RHO, SIGMA, PI] = [161.4476387975881, 0.1, Math.PI / 4, -14.92256510455152, Math.PI];
const QUADRANTS = [
  { k: K, height: Math.cos((PI / 2 - SIGMA) * TAU), phase: PI / 2 - RHO },
  { k: 1, height: Math.cos(RHO * TAU), phase: PI - SIGMA },
  { k: K, height: Math.cos(SIGMA * TAU), phase: PI + RHO },
  { k: 1, height: Math.cos((PI / 2 - RHO) * TAU), phase: (3 * PI) / 2 + SIGMA },
];
const angleOf = (x, y) => Math.atan2(y, x) + (y < 0 ? 2 * PI : 0);
const quadrantOf = (x, y) => Math.min(Math.floor(angleOf(x, y) / (PI / 2)), 3);

/** u, and the flux k∇u. */
function exact(x, y) {
  const [r, angle] = [Math.hypot(x, y), angleOf(x, y)];
  const { k, height, phase } = QUADRANTS[quadrantOf(x, y)];
  const turn = TAU * (angle - phase);
  const slope = k * height * TAU * r ** (TAU - 1);
  return {
    u: height * r ** TAU * Math.cos(turn),
    flux: [slope * Math.cos(angle - turn), slope * Math.sin(angle - turn)],
  };
}

const { coordinates, cells, regions } = square(4, -1);
const centre = (cell, axis) =>
  cells.subarray(3 * cell, 3 * cell + 3).reduce((sum, v) => sum + coordinates[2 * v + axis], 0);
const colors = regions.map((_, cell) => 1 + (quadrantOf(centre(cell, 0), centre(cell, 1)) % 2));

const checkerboard = unwrap(createMesh({ coordinates, cells, regions: colors })).mesh;
const outer = checkerboard.labels.map((_, facet) => {
  const ends = [...checkerboard.facets.subarray(2 * facet, 2 * facet + 2)];
  return [0, 1].some(
    (axis) =>
      Math.abs(checkerboard.coordinates[2 * ends[0] + axis] + checkerboard.coordinates[2 * ends[1] + axis]) === 2,
  )
    ? 1
    : 2;
});

export const kellogg = {
  mesh: { ...checkerboard, labels: outer },
  problem: elliptic({ conductivity: { 1: K, 2: 1 }, boundary: [{ on: 1, value: (x, y) => exact(x, y).u }] }),
};

/** By Green's formula, a(e, e) = a(uₕ, uₕ) + ∮k∂ₙu·(u − 2uₕ), so nothing singular is integrated. */
export function energyError({ mesh: { facets, labels, coordinates: p }, solution }) {
  const { values } = solution.fields[0];
  const gauss = [
    [0.5 - Math.sqrt(0.15), 5 / 18],
    [0.5, 8 / 18],
    [0.5 + Math.sqrt(0.15), 5 / 18],
  ];
  let sum = 2 * solution.outputs.energy;
  labels.forEach((label, facet) => {
    if (label !== 1) return;
    const [a, b] = facets.subarray(2 * facet);
    const [dx, dy] = [p[2 * b] - p[2 * a], p[2 * b + 1] - p[2 * a + 1]];
    for (const [t, weight] of gauss) {
      const { u, flux } = exact(p[2 * a] + t * dx, p[2 * a + 1] + t * dy);
      sum += weight * (flux[0] * dy - flux[1] * dx) * (u - 2 * ((1 - t) * values[a] + t * values[b]));
    }
  });
  return Math.sqrt(sum);
}
