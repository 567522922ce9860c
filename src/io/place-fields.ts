import type { Indices, Reals } from '../numerics/arrays.js';
import type { Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { joinIndices, pickRows } from '../numerics/mesh/rows.js';
import { CELL_EDGES, edgesOf } from '../numerics/mesh/topology.js';
import type { RawField, RawMesh } from './raw-mesh.js';
import { listed } from './text.js';

/** A file's fields on the mesh that was made of it. Values at the nodes of second-order simplices keep degree 2. */
export function placeFields(
  raw: RawMesh,
  mesh: Mesh,
  keptVertices: Indices | undefined,
  cellIds: Indices,
  notes: string[],
): Field[] {
  if (raw.fields.length === 0) return [];
  const vertices = keptVertices ?? Int32Array.from({ length: mesh.vertexCount }, (_, vertex) => vertex);
  const midpoints = midpointNodes(raw, mesh, vertices);
  const nodes = midpoints && joinIndices(vertices, midpoints);
  const fields: Field[] = [];
  const partial: string[] = [];
  for (const field of raw.fields) {
    const place = (degree: Field['degree'], keys: Indices | undefined): Field | undefined => {
      const values = keys && valuesAt(field, keys);
      return values && { name: field.name, degree, components: field.components, values };
    };
    const placed = field.at === 'elements' ? place(0, cellIds) : (place(2, nodes) ?? place(1, vertices));
    if (placed) fields.push(raw.spaceDimension > mesh.spaceDimension ? inPlane(placed, notes) : placed);
    else partial.push(field.name);
  }
  if (partial.length > 0) notes.push(`left out fields that do not cover the whole mesh: ${listed(partial)}`);
  notes.push(...notesOnValues(fields));
  return withDistinctNames(fields);
}

function valuesAt({ values, components, rowOf = (key) => key }: RawField, keys: Indices): Reals | undefined {
  const count = values.length / components;
  const covered = keys.every((key) => rowOf(key) >>> 0 < count);
  return covered
    ? pickRows(
        values,
        components,
        keys.map((key) => rowOf(key)),
      )
    : undefined;
}

/** The node in the middle of each edge of `edgesOf`, if all cells are second-order simplices. */
function midpointNodes(raw: RawMesh, mesh: Mesh, vertices: Indices): Indices | undefined {
  const [{ shape, nodes }, ...others] = raw.blocksOf(mesh.dimension);
  if (!shape.midpoints || others.length > 0) return undefined;
  const { count, ofCells } = edgesOf(mesh);
  const local = CELL_EDGES[mesh.dimension];
  const middles = new Int32Array(count);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const base = cell * shape.nodes;
    for (let k = 0; k < local.length; k++) {
      const a = vertices[mesh.cells[cell * shape.corners + local[k][0]]];
      const b = vertices[mesh.cells[cell * shape.corners + local[k][1]]];
      const isEnd = (corner: number): boolean => nodes[base + corner] === a || nodes[base + corner] === b;
      const further = shape.midpoints.findIndex((ends) => ends.every(isEnd));
      middles[ofCells[cell * local.length + k]] = nodes[base + shape.corners + further];
    }
  }
  return middles;
}

/** The given components of each row, with 0 for -1. */
export function pickComponents<F extends Pick<Field, 'components' | 'values'>>(field: F, picks: readonly number[]): F {
  const { components, values: old } = field;
  const values = new Float64Array((old.length / components) * picks.length);
  for (let from = 0, to = 0; from < old.length; from += components)
    for (let k = 0; k < picks.length; k++) values[to++] = picks[k] < 0 ? 0 : old[from + picks[k]];
  return { ...field, components: picks.length, values };
}

/** A field of a plane mesh that was stored in three dimensions: vectors lose a zero z, and tensors their third row. */
export function inPlane(field: Field, notes: string[]): Field {
  const { components, values } = field;
  const zeroFrom = (first: number): boolean => values.every((value, i) => i % components < first || value === 0);
  if (components === 3 && zeroFrom(2)) return pickComponents(field, [0, 1]);
  if (components !== 6) return field;
  if (!zeroFrom(3)) notes.push(`the tensor ${listed([field.name])} is cut down to the plane of the mesh`);
  return pickComponents(field, [0, 1, 2]);
}

export function notesOnValues(fields: readonly Field[]): string[] {
  const unsound = fields.filter(({ values }) => !values.every(Number.isFinite)).map(({ name }) => name);
  return unsound.length > 0 ? [`fields with values that are NaN or infinite: ${listed(unsound)}`] : [];
}

/** Numbers the fields that share a name, such as the steps of a series. */
export function withDistinctNames(fields: readonly Field[], reserved: readonly string[] = []): Field[] {
  const uses = new Map(reserved.map((name) => [name, 1]));
  return fields.map((field) => {
    let { name } = field;
    while (uses.has(name)) {
      const use = (uses.get(field.name) ?? 1) + 1;
      uses.set(field.name, use);
      name = `${field.name} (${use})`;
    }
    uses.set(name, 1);
    return { ...field, name };
  });
}
