import type { Reals } from '../arrays.js';
import { BATCH_SIZE } from './batch.js';
import type { Basis, CellPoints, Element } from './element.js';
import { lagrange } from './lagrange.js';

/** The functions √y·φ, for each φ of a basis with `size` of them on a triangle. */
export function timesRootOfRadius(basis: Basis, size: number): Basis {
  const plainValues = new Float64Array(BATCH_SIZE * size);
  const plainGradients = new Float64Array(2 * plainValues.length);
  const eachIndex = ({ count, position }: CellPoints, visit: (at: number, y: number) => void): void => {
    const ys: Reals = position[1];
    for (let p = 0; p < count; p++) for (let at = p * size; at < (p + 1) * size; at++) visit(at, ys[p]);
  };
  return {
    evaluate(points, values, gradients) {
      basis.evaluate(points, values, gradients);
      eachIndex(points, (at, y) => {
        const root = Math.sqrt(y);
        gradients[2 * at] *= root;
        gradients[2 * at + 1] = root * gradients[2 * at + 1] + values[at] / (2 * root);
        values[at] *= root;
      });
    },
    hessians(points, hessians) {
      basis.evaluate(points, plainValues, plainGradients);
      if (basis.hessians) basis.hessians(points, hessians);
      else hessians.fill(0);
      eachIndex(points, (at, y) => {
        const root = Math.sqrt(y);
        hessians[3 * at] *= root;
        hessians[3 * at + 1] = root * hessians[3 * at + 1] + plainGradients[2 * at] / (2 * root);
        hessians[3 * at + 2] =
          root * hessians[3 * at + 2] + (plainGradients[2 * at + 1] - plainValues[at] / (4 * y)) / root;
      });
    },
  };
}

/** The element √y·P1 (or √y·P2) on triangles with y ≥ 0. Its weights are the values of u/√y at the nodes. */
export function sqrtElement(degree: 1 | 2 = 1): Element {
  return { ...timesRootOfRadius(lagrange(degree), 3 * degree), degree, nodeValue: (_x, y) => Math.sqrt(y) };
}
