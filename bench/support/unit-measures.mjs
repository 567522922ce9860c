// Judges a mesh of triangles or tetrahedra against a metric that is known everywhere. It shares no code with the remeshers.
// A metric is a function from a point to its frame: the rows of F, each a unit axis divided by the size along it.

const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
const squareIn = (frame, edge) => frame.reduce((sum, row) => sum + dot(row, edge) ** 2, 0);

function determinant([a, b, c]) {
  if (!c) return a[0] * b[1] - a[1] * b[0];
  return dot(a, [b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]]);
}

const pointsOf = ({ coordinates, spaceDimension: d, vertexCount }) =>
  Array.from({ length: vertexCount }, (_, vertex) => [...coordinates.subarray(d * vertex, d * vertex + d)]);

/** M = FᵀF at each vertex, in Medit's order. */
export function sampleMetric(mesh, frameAt) {
  const tensors = [];
  for (const point of pointsOf(mesh)) {
    const frame = frameAt(point);
    for (let j = 0; j < frame.length; j++)
      for (let i = 0; i <= j; i++) tensors.push(frame.reduce((sum, row) => sum + row[i] * row[j], 0));
  }
  return { dimension: mesh.spaceDimension, tensors: Float64Array.from(tensors) };
}

/**
 * An edge's length is the logarithmic mean of those at its ends, and is a unit length from 1/√2 to √2. A cell's quality
 * is its mean ratio in its densest corner's metric. `idealCells` regular unit cells would fill the mesh.
 */
export function unitMeasures(mesh, frameAt) {
  const { dimension, cells, cellCount, vertexCount } = mesh;
  const points = pointsOf(mesh);
  const frames = points.map((point) => frameAt(point));
  const densities = frames.map((frame) => Math.abs(determinant(frame)));
  const between = (a, b) => points[b].map((value, axis) => value - points[a][axis]);
  // The determinant of a regular simplex's edges from one corner.
  const regular = dimension === 2 ? Math.sqrt(3) / 2 : Math.SQRT1_2;
  const measured = new Set();
  let [units, longest, shortest, qualities, worstQuality, idealCells] = [0, 0, Infinity, 0, 1, 0];
  for (let cell = 0; cell < cellCount; cell++) {
    const corners = [...cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1))];
    const densest = corners.reduce((a, b) => (densities[b] > densities[a] ? b : a));
    const size = determinant(corners.slice(1).map((corner) => between(corners[0], corner))) / regular;
    const pairs = corners.flatMap((a) => corners.filter((b) => b > a).map((b) => [a, b]));
    let meanSquare = 0;
    for (const [a, b] of pairs) {
      const edge = between(a, b);
      meanSquare += squareIn(frames[densest], edge) / pairs.length;
      if (measured.size === measured.add(a * vertexCount + b).size) continue;
      const [first, second] = [a, b].map((end) => Math.sqrt(squareIn(frames[end], edge)));
      const length = Math.abs(first / second - 1) < 1e-6 ? first : (first - second) / Math.log(first / second);
      if (Math.abs(Math.log2(length)) <= 0.5) units++;
      longest = Math.max(longest, length);
      shortest = Math.min(shortest, length);
    }
    const quality = Math.max(0, size * densities[densest]) ** (2 / dimension) / meanSquare;
    qualities += quality;
    worstQuality = Math.min(worstQuality, quality);
    idealCells += (size * corners.reduce((sum, corner) => sum + densities[corner], 0)) / corners.length;
  }
  const unitEdges = units / measured.size;
  return {
    cells: cellCount,
    idealCells,
    unitEdges,
    meanQuality: qualities / cellCount,
    worstQuality,
    shortest,
    longest,
  };
}
