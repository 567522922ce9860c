// How the Hessian recoveries converge: the root mean square of their error at inner and at boundary vertices.
import * as rxfem from '../dist/index.js';

const { box, isotropicMetric, metricFromFields, recoverHessian, remeshToMetric, unwrap, vertexField } = rxfem;

// A curved layer, on a background that keeps the Hessian away from zero.
const layer = (x, y) => Math.exp(10 * (0.5 * x * x - y - 0.5));
const u = (x, y) => layer(x, y) + x * x + y * y;
function hessian(x, y) {
  const e = layer(x, y);
  return [(10 + 100 * x * x) * e + 2, -100 * x * e, 100 * e + 2];
}

const fieldOn = ({ coordinates: p, vertexCount: length }) =>
  vertexField(
    'u',
    Float64Array.from({ length }, (_, v) => u(p[2 * v], p[2 * v + 1])),
  );
const grid = (cells) => unwrap(box([0, 0], [1, 1], { cells }));
const remeshed = (mesh, metric) => unwrap(remeshToMetric(mesh, metric)).mesh;
const adapted = (mesh, vertices) =>
  remeshed(mesh, unwrap(metricFromFields(mesh, [fieldOn(mesh)], { vertices })).metric);

const FAMILIES = {
  regular: grid,
  unstructured: (n) => remeshed(grid(8), unwrap(isotropicMetric(grid(8), (x, y) => (0.7 + 0.5 * x + 0.4 * y) / n))),
  adapted: (n) => adapted(adapted(grid(30), n * n), n * n),
};

/** Relative errors inside (three rings from the boundary) and on the boundary. */
function errors(mesh, method) {
  const found = unwrap(recoverHessian(mesh, fieldOn(mesh), { method })).values;
  const depth = new Int32Array(mesh.vertexCount).fill(3);
  for (const vertex of mesh.facets) depth[vertex] = 0;
  const { vertices } = rxfem.edgesOf(mesh);
  for (let pass = 0; pass < 2; pass++)
    vertices.forEach((a, i) => (depth[a] = Math.min(depth[a], depth[vertices[i ^ 1]] + 1)));
  return [3, 0].map((wanted) => {
    const squares = [...depth.keys()]
      .filter((v) => depth[v] === wanted)
      .map((v) => {
        const exact = hessian(mesh.coordinates[2 * v], mesh.coordinates[2 * v + 1]);
        return (Math.hypot(...exact.map((entry, k) => found[3 * v + k] - entry)) / Math.hypot(...exact)) ** 2;
      });
    return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
  });
}

console.log('Relative error at about 25,000 vertices, and its order in h from 1,600');
for (const [family, meshOf] of Object.entries(FAMILIES)) {
  const [coarse, fine] = [40, 160].map(meshOf);
  const refinement = Math.log(fine.vertexCount / coarse.vertexCount) / 2;
  for (const method of ['least-squares', 'double-projection', 'weak']) {
    const before = errors(coarse, method);
    const [inside, boundary] = errors(fine, method).map(
      (error, k) => `${error.toPrecision(2)} (${(Math.log(before[k] / error) / refinement).toFixed(1)})`,
    );
    console.log(`  ${family}, ${method}: inside ${inside}, boundary ${boundary}`);
  }
}
