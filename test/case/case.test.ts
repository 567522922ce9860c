import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { openCase, unwrap } from 'rxfem';
import { firstDifference } from '../../properties/stages.js';

const CASE = `# u = x + 2y
domain:
  box: [[0, 0], [1, 1]]
  cells: 3
define:
  slope: 2
problem:
  kind: elliptic
  conductivity: 1.5
  boundary:
    - { on: [left, bottom], value: x + slope*y }
    - { on: right, flux: 1.5 }
    - { on: top, flux: 3 }
`;

const open = async (source) => unwrap(await openCase(source, { name: 'a.yaml' }));
const run = async (source, options?) => lastValueFrom((await open(source)).run(options).pipe(toArray()));
const utf16 = (text) => new Uint8Array(Buffer.from(`\ufeff${text}`, 'utf16le'));

describe('reads a case', () => {
  it.each([
    ['as it is', CASE],
    ['with a byte-order mark and CRLF', new TextEncoder().encode(`\ufeff${CASE.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', utf16(CASE)],
    ['with quoted numbers and D exponents', CASE.replace('cells: 3', 'cells: "3"').replace('[1, 1]', '[1.0D+00, 1]')],
    ['with a size in place of cells', CASE.replace('cells: 3', 'size: 0.34')],
    [
      'as JSON indented with tabs',
      JSON.stringify(
        {
          domain: {
            box: [
              [0, 0],
              [1, 1],
            ],
            cells: 3,
          },
          problem: { kind: 'elliptic', boundary: [{ on: 'all', value: 'x + 2*y' }] },
        },
        null,
        '\t',
      ),
    ],
  ])('%s', async (_, source) => {
    const [only, ...more] = await run(source);
    expect(more).toEqual([]);
    expect(only.mesh.vertexCount).toBe(16);
    expect(only.solution.outputs.max).toBeCloseTo(3, 12);
  });
});

describe('names the line and the remedy for', () => {
  it.each([
    [
      'a misspelt key',
      'conductivity',
      'conductivty',
      /a\.yaml, line 9, problem\.conductivty: .*Did you mean "conductivity"/,
    ],
    ['a misspelt section', 'domain', 'domian', /line 2, .*Did you mean "domain"/],
    ['a misspelt domain', 'box', 'bx', /line 3, .*Did you mean "box"/],
    ['a misspelt tag', 'kind', 'knid', /line 8, .*Did you mean "kind"/],
    ['a misspelt kind', 'elliptic', 'eliptic', /line 8, .*Did you mean "elliptic"/],
    ['an empty kind', 'elliptic', '', /line 8, .*is empty; give elliptic, /],
    ['a misspelt key in a list', 'flux: 3', 'flx: 3', /line 13, .*Did you mean "flux"/],
    ['a missing key', 'on: top, ', '', /line 13, .*on: is missing/],
    ['NaN', 'cells: 3', 'cells: .nan', /line 4, .*whole number.*not NaN/],
    ['a decimal comma', 'cells: 3', 'size: 0,25', /line 4, .*decimal point/],
    ['a formula cut at its comma', 'flux: 3', 'flux: max(x, 3)', /line 13, .*put a formula in quotes/],
    ['a key given twice', 'cells: 3', 'cells: 3\n  cells: 4', /line 5: .*given twice/],
    ['a tab', '  cells', '\tcells', /line 4: .*indent with spaces/],
    ['a box inside out', '[1, 1]', '[-1, 1]', /line 2, domain: .*first corner/],
    ['a wrong definition', 'slope: 2', 'slope: 2 +', /line 6, define\.slope/],
    ['an unknown name', 'x + slope', 'x + slop', /line 11, problem\.boundary\.0\.value: .*slope/],
    [
      'a label that the mesh lacks',
      'on: top',
      'on: lid',
      /line 13, .*left \(1\), right \(2\), bottom \(3\), top \(4\)/,
    ],
    ['adaptation with no goal', 'define:', 'adapt: { norm: L2 }\ndefine:', /line 5, adapt: needs a goal/],
    ['a later version', 'define:', 'version: 2\ndefine:', /line 5, version: must be 1/],
    ['deep nesting', '[1, 1]', '['.repeat(1e5), /line 3: .*nested/],
  ])('%s', async (_, right, wrong, message) => {
    await expect(run(CASE.replace(right, wrong))).rejects.toThrow(message);
  });
});

it('refuses an empty file, and aliases that multiply', async () => {
  await expect(open('')).rejects.toThrow(/a\.yaml: is empty/);
  const levels = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
  await expect(open(['a0: &a0 [1]', ...levels].join('\n'))).rejects.toThrow(/alias/);
});

it('gives a result or a failure for any mutation', async () => {
  let seed = 1;
  const random = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const marks = [...':-[]{},&*!|>"\'#%\n \t09e.', ''];
  let refused = 0;
  for (let trial = 0; trial < 400; trial++) {
    const text = [...CASE];
    for (let edit = 0; edit <= random(3); edit++) text[random(text.length)] = marks[random(marks.length)];
    await run(text.join('')).catch((error) => (refused++, expect(error.name, text.join('')).toBe('Failure')));
  }
  expect(refused).toBeGreaterThan(200);
});

it('goes on from any iteration to the same bytes', async () => {
  const adaptive = `${CASE}  source: 10\nadapt:\n  vertices: 300\n`;
  const starts = [];
  const whole = await run(adaptive, { onIterationStart: (s) => starts.push(structuredClone(s)) });
  const resumed = await run(adaptive, { from: starts[2] });
  expect(firstDifference(resumed, whole.slice(2))).toBeUndefined();
});
