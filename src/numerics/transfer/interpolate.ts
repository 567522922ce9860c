import { invalidInput } from '../failure.js';
import { EDGE_ENDS } from '../fem/lagrange.js';
import type { Field } from '../mesh/field.js';
import { createLocator } from '../mesh/locate.js';
import type { Mesh } from '../mesh/mesh.js';
import { checkField, layoutOf, valueIn } from './layout.js';

/** How far a boundary node steps into its own cell to learn on which lip of a slit it lies. */
const INWARDS = 0.05;

/** The barycentric coordinates of a cell's nodes. */
function nodePlaces({ dimension }: Mesh, degree: Field['degree']): Float64Array[] {
  const middleOf = (...vertices: number[]): Float64Array =>
    Float64Array.from({ length: dimension + 1 }, (_, k) => (vertices.includes(k) ? 1 / vertices.length : 0));
  const vertices = Array.from({ length: dimension + 1 }, (_, k) => k);
  if (degree === 0) return [middleOf(...vertices)];
  const ends = EDGE_ENDS[dimension];
  const edges = Array.from({ length: degree === 2 ? ends.length / 2 : 0 }, (_, e) =>
    middleOf(ends[2 * e], ends[2 * e + 1]),
  );
  return [...vertices.map((k) => middleOf(k)), ...edges];
}

/** Interpolates fields of one degree, finding each new node only once. */
function interpolateAlike(from: Mesh, fields: readonly Field[], to: Mesh, degree: Field['degree']): Field[] {
  const source = layoutOf(from, degree);
  const { nodeCount, nodesPerCell, cellNodes } = layoutOf(to, degree);
  for (const field of fields) checkField(source, field);
  const { cells, coordinates, spaceDimension: axes } = to;
  const width = to.dimension + 1;
  const places = nodePlaces(to, degree);
  const onFacet = new Uint8Array(to.vertexCount);
  for (const vertex of to.facets) onFacet[vertex] = 1;
  const locator = createLocator(from);
  const point = new Float64Array(axes);
  const weights = new Float64Array(width);
  const locate = (cell: number, place: Float64Array, inwards: number, hint: number): number => {
    point.fill(0);
    for (let k = 0; k < width; k++) {
      const share = place[k] + inwards * (1 / width - place[k]);
      for (let axis = 0; axis < axes; axis++) point[axis] += share * coordinates[cells[cell * width + k] * axes + axis];
    }
    return locator.locate(point, weights, hint);
  };

  const results = fields.map((field) => ({ ...field, values: new Float64Array(nodeCount * field.components) }));
  const foundIn = new Int32Array(nodeCount).fill(-1);
  for (let cell = 0, hint = 0; cell < to.cellCount; cell++) {
    const first = cell * nodesPerCell;
    let atFacet = 0;
    for (let k = 0; k < width; k++) atFacet |= onFacet[cells[cell * width + k]];
    for (let k = 0; k < nodesPerCell; k++) if (foundIn[cellNodes[first + k]] >= 0) hint = foundIn[cellNodes[first + k]];
    for (let k = 0; k < nodesPerCell; k++) {
      const node = cellNodes[first + k];
      if (foundIn[node] >= 0) continue;
      if (atFacet) hint = locate(cell, places[k], INWARDS, hint);
      hint = foundIn[node] = locate(cell, places[k], 0, hint);
      const shares = source.shares(weights);
      for (let f = 0; f < fields.length; f++) {
        const { components, values } = results[f];
        for (let c = 0; c < components; c++)
          values[node * components + c] = valueIn(source, fields[f], hint, shares, c);
      }
    }
  }
  return results;
}

/** The fields' values at the nodes of another mesh. A node outside `from` takes the value at the nearest point. */
export function interpolateFields(from: Mesh, fields: readonly Field[], to: Mesh): Field[] {
  if (from.dimension !== to.dimension || from.spaceDimension !== to.spaceDimension)
    throw invalidInput('fields can only be transferred between meshes of the same dimensions');
  if (from.cells === to.cells && from.coordinates === to.coordinates) return [...fields];
  const moved = new Map<Field, Field>();
  for (const degree of new Set(fields.map((field) => field.degree))) {
    const alike = fields.filter((field) => field.degree === degree);
    interpolateAlike(from, alike, to, degree).forEach((result, f) => moved.set(alike[f], result));
  }
  return fields.flatMap((field) => moved.get(field) ?? []);
}
