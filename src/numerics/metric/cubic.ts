import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';
import { SymmetricForms } from '../recovery/forms.js';
import { createEigen, decompose } from './eigen.js';
import { tensorWidth } from './metric.js';
import { addOuterProduct, entryOf } from './tensor.js';

/** Writes an ellipse's tensor for the third derivatives at `t[at]`. */
export type CubicKernel = (t: Reals, at: number, out: Float64Array, to: number) => void;

/** A cubic with a double root has ellipses of any area; the search stops at about this stretch. */
const MAX_STRETCH = 1e5;

/** Directions no more than 20° (in the plane) or 30° from any line. */
function directions(dimension: Dimension): Float64Array {
  const plane = [0, 1, 2, 3, 4].map((k) => [Math.cos((k * Math.PI) / 5), Math.sin((k * Math.PI) / 5), 0]);
  const cube = Array.from({ length: 13 }, (_, k) => [(k % 3) - 1, (Math.floor(k / 3) % 3) - 1, Math.floor(k / 9) - 1]);
  return Float64Array.from((dimension === 2 ? plane : cube).flatMap((e) => e.map((x) => x / Math.hypot(...e))));
}

/** The largest value of a cubic form, given by all its entries, on the unit sphere: a shifted power method. */
function peakFinder(d: Dimension, tolerance: number): (full: Reals) => number {
  const starts = directions(d);
  const x = new Float64Array(3);
  const slope = new Float64Array(3);
  return (full) => {
    let peak = 0;
    for (let start = 0; start < starts.length; start += 3) {
      for (let i = 0; i < d; i++) x[i] = starts[start + i];
      for (let step = 0, last = -1; step < 200; step++) {
        let value = 0;
        for (let i = 0, n = 0; i < d; i++) {
          let sum = 0;
          for (let j = 0; j < d; j++) for (let k = 0; k < d; k++) sum += full[n++] * x[j] * x[k];
          slope[i] = sum;
          value += sum * x[i];
        }
        const height = Math.abs(value);
        peak = Math.max(peak, height);
        if (Math.abs(height - last) <= tolerance * peak) break;
        last = height;
        let squared = 0;
        for (let i = 0; i < d; i++) squared += (x[i] = (value < 0 ? -slope[i] : slope[i]) + 2 * peak * x[i]) ** 2;
        if (squared === 0) break;
        for (let i = 0; i < d; i++) x[i] /= Math.sqrt(squared);
      }
    }
    return peak;
  };
}

/**
 * Finds the largest ellipse xᵀAx ≤ 1 on which |T(x, x, x)| ≤ 1. Its shape is that of the change of variables, of
 * determinant 1, that makes T's entries smallest: in the plane T is then x³ + y³ or x³ − 3xy², whose largest ellipses
 * are circles by symmetry. In space the same shape is used, without proof that it is the best.
 */
export function largestEllipseKernel(d: Dimension, tolerance: number): CubicKernel {
  const forms = new SymmetricForms(d, 3);
  const peakOf = peakFinder(d, tolerance * tolerance);
  const eigen = createEigen();
  const { values, vectors } = eigen;
  const gram = new Float64Array(6);
  const scaled = new Float64Array(forms.width);
  // x = W·y, and the rows of W⁻¹.
  const w = new Float64Array(9);
  const inverse = new Float64Array(9);
  const old = new Float64Array(18);
  const slice = d * d;

  /** Takes one step towards the shape, and returns how far it was from it. */
  function improve(): number {
    const { full } = forms;
    for (let j = 0; j < d; j++) {
      for (let i = 0; i <= j; i++) {
        let sum = 0;
        for (let n = 0; n < slice; n++) sum += full[i * slice + n] * full[j * slice + n];
        gram[entryOf(i, j)] = sum;
      }
    }
    decompose(d, gram, 0, eigen);
    const largest = Math.max(values[0], values[1], d === 3 ? values[2] : 0);
    old.set(w);
    old.set(inverse, 9);
    let distance = 0;
    for (let k = 0; k < d; k++) {
      const factor = Math.max(values[k] / largest, 1e-9) ** (-1 / 6);
      distance = Math.max(distance, factor - 1);
      for (let i = 0; i < d; i++) {
        let column = 0;
        let row = 0;
        for (let j = 0; j < d; j++) {
          column += old[3 * i + j] * vectors[3 * k + j];
          row += old[9 + 3 * j + i] * vectors[3 * k + j];
        }
        w[3 * i + k] = column * factor;
        inverse[3 * k + i] = row / factor;
      }
    }
    return distance;
  }

  return (t, at, out, to) => {
    let magnitude = 0;
    for (let i = 0; i < forms.width; i++) magnitude = Math.max(magnitude, Math.abs(t[at + i]));
    gram.fill(0);
    if (magnitude > 0) {
      for (let i = 0; i < forms.width; i++) scaled[i] = t[at + i] / magnitude;
      for (let i = 0; i < 9; i++) w[i] = inverse[i] = i % 4 === 0 ? 1 : 0;
      forms.transform(scaled, 0, w);
      for (let step = 0, stretch = 1; step < 200 && stretch < MAX_STRETCH / 32; step++) {
        const distance = improve();
        forms.transform(scaled, 0, w);
        if (distance <= tolerance) break;
        stretch *= 1 + distance;
      }
      const factor = (magnitude * peakOf(forms.full)) ** (2 / 3);
      gram.fill(0);
      for (let k = 0; k < d; k++) addOuterProduct(gram, factor, inverse[3 * k], inverse[3 * k + 1], inverse[3 * k + 2]);
    }
    for (let i = 0; i < tensorWidth(d); i++) out[to + i] = gram[i];
  };
}
