// In a table of triangles, 3t + k names a corner of triangle t, or one of its half-edges.

export const next = (at: number): number => (at % 3 === 2 ? at - 2 : at + 1);
export const previous = (at: number): number => (at % 3 === 0 ? at + 2 : at - 1);
export const triangleOf = (at: number): number => (at / 3) | 0;
