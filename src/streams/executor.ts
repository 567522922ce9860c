import type { Observable } from 'rxjs';
import type { Indices } from '../numerics/arrays.js';
import type { Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import type { Patch } from '../numerics/parallel/patchwork.js';
import type { Piece } from '../numerics/parallel/pieces.js';

/** One part's work, as plain data. */
export interface PartJob {
  /** The name of a recipe that the worker has, or the sections of a case file that say what to solve. */
  readonly recipe: string | object;
  /** Counted from 0. */
  readonly part: number;
  /** The part's budget. */
  readonly vertices: number;
  /** The coarse mesh, the part of each of its cells, and the solution on it. */
  readonly mesh: Mesh;
  readonly owners: Indices;
  readonly fields: readonly Field[];
}

/** A part has solved the problem once more. */
export interface PartIteration {
  readonly kind: 'iteration';
  readonly part: number;
  readonly iteration: number;
  /** Within the part, and in the whole of its mesh. */
  readonly vertices: number;
  readonly allVertices: number;
  /** Of the error within the part. */
  readonly estimate: number;
}

/** A part is done. Only `mergeParts` reads what it made. */
export interface PartResult {
  readonly kind: 'result';
  readonly part: number;
  readonly piece: Piece;
  readonly patch: Patch;
  readonly notes: readonly string[];
}

export type PartEvent = PartIteration | PartResult;

/** Runs jobs somewhere. */
export interface Executor {
  /** Emits the job's iterations, each once, then its result, and completes. Unsubscribing cancels the job. */
  run(job: PartJob): Observable<PartEvent>;
}
