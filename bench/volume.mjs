// The remesher of tetrahedra, as whole processes with their files, and an adapted solve in a cube.
import { compare, isSelected, report } from './harness.mjs';
import { solved } from './support/cases.mjs';
import { PLANE_METRICS, scaledBy } from './support/plane-metrics.mjs';
import { bamgOn, mmgOn, remeshPasses, runRxfem, weighRxfem } from './support/remesh-passes.mjs';
import { SPACE_METRICS, uniformly } from './support/space-metrics.mjs';

// Debian has no Mmg, so BAMG's time on a plane case is the yardstick.
const peer = bamgOn(scaledBy(0.1, PLANE_METRICS.linear));

for (const [name, unitEdges, meanQuality, worstQuality, atMost] of [
  ['cube-linear', 0.96, 0.87, 0.5, 2],
  ['cube-polar-1', 0.88, 0.7, 0.1, 5],
  ['cube-polar-2', 0.95, 0.83, 0.43, 3.5],
]) {
  const options = { dimension: 3, passes: 10 };
  const run = () => remeshPasses(runRxfem, SPACE_METRICS[name], options);
  const second = mmgOn(SPACE_METRICS[name], options);
  const { ours } = await compare(`remesh ${name}`, { ours: run, peer, second, rounds: 1, atMost });
  if (!ours) continue;
  report('share of unit edges', ours.unitEdges, { atLeast: unitEdges });
  report('mean quality', ours.meanQuality, { atLeast: meanQuality });
  report('worst quality', ours.worstQuality, { atLeast: worstQuality });
}

const filled = (size) =>
  compare(`fill a cube at size ${size}`, {
    ours: () => remeshPasses(weighRxfem, uniformly(size), { dimension: 3, passes: 1 }),
    rounds: 1,
  });
const [{ ours: tenth }, { ours: million }] = [await filled(0.0455), await filled(0.021)];
if (million) report('peak megabytes', million.megabytes, { atMost: 1500 });
if (million && tenth)
  report('time a cell ÷ that of a tenth', million.seconds / million.cells / (tenth.seconds / tenth.cells), {
    atMost: 1.5,
  });

const LAYER = 'a reaction layer in a cube';
if (isSelected(LAYER)) {
  console.log(LAYER);
  const exact = 'exp(-100*z) * cos(x + y)';
  const layer = (cells) => ({
    // prettier-ignore
    domain: { box: [[0, 0, 0], [1, 1, 1]], cells },
    problem: { kind: 'elliptic', reaction: 9998, boundary: [{ on: 'all', value: exact }], exact },
  });
  const measure = async (name, cells, adapt) => {
    const { mesh, solution } = await solved(layer(cells), adapt);
    report(`L2 error of ${name} with ${mesh.vertexCount} vertices`, solution.errors.L2);
    return { vertices: mesh.vertexCount, error: solution.errors.L2 };
  };
  const small = await measure('an adapted mesh', 6, { norm: 'L2', vertices: 1250 });
  const large = await measure('an adapted mesh', 6, { norm: 'L2', vertices: 10000 });
  const regular = await measure('a regular grid', 21);
  const rate = Math.log(small.error / large.error) / Math.log(large.vertices / small.vertices);
  report('power of the vertex count by which it falls', rate, { atLeast: 0.667 });
  report("the regular grid's ÷ the adapted mesh's", regular.error / large.error, { atLeast: 10 });
}
