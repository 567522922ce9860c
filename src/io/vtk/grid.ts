import type { Reals } from '../../numerics/arrays.js';
import { invalidInput } from '../../numerics/failure.js';
import { pickComponents } from '../place-fields.js';
import { LINE, POINT, QUADRATIC_SIMPLICES, QUADRILATERAL, RawMesh, TETRAHEDRON, TRIANGLE } from '../raw-mesh.js';
import { unsupportedCells, type RawField, type Shape } from '../raw-mesh.js';
import { weldNodes } from '../weld.js';
import { nameOfCellType, TENSOR_FROM_VTK } from './cell-types.js';

export type DataArray = Pick<RawField, 'name' | 'components' | 'values'>;

/** What VTK's legacy and XML files both hold. */
interface Grid {
  readonly points: Reals;
  readonly connectivity: Reals;
  /** Where each cell's nodes end. */
  readonly offsets: Reals;
  readonly types: Reals;
  readonly pointData: readonly DataArray[];
  readonly cellData: readonly DataArray[];
  readonly fieldData: readonly DataArray[];
  readonly notes: readonly string[];
}

/** Whether field data of this name holds the names or the groups of tags. */
export const isAboutTags = (name: string): boolean => /^(region|label)(-group)?:/.test(name);

export const [POLY_VERTEX, POLY_LINE, TRIANGLE_STRIP, POLYGON] = [2, 4, 6, 7];
const PIXEL = 8;

const SHAPES = new Map<number, Shape>([
  [1, POINT],
  [3, LINE],
  [5, TRIANGLE],
  [PIXEL, QUADRILATERAL],
  [9, QUADRILATERAL],
  [10, TETRAHEDRON],
  [21, QUADRATIC_SIMPLICES[1]],
  [22, QUADRATIC_SIMPLICES[2]],
  [23, { ...QUADRILATERAL, nodes: 8 }],
  [24, QUADRATIC_SIMPLICES[3]],
  [28, { ...QUADRILATERAL, nodes: 9 }],
  [34, { ...TRIANGLE, nodes: 7 }],
]);

/** Cells that are runs of overlapping elements. */
const RUNS = new Map([
  [POLY_VERTEX, POINT],
  [POLY_LINE, LINE],
  [TRIANGLE_STRIP, TRIANGLE],
]);

/** Lagrange cells, whose order shows in their number of nodes. */
const LAGRANGE = new Map([
  [68, LINE],
  [69, TRIANGLE],
  [70, QUADRILATERAL],
  [71, TETRAHEDRON],
]);

/** Cell data that hold tags, as rxfem, FreeFem++, meshio, Gmsh, Mmg and others name them; the first one present counts. */
const TAG_ARRAYS = [
  'label',
  'gmsh:physical',
  'gmsh:geometrical',
  'medit:ref',
  'su2:tag',
  'cellentityids',
  'materialid',
  'materialids',
];

export function rawMeshOfGrid(grid: Grid): RawMesh {
  const raw = new RawMesh(0);
  raw.coordinates = grid.points;
  raw.notes.push(...grid.notes);
  addCells(raw, grid);

  const find = (name: string): DataArray | undefined =>
    grid.cellData.find(
      (array) => array.name.toLowerCase() === name && array.components === 1 && array.values.every(isTag),
    );
  const candidates = TAG_ARRAYS.flatMap((name) => find(name) ?? []);
  const regions = find('region');
  const labels =
    (regions && find('label')) ?? candidates.find(({ values }) => values.some(Boolean)) ?? candidates.at(0);
  const dimension = raw.blocksOf(3).length > 0 ? 3 : 2;
  for (const { shape, count, tags, ids } of raw.blocks.values()) {
    const source = shape.dimension === dimension ? (regions ?? labels) : (labels ?? regions);
    if (source) for (let i = 0; i < count; i++) tags[i] = source.values[ids[i]];
  }
  for (const { name, values } of grid.fieldData) {
    const [, kind, given] = /^(region|label):(.+)$/s.exec(name) ?? [];
    if (kind) for (const tag of values) raw.names[kind === 'region' ? dimension : dimension - 1][tag] = given;
    const [, of, tag, group] = /^(region|label)-group:(-?\d{1,10}):(.*)$/s.exec(name) ?? [];
    if (of && isTag(Number(tag)))
      raw.groups[of === 'region' ? dimension : dimension - 1].push({
        tag: Number(tag),
        ...(group !== '' && { name: group }),
        members: [...values].filter(isTag),
      });
  }
  const add = (at: RawField['at'], array: DataArray): number =>
    raw.fields.push({ at, ...(array.components === 6 ? pickComponents(array, TENSOR_FROM_VTK) : array) });
  for (const array of grid.pointData) add('nodes', array);
  for (const array of grid.cellData) if (array !== regions && array !== labels) add('elements', array);

  // Codes with discontinuous output give every cell its own points.
  const blocks = raw.blocksOf(dimension);
  const total = (per: (shape: Shape) => number): number => blocks.reduce((sum, b) => sum + b.count * per(b.shape), 0);
  if (total(() => 1) > 1 && total(({ nodes }) => nodes) === raw.nodeCount && weldNodes(raw) > 0)
    raw.notes.push('every cell had its own points; those that coincide are joined, and keep the values of the first');
  return raw;
}

const isTag = (value: number): boolean => (value | 0) === value;

function addCells(raw: RawMesh, { connectivity, offsets, types }: Grid): void {
  const lagrangeShapes = new Map<string, Shape>();
  const shapeOf = (type: number, length: number): Shape | undefined => {
    if (type === POLYGON) return [TRIANGLE, QUADRILATERAL][length - 3];
    const linear = LAGRANGE.get(type);
    if (!linear || length <= linear.corners) return linear ?? SHAPES.get(type) ?? RUNS.get(type);
    const quadratic = QUADRATIC_SIMPLICES[linear.dimension];
    if (quadratic.nodes === length && quadratic.corners === linear.corners) return quadratic;
    const key = `${type},${length}`;
    if (!lagrangeShapes.has(key)) lagrangeShapes.set(key, { ...linear, nodes: length });
    return lagrangeShapes.get(key);
  };
  for (let cell = 0, start = 0; cell < types.length; start = offsets[cell++]) {
    const type = types[cell];
    const length = offsets[cell] - start;
    if (!isTag(length) || length < 1 || offsets[cell] > connectivity.length)
      throw invalidInput(`cell ${cell} has the offset ${offsets[cell]}, which does not fit the connectivity`);
    const shape = shapeOf(type, length);
    if (!shape) throw invalidInput(unsupportedCells(nameOfCellType(type)));
    if (RUNS.has(type) ? length < shape.nodes : length !== shape.nodes)
      throw invalidInput(`cell ${cell} has ${length} points, but its type ${type} has ${shape.nodes}`);
    const block = raw.block(shape);
    for (let first = 0; first + shape.nodes <= length; first++) {
      const at = block.add(cell, 0);
      // A pixel's points run in rows, and every other triangle of a strip runs backwards.
      const swapped = type === PIXEL || (type === TRIANGLE_STRIP && first % 2 === 1);
      for (let k = 0; k < shape.nodes; k++) {
        const node = connectivity[start + first + (swapped && k >= shape.nodes - 2 ? 2 * shape.nodes - 3 - k : k)];
        if (!isTag(node)) throw invalidInput(`cell ${cell} has the point ${node}`);
        block.nodes[at + k] = node;
      }
    }
  }
}
