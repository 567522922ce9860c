import { expect } from 'vitest';
import { box, createMesh, remeshToMetric, unwrap, validate } from 'rxfem';
import { sampleMetric, unitMeasures } from '../../bench/support/unit-measures.mjs';
import { isotropic } from '../../bench/support/plane-metrics.mjs';

export { PLANE_METRICS, isotropic, scaledBy, turned } from '../../bench/support/plane-metrics.mjs';

/** A metric is a size, or a function from a point to its frame. */
const frameOf = (metric) => (typeof metric === 'number' ? () => isotropic(metric) : metric);

export const square = (cells) => unwrap(box([0, 0], [1, 1], { cells }));

/** A mesh with no geometry, corners or names, from some arrays of `mesh` and the given ones. */
export function bare({ coordinates, cells, facets, labels, regions }, changes = {}) {
  return unwrap(createMesh({ coordinates, cells, facets, labels, regions, ...changes })).mesh;
}

export const pointOf = ({ coordinates }, vertex) => [coordinates[2 * vertex], coordinates[2 * vertex + 1]];
export const pointsOf = (mesh, vertices = Array(mesh.vertexCount).keys()) => [...vertices].map((v) => pointOf(mesh, v));
export const mapped = (mesh, map) => bare(mesh, { coordinates: pointsOf(mesh).flatMap(map) });
export const cornersOfCell = (mesh, cell) => pointsOf(mesh, mesh.cells.subarray(3 * cell, 3 * cell + 3));
export const centreOf = (mesh, cell) =>
  [0, 1].map((axis) => cornersOfCell(mesh, cell).reduce((sum, point) => sum + point[axis], 0) / 3);
export const cellsWhere = (mesh, isIn) =>
  [...Array(mesh.cellCount).keys()].filter((cell) => isIn(centreOf(mesh, cell)));
export const verticesOfCells = (mesh, cells) =>
  cells.flatMap((cell) => [...mesh.cells.subarray(3 * cell, 3 * cell + 3)]);

/** The part of a mesh whose cells' centres satisfy `isIn`, without labels. */
export const partOf = (mesh, isIn) =>
  bare({ coordinates: mesh.coordinates, cells: verticesOfCells(mesh, cellsWhere(mesh, isIn)) });

/** The ends of each facet with a label. */
export const facetsOf = (mesh, label) =>
  [...mesh.labels].flatMap((tag, f) => (tag === label ? [pointsOf(mesh, mesh.facets.subarray(2 * f, 2 * f + 2))] : []));

/** Remeshes, reading the metric anew for each pass, and checks that each result is valid and has no notes. */
export function remeshed(mesh, metric, { passes = 1, notes = [], ...options } = {}) {
  for (let pass = 0; pass < passes; pass++) {
    const tensors = metric.tensors ? metric : sampleMetric(mesh, frameOf(metric));
    const result = unwrap(remeshToMetric(mesh, tensors, options));
    expect(result.notes).toEqual(notes);
    mesh = unwrap(validate(result.mesh));
  }
  return mesh;
}

export const measures = (mesh, metric) => unitMeasures(mesh, frameOf(metric));

export function expectMeasures(actual, expected) {
  expect([...actual.keys()]).toEqual(Object.keys(expected).map(Number));
  for (const [tag, measure] of actual) expect(measure / expected[tag]).toBeCloseTo(1, 11);
}
