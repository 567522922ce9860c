import { expect, it } from 'vitest';
import { typeErrors } from '../support/types.js';

const PREAMBLE = `import { map, of, pipe } from 'rxjs';
import { adapt, buildMetric, checkConvergence, estimate, elliptic, grade, remesh, residual, snapshot, solve, stage, type Mesh, type Metric } from 'rxfem';
declare const mesh: Mesh, isotropic: (mesh: Mesh) => Metric;
const problem = elliptic({});
const [solved, estimated, checked, start] = [solve(problem), estimate(residual(problem)), checkConvergence({}), of(snapshot(mesh))];`;

const RIGHT = [
  'start.pipe(solved, estimated, checked, buildMetric(), grade(1.5), remesh(), solved)',
  'start.pipe(solved, map((s) => ({ ...s, mine: 1 })), estimated).subscribe((s) => s.mine + s.estimate.total)',
  'start.pipe(adapt({ assess: pipe(solved, estimated, checked), improve: pipe(buildMetric(), grade(1.5), remesh()) })).subscribe((s) => s.estimate.total)',
  'adapt({ assess: pipe(solved, estimated, checked), improve: pipe(map((s) => ({ ...s, metric: isotropic(s.mesh) })), remesh()) })',
  'const improve = pipe(stage((s) => ({ metric: isotropic(s.mesh) })), remesh()); adapt({ assess: pipe(solved, checked), improve })',
  'pipe(buildMetric(), remesh())',
];

const WRONG = [
  'start.pipe(estimated)',
  'start.pipe(solved, checked, buildMetric())',
  'start.pipe(solved, estimated, checked, grade(1.5))',
  'start.pipe(solved, estimated, checked, remesh())',
  'start.pipe(solved, estimated, checked, buildMetric(), remesh(), estimated)',
  'adapt({ assess: pipe(estimated, solved, checked), improve: pipe(buildMetric(), remesh()) })',
  'adapt({ assess: pipe(solved, estimated), improve: pipe(buildMetric(), remesh()) })',
  'adapt({ assess: pipe(solved, estimated, checked), improve: pipe(grade(1.5), buildMetric(), remesh()) })',
  'adapt({ assess: pipe(solved, estimated, checked), improve: pipe(remesh(), buildMetric()) })',
  'adapt({ assess: pipe(solved, checked), improve: pipe(buildMetric(), remesh()) })',
  'mesh.coordinates[0] = 1',
];

it('compiles stages in a right order, and no others', () => {
  const program = [PREAMBLE, ...[...RIGHT, ...WRONG].map((line) => `${line};`)].join('\n');
  const refused = typeErrors({ program }).map(({ line }) => line);
  expect([...new Set(refused)]).toEqual(WRONG.map((line) => `${line};`));
});
