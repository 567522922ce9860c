import type { Body, SharpEdge } from './body.js';

/**
 * The Kutta condition, as a weight for the rise of the potential along each edge of the wall.
 *
 * The mean speeds over the last length s of the two sides must be equal. Their difference is a·s^(λ−1) + b·s^(3λ−1) + …
 * with λ = π / (2π − wedge), and it is the singular term that must vanish, so two lengths are combined to cancel b.
 * Equal lengths, rather than the two last cells, keep an unsymmetric mesh from making lift.
 */
export function kuttaWeights({ lengths }: Body, { wedge }: SharpEdge): number[] {
  const count = lengths.length;
  const perimeter = lengths.reduce((sum, length) => sum + length);
  const reach = Math.min(2 * Math.max(lengths[0], lengths[count - 1]), perimeter / 16);
  const lambda = Math.PI / (2 * Math.PI - wedge);
  const weights = new Array<number>(count).fill(0);
  const addBothSides = (length: number, weight: number): void => {
    for (const edgeAt of [(i: number) => i, (i: number) => count - 1 - i])
      for (let i = 0, left = length; left > 0; left -= lengths[edgeAt(i++)])
        weights[edgeAt(i)] += weight * Math.min(1, left / lengths[edgeAt(i)]);
  };
  // Scaled so that the condition's residual is about the error in the circulation, per chord.
  const scale = (perimeter / reach) ** lambda / perimeter;
  addBothSides(reach, scale);
  addBothSides(2 * reach, -scale * 2 ** (-3 * lambda));
  return weights;
}
