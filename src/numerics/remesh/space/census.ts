import { LONG, SHORT } from '../thresholds.js';
import { fourthPower } from './measures.js';
import type { Workspace } from './workspace.js';

/** How the edges' lengths compare with 1. */
interface Census {
  /** The share of unit edges, and their geometric mean length. */
  readonly unitShare: number;
  readonly meanLength: number;
  /** The share of edges below 1/2 or above 2. */
  readonly farShare: number;
}

/** A sample of this many vertices gives the mean length to about 0.1%. */
const SAMPLE = 4000;

export function takeCensus(work: Workspace): Census {
  let [edges, units, far, logarithms] = [0, 0, 0, 0];
  for (let a = 0; a < work.vertexEnd; a += Math.ceil(work.vertexCount / SAMPLE)) {
    for (let i = 0, count = work.gatherAt(a); i < count; i++, edges++) {
      const fourth = fourthPower(work.points, a, work.neighbors[i]);
      if (fourth < 1 / 16 || fourth > 16) far++;
      if (fourth < SHORT ** 4 || fourth > LONG ** 4) continue;
      units++;
      logarithms += Math.log(fourth) / 4;
    }
  }
  return {
    unitShare: units / (edges || 1),
    meanLength: Math.exp(logarithms / (units || 1)),
    farShare: far / (edges || 1),
  };
}

/** To meet the predicted count, the mean length may go this far from 1. */
const LEEWAY = 1.05;
/** A count within this share of the prediction is left alone. */
const CLOSE = 0.015;

/**
 * The vertices to add, or if negative to remove, to meet a prediction. Unit edges allow a wide range of counts, so the
 * count must be steered; but where the shape forces more vertices, the rest of the mesh must not pay for them.
 */
export function missingVertices(work: Workspace, predicted: number): number {
  const missing = predicted - work.vertexCount;
  if (Math.abs(missing) < Math.max(1, CLOSE * predicted)) return 0;
  const { unitShare, meanLength } = takeCensus(work);
  const change = (length: number): number =>
    work.vertexCount * unitShare * ((meanLength / length) ** (work.cells.width - 1) - 1);
  return Math.round(
    missing > 0 ? Math.min(missing, Math.max(0, change(1 / LEEWAY))) : Math.max(missing, Math.min(0, change(LEEWAY))),
  );
}
