// The advancing front against Gmsh, as whole processes that write a Medit file.
import { readFileSync, writeFileSync } from 'node:fs';
import { readMesh, unwrap } from '../dist/index.js';
import { compare, isInstalled, report, scratch, timeProcess, timeRxfem } from './harness.mjs';

const SIZE = 0.004;
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Quality is 4√3·area ÷ the sum of the squared sides. */
function measure(path) {
  const { cells, cellCount, coordinates: p, spaceDimension: d } = unwrap(readMesh(readFileSync(path))).mesh;
  let [sum, worst] = [0, 1];
  for (let at = 0; at < cells.length; at += 3) {
    const [a, b, c] = cells.subarray(at, at + 3).map((vertex) => d * vertex);
    const [ux, uy, vx, vy] = [p[b] - p[a], p[b + 1] - p[a + 1], p[c] - p[a], p[c + 1] - p[a + 1]];
    const squares = ux ** 2 + uy ** 2 + vx ** 2 + vy ** 2 + (ux - vx) ** 2 + (uy - vy) ** 2;
    const quality = (2 * Math.sqrt(3) * Math.abs(ux * vy - uy * vx)) / squares;
    sum += quality;
    worst = Math.min(worst, quality);
  }
  return { cells: cellCount, quality: sum / cellCount, worst };
}

writeFileSync(scratch('square.json'), JSON.stringify({ polygon: CORNERS }));
writeFileSync(
  scratch('square.geo'),
  [
    ...CORNERS.map(([x, y], i) => `Point(${i + 1}) = {${x}, ${y}, 0, ${SIZE}};`),
    ...CORNERS.map((_, i) => `Line(${i + 1}) = {${i + 1}, ${((i + 1) % 4) + 1}};`),
    'Curve Loop(1) = {1, 2, 3, 4};\nPlane Surface(1) = {1};\n',
  ].join('\n'),
);

const out = scratch('square.mesh');
const { ours } = await compare(`generate: the unit square at size ${SIZE}`, {
  ours: () => ({ ...timeRxfem(['mesh', scratch('square.json'), '--size', `${SIZE}`, '-o', out]), ...measure(out) }),
  peer: {
    name: 'Gmsh',
    installed: isInstalled('gmsh'),
    run: () => ({ ...timeProcess('gmsh', ['-2', scratch('square.geo'), '-v', '1', '-o', out]), ...measure(out) }),
  },
  atMost: 0.25,
});
if (ours) report('mean quality', ours.quality, { atLeast: 0.99 });
