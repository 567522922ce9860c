/** The case of Laplace's equation at a re-entrant corner; with `parts`, for Bank and Holst's method. */
export const lShapeCase = (vertices, parts) => ({
  // prettier-ignore
  domain: { polygon: [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]], size: 0.25 },
  define: { corner: 'hypot(x, y)^(2/3) * sin(2/3 * atan2(-x - y, y - x) + pi/2)' },
  problem: { kind: 'elliptic', boundary: [{ on: 'all', value: 'corner' }], exact: 'corner' },
  adapt: { norm: 'H1', vertices, ...(parts && { method: 'bank-holst', parts }) },
});
