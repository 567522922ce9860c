/** Work that pauses every few milliseconds, so that a page can answer its user in between. */
export type Sliced<A> = Generator<void, A, void>;

export function finish<A>(work: Sliced<A>): A {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs `work` on consecutive ranges of `count` items, with a pause after each. */
export function* inSlices(count: number, slice: number, work: (from: number, to: number) => void): Sliced<void> {
  for (let from = 0; from < count; from += slice) yield work(from, Math.min(count, from + slice));
}
