import type { Work } from './work.js';

/** How well a mesh suits its metric, leaving out required cells. */
export interface Fit {
  readonly cells: number;
  /** The mean of about ln length over the edges. A metric that asks for 2% more cells raises it by 0.01. */
  readonly strain: number;
  /** The mean of 1 − quality over the cells, plus that of about (ln length)² over the edges; each term is below 1. */
  readonly defect: number;
  /** How far an edge's lengths at its two ends differ, on average. No mesh suits a rough metric well. */
  readonly roughness: number;
}

/** Measures the fit, and makes `pending` the vertices where the mesh is locally far from it. */
export function measureFit({ kernels, mesh }: Work): Fit {
  const [cells, strain, defect, roughness] = kernels.view(Float64Array, mesh.measureFit());
  return { cells, strain, defect, roughness };
}

/** Whether the mesh has the right number of cells, to about 1.6%. */
export const hasRightCount = ({ strain }: Fit): boolean => Math.abs(strain) < 0.008;

/** Whether the front would do little better. The bound is fitted to what the front reaches on a range of metrics. */
export const isNearlyAsGood = ({ cells, defect, roughness }: Fit): boolean =>
  defect < 0.008 + roughness * (0.3 + 2 * roughness) + 0.5 / Math.sqrt(cells);
