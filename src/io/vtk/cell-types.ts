/** VTK's type numbers of the simplices, by dimension. */
export const LINEAR_TYPES = [1, 3, 5, 10];
export const QUADRATIC_TYPES = [1, 21, 22, 24];

/** VTK orders a symmetric tensor xx yy zz xy yz xz. */
export const TENSOR_TO_VTK = [0, 2, 5, 1, 4, 3];
export const TENSOR_FROM_VTK = [0, 3, 1, 5, 4, 2];

const OTHER_CELLS: Readonly<Record<number, string>> = {
  7: 'polygons with more than four sides',
  11: 'voxels',
  12: 'hexahedra',
  13: 'prisms',
  14: 'pyramids',
};

export const nameOfCellType = (type: number): string => OTHER_CELLS[type] ?? `cells of type ${type}`;
