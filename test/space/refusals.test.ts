import { describe, expect, it } from 'vitest';
import { unwrap } from '../../src/numerics/failure.js';
import { box } from '../../src/numerics/mesh/box.js';
import { remeshToMetric } from '../../src/numerics/remesh/remesh.js';

const square = unwrap(box([0, 0], [1, 1], { cells: 2 }));
const cube = unwrap(box([0, 0, 0], [1, 1, 1], { cells: 2 }));
const everywhere = (mesh, tensor) => ({
  dimension: mesh.spaceDimension,
  tensors: Float64Array.from(Array(mesh.vertexCount).fill(tensor).flat()),
});
const refusal = (mesh, metric, options = {}) => remeshToMetric(mesh, metric, options).left;

describe('what remeshing refuses', () => {
  it.each([
    [[NaN, 0, 1], /not finite at vertex 5/],
    [[1, 2, 1], /not positive definite at vertex 5/],
  ])('names the vertex with the tensor %j', (tensor, message) => {
    const metric = everywhere(square, [1, 0, 1]);
    metric.tensors.set(tensor, 3 * 4);
    expect(refusal(square, metric).message).toMatch(message);
  });

  it('gives both counts for a metric with too few rows', () => {
    const { tensors } = everywhere(square, [1, 0, 1]);
    expect(refusal(square, { dimension: 2, tensors: tensors.slice(3) }).message).toMatch(/8 tensors.* 9 vertices/);
  });

  it('predicts the cells of a tiny size, and names the option that lifts the limit', () => {
    const failure = refusal(square, everywhere(square, [1e18, 0, 1e18]));
    expect(failure.kind).toBe('limit-exceeded');
    // 1 ÷ (√3/4 · 1e-18)
    expect(failure.message).toMatch(/2\.31e\+18 cells.*maxCells.*--max-cells/);
    expect(refusal(square, everywhere(square, [1e4, 0, 1e4]), { maxCells: 1000 }).message).toMatch(/23,100 .* 1,000/);
  });

  it.each([
    ['a square', square, [1e18, 0, 1e-18]],
    ['a cube', cube, [1e18, 0, 1e-18, 0, 0, 1e-18]],
    ['a cube, beyond the range of numbers', cube, [1e300, 0, 1e300, 0, 0, 1e300]],
  ])('counts the cuts along one tiny direction of %s', (_, mesh, tensor) => {
    expect(refusal(mesh, everywhere(mesh, tensor)).kind).toBe('limit-exceeded');
  });

  it.each([{ cornerAngle: -1 }, { curveTolerance: 0 }, { maxCells: NaN }])('names the option in %j', (options) => {
    expect(refusal(square, everywhere(square, [1, 0, 1]), options).place.key).toBe(Object.keys(options)[0]);
  });
});
