import type { Indices, Reals } from '../numerics/arrays.js';
import type { Dimension, Mesh, TagGroup, TagNames } from '../numerics/mesh/mesh.js';
import type { NumberSource } from './bytes/source.js';

/** A kind of element. Its corners come first among its nodes. */
export interface Shape {
  readonly name: string;
  readonly dimension: number;
  readonly corners: number;
  readonly nodes: number;
  /** For a second-order simplex, the two corners beside each further node. */
  readonly midpoints?: readonly (readonly [number, number])[];
}

export const POINT: Shape = { name: 'point', dimension: 0, corners: 1, nodes: 1 };
export const LINE: Shape = { name: 'edge', dimension: 1, corners: 2, nodes: 2 };
export const TRIANGLE: Shape = { name: 'triangle', dimension: 2, corners: 3, nodes: 3 };
export const QUADRILATERAL: Shape = { name: 'quadrilateral', dimension: 2, corners: 4, nodes: 4 };
export const TETRAHEDRON: Shape = { name: 'tetrahedron', dimension: 3, corners: 4, nodes: 4 };

/** By dimension. */
export const SIMPLICES = [POINT, LINE, TRIANGLE, TETRAHEDRON];

/** A second-order simplex whose further nodes lie on the given edges, such as `01 12 20`. */
export function quadratic(shape: Shape, edges: string): Shape {
  const midpoints = edges.split(' ').map(([a, b]): [number, number] => [Number(a), Number(b)]);
  return { ...shape, nodes: shape.corners + midpoints.length, midpoints };
}

/** By dimension, in the node order of VTK and Medit. */
export const QUADRATIC_SIMPLICES = [
  POINT,
  quadratic(LINE, '01'),
  quadratic(TRIANGLE, '01 12 20'),
  quadratic(TETRAHEDRON, '01 12 20 03 13 23'),
];

export const unsupportedCells = (kind: string): string =>
  `it has ${kind}, but only triangles, quadrilaterals and tetrahedra can be read; mesh the domain with those`;

/** A growing list of the elements of one shape. */
export class ElementBlock {
  count = 0;
  /** Places in the file's list of nodes, from 0. */
  nodes = new Int32Array(0);
  tags = new Int32Array(0);
  /** The file's numbers for the elements. */
  ids = new Int32Array(0);

  constructor(readonly shape: Shape) {}

  reserve(extra: number): void {
    if (this.count + extra <= this.ids.length) return;
    const capacity = Math.max(this.count + extra, 2 * this.ids.length);
    const grown = (old: Int32Array, width: number): Int32Array<ArrayBuffer> => {
      const array = new Int32Array(capacity * width);
      array.set(old);
      return array;
    };
    [this.nodes, this.tags, this.ids] = [grown(this.nodes, this.shape.nodes), grown(this.tags, 1), grown(this.ids, 1)];
  }

  /** Adds an element, and returns the place in `nodes` for the caller to fill. */
  add(id: number, tag: number): number {
    this.reserve(1);
    this.ids[this.count] = id;
    this.tags[this.count] = tag;
    return this.count++ * this.shape.nodes;
  }

  /** Removes the elements that fail a test. */
  keep(test: (row: number, block: ElementBlock) => boolean): void {
    const { count, nodes, tags, ids, shape } = this;
    this.count = 0;
    for (let row = 0; row < count; row++)
      if (test(row, this)) nodes.copyWithin(this.add(ids[row], tags[row]), row * shape.nodes, (row + 1) * shape.nodes);
  }

  /** Reads rows of nodes counted from 1, each followed by a tag. */
  readTaggedRows(source: NumberSource, declared: number): void {
    const width = this.shape.nodes;
    const end = this.count + source.rows(declared, width + 1, `${this.shape.name} rows`);
    this.reserve(declared);
    const { nodes, tags, ids } = this;
    for (let row = this.count, at = row * width; row < end; row++) {
      for (let k = 0; k < width; k++) nodes[at++] = source.integer() - 1;
      tags[row] = source.integer();
      ids[row] = row + 1;
    }
    this.count = end;
  }
}

/** Values in a file's own numbering. */
export interface RawField {
  readonly name: string;
  readonly at: 'nodes' | 'elements';
  readonly components: number;
  readonly values: Reals;
  /** The row of a node's place or an element's id, or -1. By default it is that number. */
  readonly rowOf?: (key: number) => number;
}

/** What a parser found in a file, before any check of the mesh. `assemble` makes a mesh of it. */
export class RawMesh {
  spaceDimension: Dimension = 3;
  coordinates: Reals = new Float64Array(0);
  /** The file's numbers for the nodes, where they do not count up from `firstIndex`. */
  nodeIds?: Reals;
  readonly blocks = new Map<Shape, ElementBlock>();
  /** Names of tags, by the dimension of their elements. */
  readonly names: Record<number, string>[] = [{}, {}, {}, {}];
  /** Sets that overlap, by the dimension of their elements. */
  readonly groups: TagGroup[][] = [[], [], [], []];
  /** Where a file marks entities apart from listing them. */
  features: Partial<Pick<Mesh, 'corners' | 'ridges' | 'ridgeLabels' | 'required'>> = {};
  /** Whether vertices carry tags, which a mesh does not keep. */
  hasVertexTags = false;
  readonly fields: RawField[] = [];
  readonly notes: string[] = [];

  /** The file's number for its first node. */
  constructor(public firstIndex: number) {}

  get nodeCount(): number {
    return this.coordinates.length / this.spaceDimension;
  }

  block(shape: Shape): ElementBlock {
    let block = this.blocks.get(shape);
    if (!block) this.blocks.set(shape, (block = new ElementBlock(shape)));
    return block;
  }

  blocksOf(dimension: number): ElementBlock[] {
    return [...this.blocks.values()].filter(({ shape, count }) => shape.dimension === dimension && count > 0);
  }

  /**
   * For formats that name their groups without numbering them. Elements tagged with a group's place among `groups`,
   * from 1, get its name as their tag if that is a number, or else the lowest free tag.
   */
  tagByNames(groups: readonly string[], dimension: number): void {
    const numbered = groups.filter((name) => /^(0|-?[1-9]\d{0,8})$/.test(name));
    const byName = new Map(numbered.map((name) => [name, Number(name)]));
    const taken = new Set(byName.values());
    let free = 0;
    const chosen = groups.map((name) => {
      const known = byName.get(name);
      if (known !== undefined) return known;
      while (taken.has(++free));
      if (name !== '') byName.set((this.names[dimension][free] = name), free);
      return free;
    });
    for (const { tags, count } of this.blocks.values())
      for (let i = 0; i < count; i++) if (tags[i] > 0) tags[i] = chosen[tags[i] - 1];
  }

  /** Reads rows of coordinates, each followed by a tag. */
  readTaggedVertices(source: NumberSource, declared: number): void {
    const dimension = this.spaceDimension;
    const coordinates = new Float64Array(source.rows(declared, dimension + 1, 'vertices') * dimension);
    for (let at = 0; at < coordinates.length;) {
      for (let axis = 0; axis < dimension; axis++) coordinates[at++] = source.real();
      if (source.size() !== 0) this.hasVertexTags = true;
    }
    this.coordinates = coordinates;
  }
}

/** The names of the tags that are in use. */
export function namesInUse(names: TagNames, tags: Indices): TagNames {
  if (Object.keys(names).length === 0) return {};
  const used = new Set(tags);
  return Object.fromEntries(Object.entries(names).filter(([tag]) => used.has(Number(tag))));
}
