import { either as E } from 'fp-ts';

/** Why a computation gave no answer: wrong input, a request above a stated limit, or an iteration that stalled. */
export type FailureKind = 'invalid-input' | 'limit-exceeded' | 'not-converged';

/** Where the cause lies, as far as it is known. */
export interface Place {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** The path of an option or case-file key, such as `problem.boundary.0.on`. */
  readonly key?: string;
}

/** An expected failure. Functions return it in a `Result`; operators put it on the error channel. */
export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(
    readonly kind: FailureKind,
    /** The cause and the remedy, without the place. */
    readonly reason: string,
    readonly place: Place = {},
  ) {
    super([describe(place), reason].filter(Boolean).join(': '));
  }
}

function describe({ file, line, key }: Place): string {
  return [file, line === undefined ? undefined : `line ${line}`, key].filter(Boolean).join(', ');
}

/** A value, or the reason why there is none: an fp-ts `Either`. */
export type Result<A> = E.Either<Failure, A>;

export const invalidInput = (reason: string, place?: Place): Failure => new Failure('invalid-input', reason, place);
export const limitExceeded = (reason: string, place?: Place): Failure => new Failure('limit-exceeded', reason, place);
export const notConverged = (reason: string): Failure => new Failure('not-converged', reason);

/** Runs code that throws `Failure`s and returns them as values. Anything else is a fault, and stays thrown. */
export function attempt<A>(work: () => A): Result<A> {
  try {
    return E.right(work());
  } catch (error) {
    if (error instanceof Failure) return E.left(error);
    throw error;
  }
}

/** The value of a result; throws its failure. */
export function unwrap<A>(result: Result<A>): A {
  if (E.isLeft(result)) throw result.left;
  return result.right;
}

/** Runs `work`, and completes the place of a failure that it throws. Keys nest: `problem` + `source`. */
export function within<A>(outer: Place, work: () => A): A {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const key = [outer.key, error.place.key].filter(Boolean).join('.');
    throw new Failure(error.kind, error.reason, { ...outer, ...error.place, ...(key ? { key } : {}) });
  }
}
