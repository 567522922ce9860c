// The plane remesher against BAMG and Mmg: six passes from a 10 × 10 grid, as whole processes with their files.
import { generate, outline, unwrap } from '../dist/index.js';
import { compare, report } from './harness.mjs';
import { PLANE_METRICS, scaledBy } from './support/plane-metrics.mjs';
import { bamgOn, mmgOn, remeshPasses, runRxfem, weighRxfem } from './support/remesh-passes.mjs';

const circle = (center, radius) => ({ circle: { center, radius } });

// prettier-ignore
const DOMAINS = {
  cable: {
    boundary: circle([0.5, 0.5], 0.5),
    regions: [{ loop: circle([0.35, 0.45], 0.2) }],
    holes: [circle([0.75, 0.6], 0.1)],
  },
  blob: {
    boundary: { spline: [[0, 0.2], [0.5, 0.15], [1, 0], [0.8, 0.5], [0.9, 1], [0.4, 0.8], [0.1, 0.9]], closed: true },
    regions: [{ loop: { polygon: [[0.3, 0.3], [0.6, 0.35], [0.45, 0.65]] } }],
  },
};

function row(name, scale, { alone = false, domain, ...options } = {}) {
  const start = domain && unwrap(generate(unwrap(outline(DOMAINS[domain])), { size: 0.05, maxTurn: 8 }));
  const frameAt = scaledBy(scale, PLANE_METRICS[name]);
  const ours = () => remeshPasses(alone ? weighRxfem : runRxfem, frameAt, { start });
  const title = `remesh ${name} at ${scale}${domain ? ` on the ${domain}` : ''}`;
  const peers = alone ? {} : { peer: bamgOn(frameAt, { start }), second: mmgOn(frameAt, { start }) };
  return compare(title, { ours, ...peers, ...options });
}

const results = {};
for (const name of ['uniform', 'linear', 'polar']) {
  const { ours } = await row(name, 0.1, { atMost: 0.5 });
  if (!ours) continue;
  results[name] = ours;
  const [unitEdges, meanQuality, worstQuality] = name === 'polar' ? [0.995, 0.955, 0.4] : [0.999, 0.975, 0.7];
  report('share of unit edges', ours.unitEdges, { atLeast: unitEdges });
  report('mean quality', ours.meanQuality, { atLeast: meanQuality });
  report('worst quality', ours.worstQuality, { atLeast: worstQuality });
  if (name === 'polar') report('longest edge', ours.longest, { atMost: 1.8 });
  else report('distance from the ideal count', Math.abs(ours.cells / ours.idealCells - 1), { atMost: 0.06 });
}

const { ours: million } = await row('linear', 0.033, { alone: true, rounds: 1 });
if (million) report('peak megabytes', million.megabytes, { atMost: 600 });
if (million && results.linear) {
  const ratio = million.seconds / million.cells / (results.linear.seconds / results.linear.cells);
  report('time a cell ÷ that at 0.1', ratio, { atMost: 1.3 });
}

for (const [name, domain] of [
  ...['corner', 'wave', 'swirl', 'bumps', 'cross'].map((name) => [name]),
  ['uniform', 'cable'],
  ['polar', 'cable'],
  ['swirl', 'blob'],
  ['cross', 'blob'],
]) {
  const { ours, peer, second } = await row(name, 0.2, { domain, rounds: 1 });
  for (const [code, theirs] of Object.entries({ BAMG: peer, Mmg: second })) {
    if (!theirs) continue;
    report(`mean quality − ${code}'s`, ours.meanQuality - theirs.meanQuality, { atLeast: 0 });
    report(`worst quality − ${code}'s`, ours.worstQuality - theirs.worstQuality, { atLeast: 0 });
  }
}
