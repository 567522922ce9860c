import type { Kernels, Operations } from './kernels.js';

// Cell t owns the half-edges 4t, 4t + 1 and 4t + 2, counterclockwise. Slot 4t + 3 holds facts about the cell.
export const next = (edge: number): number => ((edge & 3) === 2 ? edge - 2 : edge + 1);
export const previous = (edge: number): number => ((edge & 3) === 0 ? edge + 2 : edge - 1);

/** The mesh while it is being changed: the kernels, and views of what assembly/plane/triangulation.ts explains. */
export interface Triangulation extends Operations {
  readonly points: Float64Array;
  readonly edgeAt: Int32Array;
  readonly kinds: Uint8Array;
  readonly hints: Int32Array;
  readonly pending: Uint8Array;
  readonly origins: Int32Array;
  readonly twins: Int32Array;
  readonly marks: Int32Array;
  readonly fan: Int32Array;
  readonly probe: number;
  readonly vertexEnd: number;
  readonly edgeEnd: number;
  readonly cellCount: number;
  readonly changes: number;
}

/** The triangulation that the kernels have just copied from their input. */
export function triangulationIn(kernels: Kernels, probe: number): Triangulation {
  const { exports, buffer } = kernels;
  const counts = new Int32Array(buffer, exports.mesh.value, 5);
  return {
    ...exports,
    points: kernels.view(Float64Array, 'points'),
    edgeAt: kernels.view(Int32Array, 'edgeAt'),
    kinds: kernels.view(Uint8Array, 'kinds'),
    hints: kernels.view(Int32Array, 'hints'),
    pending: kernels.view(Uint8Array, 'pending'),
    origins: kernels.view(Int32Array, 'origins'),
    twins: kernels.view(Int32Array, 'twins'),
    marks: kernels.view(Int32Array, 'marks'),
    fan: kernels.view(Int32Array, 'fan'),
    probe,
    get vertexEnd() {
      return counts[0];
    },
    get edgeEnd() {
      return counts[1];
    },
    get cellCount() {
      return counts[2];
    },
    get changes() {
      return counts[4];
    },
  };
}
