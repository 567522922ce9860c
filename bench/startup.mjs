// What the command line and the library cost before they do any work.
import { pathToFileURL } from 'node:url';
import { benchPath, compare, report, timeProcess, timeRxfem } from './harness.mjs';

const timeScript = (script) => timeProcess(process.execPath, ['--input-type=module', '-e', script]);
const library = JSON.stringify(pathToFileURL(benchPath('../dist/index.js')).href);
const bareNode = { name: 'bare node', installed: true, run: () => timeProcess(process.execPath, ['-e', '0']) };

for (const [title, run, target] of [
  ['rxfem --version', () => timeRxfem(['--version']), { atMost: 0.1 }],
  ["import 'rxfem'", () => timeScript(`import ${library}`)],
]) {
  const { ours, peer } = await compare(title, { ours: run, peer: bareNode, rounds: 11 });
  if (peer) report('seconds more than bare node', ours.seconds - peer.seconds, target);
}
