import type { Indices } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { checkField, type Field } from '../mesh/field.js';
import { createLocator, type Locator } from '../mesh/locate.js';
import type { Mesh } from '../mesh/mesh.js';
import { quadraticNodes } from '../mesh/subdivision.js';
import { layoutOf, valueIn, type Layout } from './layout.js';

/** How far a boundary node steps into its own cell to learn on which lip of a slit it lies. */
const INWARDS = 0.05;

/** The barycentric coordinates of a cell's nodes. */
function nodePlaces({ dimension }: Mesh, degree: Field['degree']): Float64Array[] {
  if (degree === 0) return [new Float64Array(dimension + 1).fill(1 / (dimension + 1))];
  const nodes = quadraticNodes(dimension).map((node) => Float64Array.from(node));
  return degree === 2 ? nodes : nodes.slice(0, dimension + 1);
}

/** A mesh with fields, and the cells of another mesh that take their values from it: all, unless they are listed. */
interface FieldSource {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  readonly serves?: Indices;
}

/** Fields of one degree on their way to a mesh. Each new node is found only once. */
class Interpolation {
  readonly results: (Field & { readonly values: Float64Array })[];
  private readonly layout: Layout;
  private readonly places: Float64Array[];
  private readonly onFacet: Uint8Array;
  private readonly point: Float64Array;
  private readonly weights: Float64Array;
  /** The cell that holds each node. Those of all sources are counted through, from `offset` for the one at hand. */
  private readonly foundIn: Int32Array;
  private offset = 0;

  constructor(
    private readonly to: Mesh,
    private readonly degree: Field['degree'],
    like: readonly Field[],
  ) {
    this.layout = layoutOf(to, degree);
    const { nodeCount } = this.layout;
    this.results = like.map((field) => ({ ...field, values: new Float64Array(nodeCount * field.components) }));
    this.places = nodePlaces(to, degree);
    this.onFacet = new Uint8Array(to.vertexCount);
    for (const vertex of to.facets) this.onFacet[vertex] = 1;
    this.point = new Float64Array(to.spaceDimension);
    this.weights = new Float64Array(to.dimension + 1);
    this.foundIn = new Int32Array(nodeCount).fill(-1);
  }

  take({ mesh: from, fields, serves }: FieldSource): void {
    const source = layoutOf(from, this.degree);
    const locator = createLocator(from);
    const count = serves?.length ?? this.to.cellCount;
    for (let row = 0, hint = 0; row < count; row++)
      hint = this.fill(serves ? serves[row] : row, source, fields, locator, hint);
    this.offset += from.cellCount;
  }

  /** Gives values to the nodes of a cell that lack them, and returns a cell of the source nearby. */
  private fill(cell: number, source: Layout, fields: readonly Field[], locator: Locator, hint: number): number {
    const { foundIn, offset, weights, places, results } = this;
    const { nodesPerCell, cellNodes } = this.layout;
    const first = cell * nodesPerCell;
    let atFacet = 0;
    for (let k = 0; k < weights.length; k++) atFacet |= this.onFacet[this.to.cells[cell * weights.length + k]];
    for (let k = 0; k < nodesPerCell; k++)
      if (foundIn[cellNodes[first + k]] >= offset) hint = foundIn[cellNodes[first + k]] - offset;
    for (let k = 0; k < nodesPerCell; k++) {
      const node = cellNodes[first + k];
      if (foundIn[node] >= 0) continue;
      if (atFacet) hint = locator.locate(this.pointAt(cell, places[k], INWARDS), weights, hint);
      hint = locator.locate(this.pointAt(cell, places[k], 0), weights, hint);
      foundIn[node] = hint + offset;
      const shares = source.shares(weights);
      for (let f = 0; f < fields.length; f++) {
        const { components, values } = results[f];
        for (let c = 0; c < components; c++)
          values[node * components + c] = valueIn(source, fields[f], hint, shares, c);
      }
    }
    return hint;
  }

  private pointAt(cell: number, place: Float64Array, inwards: number): Float64Array {
    const { point } = this;
    const { cells, coordinates } = this.to;
    const width = place.length;
    const axes = point.length;
    for (let axis = 0; axis < axes; axis++) point[axis] = 0;
    for (let k = 0; k < width; k++) {
      const share = place[k] + inwards * (1 / width - place[k]);
      for (let axis = 0; axis < axes; axis++) point[axis] += share * coordinates[cells[cell * width + k] * axes + axis];
    }
    return point;
  }
}

/** Fields that are known piecewise, each source having the same ones. A node goes by the first source that serves it. */
export function interpolateSources(sources: readonly FieldSource[], to: Mesh): Field[] {
  for (const { mesh, fields } of sources) for (const field of fields) checkField(mesh, field);
  const [{ fields }] = sources;
  const moved = new Map<Field, Field>();
  for (const degree of new Set(fields.map((field) => field.degree))) {
    const alike = (given: readonly Field[]): Field[] => given.filter((field) => field.degree === degree);
    const interpolation = new Interpolation(to, degree, alike(fields));
    for (const source of sources) interpolation.take({ ...source, fields: alike(source.fields) });
    alike(fields).forEach((field, f) => moved.set(field, interpolation.results[f]));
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
