// Metrics on the unit square, as frames (see unit-measures.mjs).

/** The size `along` in the direction of `angle`, and `across` at right angles to it. */
export const turned = (angle, along, across) => [
  [Math.cos(angle) / along, Math.sin(angle) / along],
  [-Math.sin(angle) / across, Math.cos(angle) / across],
];

export const isotropic = (size) => turned(0, size, size);

/** The size across a layer: 0.001 on it, and 0.1 half a unit away. */
export const layerSize = (distance) => 0.001 + 0.198 * Math.abs(distance);

/** The metric whose sizes are `scale` times those of `frameAt`. */
export const scaledBy = (scale, frameAt) => (point) => frameAt(point).map((row) => row.map((entry) => entry / scale));

export const PLANE_METRICS = {
  uniform: () => isotropic(0.04),
  linear: ([, y]) => turned(0, 0.1, layerSize(y - 0.5)),
  polar: ([x, y]) => turned(Math.atan2(y, x), layerSize(Math.hypot(x, y) - 0.5), 0.1),
  // Graded as for a singularity at a re-entrant corner.
  corner: ([x, y]) => isotropic(0.08 * Math.max(0.01, Math.hypot(x, y)) ** (2 / 3)),
  // A layer along a sine wave.
  wave: ([x, y]) =>
    turned(Math.atan(1.2 * Math.cos(6 * x)), 0.08, 0.004 + 0.2 * Math.abs(y - 0.5 - 0.2 * Math.sin(6 * x))),
  // A stretch of 4 whose direction keeps turning.
  swirl: ([x, y]) => turned(3 * x + 2 * y * y, 0.1, 0.025),
  bumps: ([x, y]) => isotropic(0.04 * Math.exp(Math.sin(14 * x) * Math.cos(11 * y))),
  // Two layers that cross.
  cross: ([x, y]) => turned(0, 0.004 + 0.3 * Math.abs(x - 0.37), 0.004 + 0.3 * Math.abs(y - 0.61)),
};
