import { filter, pipe, toArray, type OperatorFunction } from 'rxjs';
import type { Indices } from '../numerics/arrays.js';
import { invalidInput } from '../numerics/failure.js';
import { joinIndices } from '../numerics/mesh/rows.js';
import { Cuts } from '../numerics/parallel/cuts.js';
import { Patchwork } from '../numerics/parallel/patchwork.js';
import { joinPieces } from '../numerics/parallel/pieces.js';
import { healSeams } from '../numerics/parallel/seams.js';
import type { RemeshOptions } from '../numerics/remesh/options.js';
import type { Partitioned } from '../operators/partition.js';
import { onNewMesh, type Snapshot } from '../operators/snapshot.js';
import { mapLater } from '../operators/stage.js';
import type { PartEvent, PartResult } from './executor.js';

declare module '../operators/snapshot.js' {
  interface Memory {
    /** What `mergeParts` made, at the start of which iteration. */
    readonly merge?: {
      readonly iteration: number;
      /** The part of each cell of that iteration's mesh. */
      readonly owners: Indices;
      /** The partition's. */
      readonly imbalance: number;
      /** The lowest quality, in the metric, of a cell within three layers of a seam. */
      readonly seamQuality: number;
    };
  }
}

function merged(coarse: Partitioned, results: readonly PartResult[], options: RemeshOptions): Snapshot {
  const { owners, shares, imbalance } = coarse.partition;
  const ordered = Array.from(shares, (_, part) => {
    const result = results.find((candidate) => candidate.part === part);
    if (!result) throw invalidInput(`the executor gave no result for part ${part}`);
    return result;
  });
  const pieces = ordered.map(({ piece }) => piece);
  const joined = joinPieces(new Cuts(coarse.mesh, owners), pieces);
  const known = new Patchwork(
    coarse.mesh,
    owners,
    ordered.map(({ patch }) => patch),
  );
  const { budget, ...memory } = coarse.memory;
  const partOfCells = joinIndices(...pieces.map(({ mesh }, part) => new Int32Array(mesh.cellCount).fill(part)));
  const healing = { ...options, gradation: memory.gradation };
  const healed = healSeams({ mesh: joined.mesh, owners: partOfCells }, joined.seam, known, healing);
  const { mesh, quality, notes } = healed;
  const next = onNewMesh(coarse, mesh, [...new Set([...ordered.flatMap((result) => result.notes), ...notes])]);
  const merge = { iteration: next.iteration, owners: healed.owners, imbalance, seamQuality: quality };
  const guess = { fields: known.solutionOn(mesh, merge.owners), unknowns: 0, outputs: {} };
  return { ...next, previous: { mesh, solution: guess }, memory: { ...memory, merge } };
}

/**
 * Waits for the results of `adaptParts`, joins them into one conforming mesh and remeshes a band along the seams.
 * Emits the next iteration's snapshot, with the parts' solutions, stitched together, as its first guess.
 *
 * @example adaptParts(coarse, options).pipe(mergeParts(coarse), solve(problem))
 */
export function mergeParts(coarse: Partitioned, options: RemeshOptions = {}): OperatorFunction<PartEvent, Snapshot> {
  return pipe(
    filter((event) => event.kind === 'result'),
    toArray(),
    mapLater((results) => merged(coarse, results, options)),
  );
}
