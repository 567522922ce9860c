/** The integrals of |∇e|², e² and |e| over some part of a mesh, and the largest |e| there. */
export class ErrorSums {
  gradient = 0;
  square = 0;
  absolute = 0;
  largest = 0;

  add(other: ErrorSums): void {
    this.gradient += other.gradient;
    this.square += other.square;
    this.absolute += other.absolute;
    this.largest = Math.max(this.largest, other.largest);
  }
}

/** Simpson's rule on the gradient must give the rise along each edge to within this share of the error's range. */
export const SMOOTHNESS = 0.01;

/** Errors below this share of the solution are noise, and not worth resolving. */
export const NOISE = 1e-10;
