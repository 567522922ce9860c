import type { Indices } from '../../arrays.js';
import { TriangleLocator } from '../../mesh/locate-triangles.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellNeighbors } from '../../mesh/topology.js';
import { tensorMean, type TensorInterpolation, type TensorMean } from '../../metric/interpolation.js';
import type { Metric } from '../../metric/metric.js';
import type { Kernels } from './kernels.js';

/** Hands the input and its metric to the kernels, and reads it for them in the rare cases. */
export class Background {
  private readonly locator: TriangleLocator;
  /** Absent for log-Euclidean interpolation, which the kernels do themselves. */
  private readonly mean?: TensorMean;
  private readonly point = new Float64Array(2);
  private readonly weights: Float64Array;
  /** Where the kernels expect a tensor, or a point of a curve. */
  readonly sample: Float64Array;
  private components: Indices | undefined;

  constructor(
    kernels: Kernels,
    private readonly input: Mesh,
    metric: Metric,
    interpolation: TensorInterpolation = 'log-euclidean',
  ) {
    if (interpolation !== 'log-euclidean') this.mean = tensorMean(metric, interpolation, 3);
    this.locator = new TriangleLocator(input);
    kernels.exports.allocateBackground(input.vertexCount, input.cellCount, !this.mean);
    kernels.view(Float64Array, 'inputCoordinates').set(input.coordinates);
    kernels.view(Float64Array, 'inputTensors').set(metric.tensors);
    kernels.view(Int32Array, 'inputCells').set(input.cells);
    kernels.view(Int32Array, 'inputNeighbors').set(cellNeighbors(input));
    kernels.view(Int32Array, 'inputRegions').set(input.regions);
    this.weights = kernels.view(Float64Array, 'weights');
    this.sample = kernels.view(Float64Array, 'sample');
  }

  meanTensor(cell: number): void {
    this.mean?.(this.input.cells, 3 * cell, this.weights, this.sample, 0);
  }

  /** The cell to read where a walk stopped at `cell`, short of the point. */
  nearestCell(cell: number, x: number, y: number): number {
    this.point[0] = x;
    this.point[1] = y;
    if (this.facesPoint(cell)) return cell;
    const components = (this.components ??= componentsOf(this.input));
    return this.locator.nearest(this.point, this.weights, cell, (other) => components[other] === components[cell]);
  }

  /** Whether the point is just beyond a boundary side of the cell, as where a curve bulges out of the input mesh. */
  private facesPoint(cell: number): boolean {
    const { weights } = this;
    const { cells, coordinates } = this.input;
    const distance = this.locator.project(this.point, weights, cell);
    for (let side = 0; side < 3; side++) {
      if (weights[side] > 0 || cellNeighbors(this.input)[3 * cell + side] >= 0) continue;
      const a = 2 * cells[3 * cell + ((side + 1) % 3)];
      const b = 2 * cells[3 * cell + ((side + 2) % 3)];
      const length = Math.hypot(coordinates[b] - coordinates[a], coordinates[b + 1] - coordinates[a + 1]);
      const share = weights[(side + 1) % 3];
      if (distance <= share * (1 - share) * length) return true;
    }
    return false;
  }
}

/** For each cell, the first cell that it is joined to through sides. */
function componentsOf(mesh: Mesh): Indices {
  const neighbors = cellNeighbors(mesh);
  const components = new Int32Array(mesh.cellCount).fill(-1);
  const stack = new Int32Array(mesh.cellCount);
  for (let seed = 0; seed < mesh.cellCount; seed++) {
    if (components[seed] >= 0) continue;
    components[seed] = stack[0] = seed;
    for (let size = 1; size > 0;) {
      const cell = stack[--size];
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        if (neighbors[side] < 0 || components[neighbors[side]] >= 0) continue;
        components[neighbors[side]] = seed;
        stack[size++] = neighbors[side];
      }
    }
  }
  return components;
}
