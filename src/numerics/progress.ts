/** One step of an inner iteration. */
export interface Progress {
  /** Such as `newton`, `secant`, `conjugate-gradients` or `remesh`. */
  readonly method: string;
  /** Counted from 1. */
  readonly step: number;
  /** What the method drives down: a relative residual, or the share of a mesh that a pass changed. */
  readonly residual: number;
}

/** Options of everything that iterates. */
export interface Observed {
  readonly onProgress?: (progress: Progress) => void;
}
