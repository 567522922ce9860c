import type { Indices, Reals } from '../numerics/arrays.js';
import { cellsWith } from '../numerics/mesh/check-cells.js';
import type { Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { edgesOf, rowsByValue } from '../numerics/mesh/topology.js';
import { pickComponents } from './place-fields.js';
import type { Shape } from './raw-mesh.js';

export interface Elements {
  readonly dimension: number;
  /** Nodes of an element. */
  readonly width: number;
  readonly nodes: Indices;
  readonly tags: Indices;
}

/** A mesh as Gmsh and VTK store it: nodes with three coordinates, and elements of several dimensions. */
export interface NodalMesh {
  readonly quadratic: boolean;
  readonly points: Reals;
  /** The cells, the facets, and for tetrahedra the ridges. */
  readonly elements: readonly Elements[];
  /** Those of degree 1 or 2 have a row for each node. Vectors have three components. */
  readonly fields: readonly Field[];
}

/** If a field has degree 2, the elements become the given `quadraticShapes`, with a node in the middle of each edge. */
export function nodalMesh(mesh: Mesh, given: readonly Field[], quadraticShapes: readonly Shape[]): NodalMesh {
  const { dimension, spaceDimension } = mesh;
  const coordinates = { components: spaceDimension, values: mesh.coordinates };
  const points = spaceDimension === 3 ? coordinates : pickComponents(coordinates, [0, 1, -1]);
  const fields = given.map((field) => (field.components === 2 ? pickComponents(field, [0, 1, -1]) : field));
  const elements = [
    { dimension, width: dimension + 1, nodes: mesh.cells, tags: mesh.regions },
    { dimension: dimension - 1, width: dimension, nodes: mesh.facets, tags: mesh.labels },
    ...(dimension === 3 ? [{ dimension: 1, width: 2, nodes: mesh.ridges, tags: mesh.ridgeLabels }] : []),
  ];
  if (fields.every(({ degree }) => degree < 2)) return { quadratic: false, points: points.values, elements, fields };
  return {
    quadratic: true,
    points: withMidpoints(mesh, points),
    elements: elements.map((linear) => withMiddleNodes(mesh, linear, quadraticShapes[linear.dimension])),
    fields: fields.map((field) =>
      field.degree === 1 ? { ...field, degree: 2, values: withMidpoints(mesh, field) } : field,
    ),
  };
}

function withMidpoints(mesh: Mesh, { components, values }: Pick<Field, 'components' | 'values'>): Reals {
  const { count, vertices } = edgesOf(mesh);
  const all = new Float64Array(values.length + count * components);
  all.set(values);
  for (let edge = 0, at = values.length; edge < count; edge++)
    for (let k = 0; k < components; k++)
      all[at++] = (values[vertices[2 * edge] * components + k] + values[vertices[2 * edge + 1] * components + k]) / 2;
  return all;
}

function withMiddleNodes(mesh: Mesh, linear: Elements, { nodes: width, corners, midpoints = [] }: Shape): Elements {
  const { vertices } = edgesOf(mesh);
  const { starts, items } = rowsByValue(vertices, 2, mesh.vertexCount);
  const nodes = new Int32Array(linear.tags.length * width);
  for (let row = 0; row < linear.tags.length; row++) {
    const base = row * width;
    for (let k = 0; k < corners; k++) nodes[base + k] = linear.nodes[row * corners + k];
    for (let k = 0; k < midpoints.length; k++) {
      const a = nodes[base + midpoints[k][0]];
      const b = nodes[base + midpoints[k][1]];
      let i = starts[a];
      while (i < starts[a + 1] - 1 && vertices[2 * items[i]] + vertices[2 * items[i] + 1] !== a + b) i++;
      nodes[base + corners + k] = mesh.vertexCount + items[i];
    }
  }
  return { ...linear, width, nodes };
}

/** For each element, a cell that it is part of. Readers of these formats want cell data on every element. */
export function owningCells(mesh: Mesh, { dimension, width, nodes, tags }: Elements): Indices {
  if (dimension === mesh.dimension) return tags.map((_, cell) => cell);
  return tags.map((_, row) => cellsWith(mesh, [...nodes.subarray(row * width, row * width + dimension + 1)])[0]);
}
