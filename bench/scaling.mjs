// The costs from which docs/scaling.md builds its model. Seconds are the processor's, and megabytes a process's peak.
import { benchPath, isSelected, lastJson, report, scratch, timeProcess } from './harness.mjs';

function measure(title, ...args) {
  console.log(title);
  const { stdout } = timeProcess(process.execPath, [benchPath('support/stage-costs.mjs'), ...args.map(String)]);
  for (const [name, value] of Object.entries(lastJson(stdout))) report(name, value);
}

for (const [parts, each] of [
  [4, 10_000],
  [4, 100_000],
  [100, 10_000],
  [1000, 10_000],
]) {
  const size = `${parts} parts of ${each.toLocaleString('en')} vertices`;
  if (!isSelected(size)) continue;
  measure(`coarse stage and cut, ${size}`, 'cut', parts, parts * each, scratch('job'));
  measure(`one of ${size}`, 'part', scratch('job'));
}

for (const [parts, vertices] of [
  [4, 200_000],
  [32, 200_000],
  [4, 1_000_000],
]) {
  const title = `merge and last solve, ${vertices.toLocaleString('en')} vertices from ${parts} parts`;
  if (isSelected(title)) measure(title, 'rest', parts, vertices);
}

const sequential = 'the sequential loop, 1,000,000 vertices';
if (isSelected(sequential)) measure(sequential, 'sequential', 1_000_000);
