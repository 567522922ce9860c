// How a triangulation is stored. The kernels in assembly/plane/ are compiled with this file too.

/** No half-edge, line, cell or vertex. */
export const NONE = -1;

/** A vertex inside a region. */
export const FREE = 0;
/** A vertex that moves and collapses only along its line. */
export const SLIDING = 1;
/** A corner or a required vertex. */
export const FIXED = 2;

/**
 * Numbers stored for a vertex: x, y; a, b, c of its metric M = FᵀF with F = [[a, b], [0, c]]; its curve parameter.
 * In this form a length is a sum of squares and √det M = ac, whatever the stretch.
 */
export const STRIDE = 6;
export const PARAMETER = 5;

/** The memory for each vertex of the input, with its two cells; for a line; and for each vertex that there is room for. */
export const INPUT_BYTES = 112;
export const LINE_BYTES = 40;
export const VERTEX_BYTES = 180;
