import type { IterationRecord } from '../../io/history.js';
import { Failure, type FailureKind } from '../../numerics/failure.js';
import type { Viewable } from '../frame.js';

/** What is told of one step besides its picture: as much of an iteration's record as the step has. */
export interface Figures extends Partial<IterationRecord> {
  readonly iteration: number;
  readonly vertices: number;
  readonly cells: number;
  /** On the best meshes, the estimate falls as the vertices to the power of minus this. */
  readonly rate?: number;
  readonly notes?: readonly string[];
  /** Those of the notes that hold for this step's solution alone. */
  readonly solutionNotes?: readonly string[];
}

/** How a run ended. */
export interface Ending {
  readonly kind: 'done' | 'stopped' | 'failed';
  readonly message?: string;
  readonly cause?: FailureKind;
  /** Of the case file, where the cause lies. */
  readonly line?: number;
}

/** What a run is called, and the text of its case. */
export interface Heading {
  readonly title?: string;
  readonly source?: string;
}

/** JSON has no other numbers. */
const finite = (figures: Readonly<Record<string, number>> = {}): Record<string, number> =>
  Object.fromEntries(Object.entries(figures).filter(([, value]) => Number.isFinite(value)));

/** `position` numbers a step that is no snapshot. */
export function figuresOf(content: Viewable, position: number, seconds?: number): Figures {
  const { mesh, solution, estimate, iteration = position, status, notes } = content;
  return {
    iteration,
    vertices: mesh.vertexCount,
    cells: mesh.cellCount,
    ...(solution && {
      unknowns: solution.unknowns,
      solutionNotes: solution.notes,
      errors: finite(solution.errors),
      outputs: finite(solution.outputs),
    }),
    ...(estimate && { estimate: estimate.total, estimateOf: estimate.of, rate: estimate.order / mesh.dimension }),
    status,
    notes,
    seconds,
  };
}

export function failedBy(error: unknown): Ending {
  if (error instanceof Failure)
    return { kind: 'failed', message: error.message, cause: error.kind, line: error.place.line };
  return { kind: 'failed', message: error instanceof Error ? error.message : String(error) };
}
