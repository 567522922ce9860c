import { cellMeasures, createMesh, generate, outline, remeshToMetric, unwrap, validate } from 'rxfem';
import { cellQualities } from '../../src/numerics/mesh/quality.js';
import { isotropicMetric } from '../../src/numerics/metric/algebra.js';

export const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

export const sound = (result) => unwrap(validate(unwrap(result)));
export const meshed = (spec, options = {}) => sound(generate(unwrap(outline(spec)), options));
export const refusal = (result) => result.left?.message;
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const areaOf = (mesh) => sum(cellMeasures(mesh));
export const meanQuality = (mesh) => sum(cellQualities(mesh)) / mesh.cellCount;
export const worstQuality = (mesh) => cellQualities(mesh).reduce((a, b) => Math.min(a, b));
export const pointAt = (mesh, vertex) => [mesh.coordinates[2 * vertex], mesh.coordinates[2 * vertex + 1]];
export const pointsOf = (mesh) => Array.from({ length: mesh.vertexCount }, (_, vertex) => pointAt(mesh, vertex));
export const cornerPoints = (mesh) => Array.from(mesh.corners, (vertex) => pointAt(mesh, vertex));
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const onCircle = (angles, radius = 1) => angles.map((a) => [radius * Math.cos(a), radius * Math.sin(a)]);
export const evenAngles = (count) => Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count);

/** The facets with a label, given by name or tag, or all: two points each. */
export const edgesOn = (mesh, label?) =>
  [...mesh.labels.keys()]
    .filter((facet) => label === undefined || [mesh.labels[facet], mesh.labelNames[mesh.labels[facet]]].includes(label))
    .map((facet) => [pointAt(mesh, mesh.facets[2 * facet]), pointAt(mesh, mesh.facets[2 * facet + 1])]);
export const pointsOn = (mesh, label?) => edgesOn(mesh, label).flat();

/** A mesh as a file without geometry or corners gives it. */
export const bare = ({ coordinates, cells, facets, labels, regions }) =>
  unwrap(createMesh({ coordinates, cells, facets, labels, regions })).mesh;

/** A bare mesh whose boundary is exactly these loops of points, under one label each: a hole, if there are two. */
export function bareLoops(boundary, hole?) {
  const shape = unwrap(
    outline({ boundary: { polygon: boundary, label: 1 }, holes: hole && [{ polygon: hole, label: 2 }] }),
  );
  const pieces = shape.pieces.map((piece) => ({ ...piece, required: 'facet' }));
  return bare(sound(generate({ ...shape, pieces }, { size: Infinity })));
}

export const sizeMetric = (mesh, size) =>
  isotropicMetric(
    pointsOf(mesh).map(([x, y]) => (typeof size === 'number' ? size : size(x, y))),
    2,
  );

export const adapted = (mesh, size, options = {}) =>
  unwrap(validate(unwrap(remeshToMetric(mesh, sizeMetric(mesh, size), options)).mesh));

export const nacaHalf = (x, last = 0.1036) =>
  0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - last * x ** 4);

/** NACA 0012 in Selig's order with cosine spacing: `count` + 1 points. */
export const nacaTable = (count, last = 0.1036) =>
  [...evenAngles(count), 2 * Math.PI].map((angle, i) => {
    const x = (1 + Math.cos(angle)) / 2;
    return [x, Number(((2 * i <= count ? 1 : -1) * nacaHalf(x, last)).toFixed(14)) + 0];
  });
