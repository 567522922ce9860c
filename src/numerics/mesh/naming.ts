import type { Mesh } from './mesh.js';

/** The numbers by which the user knows vertices and cells; a file's differ from our indices. */
export interface Naming {
  readonly vertex: (index: number) => number;
  readonly cell: (index: number) => number;
}

export const BY_INDEX: Naming = { vertex: (index) => index, cell: (index) => index };

/** What the checks of cells need. */
export type Cells = Pick<Mesh, 'dimension' | 'spaceDimension' | 'vertexCount' | 'coordinates' | 'cells'>;

/** Such as `0.25, 0.5`. */
export const describeCoordinates = (point: ArrayLike<number>): string =>
  Array.from(point, (x) => Number(x.toPrecision(6))).join(', ');

/** Names a vertex as mesh files count it, with its place. */
export function describeVertex({ coordinates, spaceDimension }: Mesh, vertex: number): string {
  const point = coordinates.subarray(vertex * spaceDimension, (vertex + 1) * spaceDimension);
  return `vertex ${vertex + 1} (counted from 1), at (${describeCoordinates(point)})`;
}

/** Such as `cell 7 (vertices 1, 4, 5; near 0.25, 0.5)`. */
export function describeCell(mesh: Cells, cell: number, naming: Naming): string {
  const { cells, coordinates, dimension, spaceDimension } = mesh;
  const vertices = [...cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1))];
  const centre = Array.from({ length: spaceDimension }, (_, axis) => {
    const sum = vertices.reduce((total, vertex) => total + coordinates[vertex * spaceDimension + axis], 0);
    return sum / vertices.length;
  });
  return `cell ${naming.cell(cell)} (vertices ${vertices.map(naming.vertex).join(', ')}; near ${describeCoordinates(centre)})`;
}

/** Such as `1 vertex` or `3 vertices`. */
export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;
