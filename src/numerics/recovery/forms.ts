import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';

/**
 * The rising lists of `order` axes, in the order in which symmetric tensors store their entries:
 * xx xy yy xz yz zz, and xxx xxy xyy yyy xxz xyz yyz xzz yzz zzz. Those of the plane come first.
 */
export function axisLists(dimension: number, order: number): number[][] {
  if (order === 0) return [[]];
  return Array.from({ length: dimension }, (_, last) =>
    axisLists(last + 1, order - 1).map((axes) => [...axes, last]),
  ).flat();
}

/** Symmetric tensors of one order, such as Hessians (2) or third derivatives (3). */
export class SymmetricForms {
  /** The entries that are stored. */
  readonly width: number;
  /** Where each of the dimensionᵒʳᵈᵉʳ entries is stored. */
  readonly slots: Int32Array;
  /** All the entries of the tensor last given to `transform`, after the change of variables. */
  full: Float64Array;
  private spare: Float64Array;

  constructor(
    readonly dimension: Dimension,
    readonly order: number,
  ) {
    const stored = axisLists(dimension, order).map((axes) => axes.join(''));
    this.width = stored.length;
    this.slots = Int32Array.from({ length: dimension ** order }, (_, index) =>
      stored.indexOf([...index.toString(dimension).padStart(order, '0')].sort().join('')),
    );
    this.full = new Float64Array(this.slots.length);
    this.spare = new Float64Array(this.slots.length);
  }

  /** Sets `full` to the form x ↦ T(Wx, …, Wx), where T is at `t[at]` and W's row k starts at `w[3 * k]`. */
  transform(t: Reals, at: number, w: Reals): void {
    const { dimension, slots } = this;
    const stride = slots.length / dimension;
    for (let i = 0; i < slots.length; i++) this.full[i] = t[at + slots[i]];
    // Each round changes the first index and moves it to the end.
    for (let round = 0; round < this.order; round++) {
      const { full, spare } = this;
      for (let rest = 0; rest < stride; rest++) {
        for (let j = 0; j < dimension; j++) {
          let sum = 0;
          for (let k = 0; k < dimension; k++) sum += full[k * stride + rest] * w[3 * k + j];
          spare[rest * dimension + j] = sum;
        }
      }
      this.full = spare;
      this.spare = full;
    }
  }

  /** Stores `full` at `out[to]`. */
  store(out: Float64Array, to: number): void {
    for (let i = 0; i < this.slots.length; i++) out[to + this.slots[i]] = this.full[i];
  }
}
