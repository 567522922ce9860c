// Problems written as functions, which workers know by name.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { elliptic, residual } from 'rxfem';

export function plate(solver) {
  const problem = elliptic({ source: (x, y) => 1 + x * y, boundary: [{ on: 'all', value: 0 }], solver });
  return { problem, estimator: residual(problem) };
}

/** `plate`, but a worker's thread does something with the file that `MARK` names, before each solve but its first. */
function plateWith(action) {
  const { problem, estimator } = plate();
  let solves = 0;
  const solve = (mesh, context) => {
    if (!isMainThread && solves++ > 0) action(process.env.MARK);
    return problem.solve(mesh, context);
  };
  return { problem: { solve }, estimator };
}

function once(mark, action) {
  if (existsSync(mark)) return;
  writeFileSync(mark, '');
  action();
}

const pause = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

export const dyingOnce = () => plateWith((mark) => once(mark, () => process.exit(1)));
export const dying = () => plateWith(() => process.exit(1));
export const hangingOnce = () => plateWith((mark) => once(mark, () => pause(600_000)));
export const ticking = () =>
  plateWith((mark) => {
    for (;;) {
      appendFileSync(mark, '.');
      pause(20);
    }
  });
