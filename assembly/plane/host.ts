// What the kernels ask of their caller, src/numerics/remesh/plane/kernels.ts. All of it is rare or needs the geometry.

/** Exact. */
export declare function turnsLeftExactly(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): bool;
/** Writes the point of a line's curve to `sample`. */
export declare function evaluateCurve(line: i32, parameter: f64): void;
/** The input's cell to read for a point at which a walk stopped short in `cell`. Sets `weights`. */
export declare function nearestCell(cell: i32, x: f64, y: f64): i32;
/** Writes the mean of the tensors of an input's cell, by `weights`, to `sample`. */
export declare function meanTensor(cell: i32): void;
/** Throws. */
export declare function tooManyCells(): void;
