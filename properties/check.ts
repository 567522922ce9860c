import fc from 'fast-check';

export interface CheckOptions {
  /** Random inputs to try. Default 50. */
  readonly runs?: number;
  /** Default 1, so that a check gives the same verdict every time. */
  readonly seed?: number;
}

/** Tries a law on seeded random inputs, and rejects with the first counterexample. */
export async function checkLaw<Inputs>(
  law: fc.IRawProperty<Inputs>,
  { runs = 50, seed = 1 }: CheckOptions = {},
): Promise<void> {
  await fc.assert(law, { numRuns: runs, seed, endOnFailure: true, includeErrorInReport: true });
}

/** States a fact inside a law; the message says what was found instead. */
export function demand(fact: boolean, message: string): asserts fact {
  if (!fact) throw new Error(message);
}
