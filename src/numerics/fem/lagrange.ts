import { CELL_EDGES } from '../mesh/topology.js';
import type { CellPoints, Element } from './element.js';

/** The two local vertices of each edge of a cell, in one row. */
export const EDGE_ENDS = { 2: Int32Array.from(CELL_EDGES[2].flat()), 3: Int32Array.from(CELL_EDGES[3].flat()) };

const LINEAR: Element = {
  degree: 1,
  evaluate({ mesh, count, barycentric, barycentricGradients }, values, gradients) {
    const length = count * (mesh.dimension + 1);
    values.set(barycentric.subarray(0, length));
    gradients.set(barycentricGradients.subarray(0, length * mesh.spaceDimension));
  },
};

/** λ(2λ − 1) at a vertex, and 4λλ′ on an edge. */
function quadraticBasis(points: CellPoints, values: Float64Array, gradients: Float64Array): void {
  const { mesh, count, barycentric: shares, barycentricGradients: slopes } = points;
  const width = mesh.dimension + 1;
  const axes = mesh.spaceDimension;
  const ends = EDGE_ENDS[mesh.dimension];
  for (let base = 0, at = 0; base < count * width; base += width) {
    for (let i = base; i < base + width; i++, at++) {
      values[at] = shares[i] * (2 * shares[i] - 1);
      for (let a = 0; a < axes; a++) gradients[at * axes + a] = (4 * shares[i] - 1) * slopes[i * axes + a];
    }
    for (let e = 0; e < ends.length; e += 2, at++) {
      const i = base + ends[e];
      const j = base + ends[e + 1];
      values[at] = 4 * shares[i] * shares[j];
      for (let a = 0; a < axes; a++)
        gradients[at * axes + a] = 4 * (shares[i] * slopes[j * axes + a] + shares[j] * slopes[i * axes + a]);
    }
  }
}

function quadraticHessians({ mesh, count, barycentricGradients: slopes }: CellPoints, hessians: Float64Array): void {
  const width = mesh.dimension + 1;
  const axes = mesh.spaceDimension;
  const ends = EDGE_ENDS[mesh.dimension];
  for (let base = 0, at = 0; base < count * width; base += width) {
    for (let node = 0; node < width + ends.length / 2; node++) {
      const onEdge = node >= width;
      const i = (base + (onEdge ? ends[2 * (node - width)] : node)) * axes;
      const j = (base + (onEdge ? ends[2 * (node - width) + 1] : node)) * axes;
      for (let b = 0; b < axes; b++)
        for (let a = 0; a <= b; a++)
          hessians[at++] = (onEdge ? 4 : 2) * (slopes[i + a] * slopes[j + b] + slopes[j + a] * slopes[i + b]);
    }
  }
}

const QUADRATIC: Element = { degree: 2, evaluate: quadraticBasis, hessians: quadraticHessians };

/** The Lagrange element P1 or P2, on triangles and tetrahedra. */
export const lagrange = (degree: 1 | 2): Element => (degree === 1 ? LINEAR : QUADRATIC);
