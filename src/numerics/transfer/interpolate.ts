import type { Indices } from '../arrays.js';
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

/** A mesh with fields, and the cells of another mesh that take their values from it: all, unless they are listed. */
export interface FieldSource {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  readonly serves?: Indices;
}

/** Interpolates fields of one degree, finding each new node only once. */
function interpolateAlike(sources: readonly FieldSource[], to: Mesh, degree: Field['degree']): Field[] {
  const { nodeCount, nodesPerCell, cellNodes } = layoutOf(to, degree);
  const { cells, coordinates, spaceDimension: axes } = to;
  const width = to.dimension + 1;
  const places = nodePlaces(to, degree);
  const onFacet = new Uint8Array(to.vertexCount);
  for (const vertex of to.facets) onFacet[vertex] = 1;
  const point = new Float64Array(axes);
  const weights = new Float64Array(width);
  const pointAt = (cell: number, place: Float64Array, inwards: number): Float64Array => {
    for (let axis = 0; axis < axes; axis++) point[axis] = 0;
    for (let k = 0; k < width; k++) {
      const share = place[k] + inwards * (1 / width - place[k]);
      for (let axis = 0; axis < axes; axis++) point[axis] += share * coordinates[cells[cell * width + k] * axes + axis];
    }
    return point;
  };

  const results = sources[0].fields.map((field) => ({ ...field, values: new Float64Array(nodeCount * field.components) }));
  // The cells of all sources are counted through, from `offset` for the one at hand.
  const foundIn = new Int32Array(nodeCount).fill(-1);
  const take = ({ mesh: from, fields, serves }: FieldSource, offset: number): void => {
    const source = layoutOf(from, degree);
    for (const field of fields) checkField(source, field);
    const locator = createLocator(from);
    for (let row = 0, hint = 0, count = serves?.length ?? to.cellCount; row < count; row++) {
      const cell = serves ? serves[row] : row;
      const first = cell * nodesPerCell;
      let atFacet = 0;
      for (let k = 0; k < width; k++) atFacet |= onFacet[cells[cell * width + k]];
      for (let k = 0; k < nodesPerCell; k++)
        if (foundIn[cellNodes[first + k]] >= offset) hint = foundIn[cellNodes[first + k]] - offset;
      for (let k = 0; k < nodesPerCell; k++) {
        const node = cellNodes[first + k];
        if (foundIn[node] >= 0) continue;
        if (atFacet) hint = locator.locate(pointAt(cell, places[k], INWARDS), weights, hint);
        hint = locator.locate(pointAt(cell, places[k], 0), weights, hint);
        foundIn[node] = hint + offset;
        const shares = source.shares(weights);
        for (let f = 0; f < fields.length; f++) {
          const { components, values } = results[f];
          for (let c = 0; c < components; c++) values[node * components + c] = valueIn(source, fields[f], hint, shares, c);
        }
      }
    }
  };
  sources.reduce((offset, source) => (take(source, offset), offset + source.mesh.cellCount), 0);
  return results;
}

/** Fields that are known piecewise, each source having the same ones. A node goes by the first source that serves it. */
export function interpolateSources(sources: readonly FieldSource[], to: Mesh): Field[] {
  const [{ fields }] = sources;
  const moved = new Map<Field, Field>();
  for (const degree of new Set(fields.map((field) => field.degree))) {
    const alike = sources.map((source) => ({ ...source, fields: source.fields.filter((field) => field.degree === degree) }));
    interpolateAlike(alike, to, degree).forEach((result, f) => moved.set(alike[0].fields[f], result));
  }
  return fields.flatMap((field) => moved.get(field) ?? []);
}

/** The fields' values at the nodes of another mesh. A node outside `from` takes the value at the nearest point. */
export function interpolateFields(from: Mesh, fields: readonly Field[], to: Mesh): Field[] {
  if (from.dimension !== to.dimension || from.spaceDimension !== to.spaceDimension)
    throw invalidInput('fields can only be transferred between meshes of the same dimensions');
  if (from.cells === to.cells && from.coordinates === to.coordinates) return [...fields];
  return interpolateSources([{ mesh: from, fields }], to);
}
