import type { Sliced } from '../sliced.js';

const SLICE_MILLISECONDS = 12;

/** Unlike a timer, a message waits no 4 ms, and still lets input and painting go first. */
function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Does the work in short slices, between which the page answers. Gives nothing if it ceases to be wanted. */
export async function inBackground<A>(work: Sliced<A>, isWanted: () => boolean): Promise<A | undefined> {
  while (isWanted()) {
    const until = performance.now() + SLICE_MILLISECONDS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < until);
    await nextTurn();
  }
  return undefined;
}
