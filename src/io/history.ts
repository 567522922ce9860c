import type { Assessed } from '../operators/snapshot.js';

/** The figures of one iteration: a line of `--json`, and a row of history.csv. */
export interface IterationRecord {
  readonly iteration: number;
  readonly vertices: number;
  readonly cells: number;
  readonly unknowns: number;
  readonly estimate: number;
  /** What `estimate` is the error of: a norm, or an output. */
  readonly estimateOf: string;
  readonly errors?: Readonly<Record<string, number>>;
  readonly outputs: Readonly<Record<string, number>>;
  readonly status: Assessed['status'];
  /** Since the run began. */
  readonly seconds: number;
}

export function recordOf({ iteration, mesh, solution, estimate, status }: Assessed, seconds: number): IterationRecord {
  return {
    iteration,
    vertices: mesh.vertexCount,
    cells: mesh.cellCount,
    unknowns: solution.unknowns,
    estimate: estimate.total,
    estimateOf: estimate.of,
    ...(solution.errors ? { errors: solution.errors } : {}),
    outputs: solution.outputs,
    status,
    seconds: Math.round(seconds * 1000) / 1000,
  };
}

/** One flat row for each record; nested keys are joined with a dot. */
export const historyRows = (records: readonly IterationRecord[]): Record<string, number>[] =>
  records.map(({ errors = {}, outputs, estimateOf, status, seconds, ...counts }) => ({
    ...counts,
    ...Object.fromEntries(Object.entries(errors).map(([norm, value]) => [`errors.${norm}`, value])),
    ...Object.fromEntries(Object.entries(outputs).map(([name, value]) => [`outputs.${name}`, value])),
    seconds,
  }));
