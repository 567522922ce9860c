import type { IterationRecord } from '../io/history.js';
import type { Progress } from '../numerics/progress.js';
import type { Goal } from '../operators/snapshot.js';
import type { PartIteration } from '../streams/executor.js';
import { forTerminal, say } from './messages.js';

/** Shows a run on standard error. */
export interface Display {
  iteration(record: IterationRecord, goal: Goal): void;
  inner(progress: Progress): void;
  part(iteration: PartIteration): void;
  note(text: string): void;
  stop(): void;
}

const HEADLINE_OUTPUTS = ['lift', 'maxMach', 'max', 'energy'];

function summary({ iteration, vertices, estimate, estimateOf, errors, outputs, seconds }: IterationRecord): string {
  const error = errors?.[estimateOf];
  return [
    `iteration ${iteration}: ${vertices} vertices`,
    `estimated ${estimateOf} error ${estimate.toExponential(2)}`,
    ...(error === undefined ? [] : [`true ${error.toExponential(2)}`]),
    ...HEADLINE_OUTPUTS.filter((name) => name in outputs).map(
      (name) => `${name} ${Number(outputs[name].toPrecision(6))}`,
    ),
    `${seconds.toFixed(1)} s`,
  ].join(', ');
}

const partSummary = ({ part, iteration, vertices, estimate }: PartIteration): string =>
  `part ${part}, step ${iteration}: ${vertices} vertices, estimated error ${estimate.toExponential(2)}`;

/** The share of the way to the nearest part of the goal; errors and counts change by factors. */
function shareDone(first: IterationRecord, now: IterationRecord, { error, vertices, iterations }: Goal): number {
  const logShare = (from: number, at: number, to = NaN): number => Math.log(at / from) / Math.log(to / from);
  const shares = [
    logShare(first.estimate, now.estimate, error),
    0.8 * logShare(first.vertices, now.vertices, vertices),
    now.iteration / (iterations ?? NaN),
  ];
  return Math.min(1, Math.max(0, ...shares.filter(Number.isFinite)));
}

async function barDisplay(): Promise<Display> {
  const { SingleBar } = await import('cli-progress');
  const bar = new SingleBar({ format: '[{bar}] {doing}', barsize: 24, clearOnComplete: true, linewrap: true, fps: 30 });
  let first: IterationRecord | undefined;
  let share = 0;
  const above = (line: string): void => {
    bar.stop();
    say(line);
    bar.start(1, share, { doing: '' });
  };
  bar.start(1, 0, { doing: 'starting' });
  return {
    iteration(record, goal) {
      first ??= record;
      share = shareDone(first, record, goal);
      above(summary(record));
    },
    inner: ({ method, step, residual }) =>
      bar.update(share, { doing: forTerminal(`${method} ${step}: ${residual.toExponential(1)}`) }),
    part: (iteration) => bar.update(share, { doing: partSummary(iteration) }),
    note: (text) => above(`note: ${text}`),
    stop: () => bar.stop(),
  };
}

const lineDisplay: Display = {
  iteration: (record) => say(summary(record)),
  inner: () => undefined,
  part: (iteration) => say(`  ${partSummary(iteration)}`),
  note: (text) => say(`note: ${text}`),
  stop: () => undefined,
};

/** A bar under the lines on a terminal; plain lines otherwise. */
export const openDisplay = async (): Promise<Display> => (process.stderr.isTTY ? barDisplay() : lineDisplay);
