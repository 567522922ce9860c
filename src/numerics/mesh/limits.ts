/** The most cells that rxfem makes unless told otherwise (`maxCells`); remeshing to this takes several gigabytes. */
export const DEFAULT_MAX_CELLS = 20_000_000;
