import { Failure, type FailureKind } from '../failure.js';
import type { Factor, LinearSolver } from './solver.js';

/** Runs `work` once, when its value is first needed. */
export function lazily<A>(work: () => A): () => A {
  let value: A | undefined;
  return () => (value ??= work());
}

/** `first()`, or `second()` if that fails in one of the given ways. */
export function orElse<A>(kinds: readonly FailureKind[], first: () => A, second: () => A): A {
  try {
    return first();
  } catch (error) {
    if (!(error instanceof Failure && kinds.includes(error.kind))) throw error;
    return second();
  }
}

/** Solves with `cheap` until that fails to converge, and from then on with what `sure` makes. */
export function firstThatConverges(cheap: Factor['solve'], sure: () => Factor['solve']): Factor['solve'] {
  let current = cheap;
  return (rightSide, guess) =>
    orElse(
      current === cheap ? ['not-converged'] : [],
      () => current(rightSide, guess),
      () => (current = sure())(rightSide, guess),
    );
}

/** `first`, and `second` for each matrix on which that fails to converge. */
export function withFallback(first: LinearSolver, second: LinearSolver): LinearSolver {
  return {
    analyze(shape) {
      const [cheap, sure] = [first.analyze(shape), lazily(() => second.analyze(shape))];
      return {
        factor(values) {
          const kept = values.slice();
          const [tried, spare] = [cheap.factor(kept), lazily(() => sure().factor(kept))];
          const method = (name: keyof Factor): Factor['solve'] =>
            firstThatConverges(
              (rightSide, guess) => tried[name](rightSide, guess),
              () => (rightSide, guess) => spare()[name](rightSide, guess),
            );
          return { solve: method('solve'), solveTransposed: method('solveTransposed') };
        },
      };
    },
  };
}
