// Hessians from the gradients of a P1 function. Both methods are cheap, and neither converges at the boundary.
import type { Reals } from '../arrays.js';
import { barycentricGradients } from '../fem/simplex-map.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellNeighbors } from '../mesh/topology.js';
import { tensorWidth } from '../metric/metric.js';
import { entryOf } from '../metric/tensor.js';

/** `slopes` has the gradient of each component of a function, and `hats` that of each barycentric coordinate. */
type CellVisitor = (cell: number, measure: number, slopes: Reals, hats: Reals, sums: Float64Array) => void;

/** Lets `visit` add `width` numbers for each vertex, and divides them by the integral of the vertex's hat function. */
function lumped(mesh: Mesh, values: Reals, width: number, visit: CellVisitor): Float64Array {
  const { cells, coordinates, spaceDimension: d, vertexCount } = mesh;
  const count = mesh.dimension + 1;
  const components = values.length / vertexCount;
  const [corners, hats, slopes] = [12, 12, components * d].map((length) => new Float64Array(length));
  const sums = new Float64Array(vertexCount * width);
  const masses = new Float64Array(vertexCount);
  for (let cell = 0, base = 0; cell < mesh.cellCount; cell++, base += count) {
    for (let k = 0; k < count; k++)
      for (let axis = 0; axis < d; axis++) corners[k * d + axis] = coordinates[cells[base + k] * d + axis];
    const measure = barycentricGradients(mesh, corners, hats);
    slopes.fill(0);
    for (let k = 0; k < count; k++) {
      masses[cells[base + k]] += measure / count;
      for (let c = 0; c < components; c++) {
        const rise = values[cells[base + k] * components + c] - values[cells[base] * components + c];
        for (let axis = 0; axis < d; axis++) slopes[c * d + axis] += rise * hats[k * d + axis];
      }
    }
    visit(cell, measure, slopes, hats, sums);
  }
  for (let i = 0; i < sums.length; i++) sums[i] /= masses[Math.floor(i / width)];
  return sums;
}

/** The gradient of each component, projected on P1 with a lumped mass matrix. */
function projectedGradients(mesh: Mesh, values: Reals): Float64Array {
  const count = mesh.dimension + 1;
  const width = (values.length / mesh.vertexCount) * mesh.spaceDimension;
  return lumped(mesh, values, width, (cell, measure, slopes, _hats, sums) => {
    for (let k = 0; k < count; k++)
      for (let i = 0; i < width; i++) sums[mesh.cells[cell * count + k] * width + i] += (measure / count) * slopes[i];
  });
}

/** Hᵢⱼ = (−∫∂ᵢu·∂ⱼw + ∮∂ᵢu·nⱼ·w) / ∫w, for each vertex's hat function w. */
function weakDerivatives(mesh: Mesh, values: Reals): Float64Array {
  const d = mesh.spaceDimension;
  const count = mesh.dimension + 1;
  const neighbors = cellNeighbors(mesh);
  return lumped(mesh, values, d * d, (cell, measure, slopes, hats, sums) => {
    for (let k = 0; k < count; k++) {
      const at = mesh.cells[cell * count + k] * d * d;
      for (let side = 0; side < count; side++) {
        // Over the side opposite vertex s, ∫n·w = −|K|·∇λₛ: the same form as the cell's own term.
        if (side !== k && neighbors[cell * count + side] >= 0) continue;
        for (let i = 0; i < d; i++)
          for (let j = 0; j < d; j++) sums[at + i * d + j] -= measure * slopes[i] * hats[side * d + j];
      }
    }
  });
}

/** The Hessians at the vertices, one array for each of the field's components. */
export function projectedHessians(mesh: Mesh, field: Field, method: 'weak' | 'double-projection'): Float64Array[] {
  const { spaceDimension: d, vertexCount } = mesh;
  const width = tensorWidth(d);
  return Array.from({ length: field.components }, (_, c) => {
    const values = Float64Array.from({ length: vertexCount }, (_, v) => field.values[v * field.components + c]);
    const full =
      method === 'weak' ? weakDerivatives(mesh, values) : projectedGradients(mesh, projectedGradients(mesh, values));
    const hessians = new Float64Array(vertexCount * width);
    for (let vertex = 0, at = 0; vertex < vertexCount; vertex++, at += d * d)
      for (let j = 0; j < d; j++)
        for (let i = 0; i <= j; i++)
          hessians[vertex * width + entryOf(i, j)] = (full[at + i * d + j] + full[at + j * d + i]) / 2;
    return hessians;
  });
}
