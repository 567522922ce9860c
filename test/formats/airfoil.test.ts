import { expect, it } from 'vitest';
import { readAirfoil, unwrap } from 'rxfem';
import { bytesOf, LENS, rowsOf } from './samples.js';

const read = (text) => unwrap(readAirfoil(bytesOf(text), { name: 'lens.dat' }));
const [upper, lower] = [LENS.slice(0, 6).reverse(), LENS.slice(5)];
const commas = (text) => text.replaceAll('.', ',');

it.each(
  Object.entries({
    "in Selig's order": `Lens 12\n${rowsOf(LENS)}`,
    'without a title': rowsOf(LENS),
    reversed: `Lens\n${rowsOf(LENS.toReversed())}`,
    "in Lednicer's order": `Lens\n6. 6.\n\n${rowsOf(upper)}\n${rowsOf(lower)}`,
    "in Lednicer's order, lower surface first, with headings": `Lower\n${rowsOf(lower)}Upper\n${rowsOf(upper)}`,
    'with both surfaces from the trailing edge': rowsOf([...upper.toReversed(), ...lower.toReversed()]),
    'as a loop from the leading edge': rowsOf([...upper, ...lower.toReversed()]),
    'with a repeated point': rowsOf(LENS.toSpliced(3, 0, LENS[3])),
    'closed across its blunt edge': rowsOf([...LENS, LENS[0]]),
    'with a count, plot bounds, comments and a remark': `# Lens\n11\n-2 3 -2 3\n${rowsOf(LENS)}\nMeasured in 1987\n`,
    'as CSV': `\ufeffx,y\r\n${rowsOf(LENS, ',').replaceAll('\n', '\r\n')},\r\n`,
    'as CSV with blanks': rowsOf(LENS, ', '),
    'as CSV with y first and an index': `,y,x\n${rowsOf(
      LENS.map(([x, y], i) => [i, y, x]),
      ',',
    )}`,
    'with semicolons and decimal commas': `sep=;\nx;y\n${commas(rowsOf(LENS, ';'))}`,
    'with tabs and decimal commas': commas(rowsOf(LENS, '\t')),
    'with quoted decimal commas': rowsOf(
      LENS.map((point) => point.map((value) => `"${commas(String(value))}"`)),
      ',',
    ),
    'with D exponents': rowsOf(LENS.map((point) => point.map((value) => value.toExponential().replace('e', 'D')))),
    'as CSV with a column of remarks': `x,remark,y\n${rowsOf(
      LENS.map(([x, y], i) => [x, ['', '"no. 1, #2"', 'a b'][i % 3], y]),
      ',',
    )}`,
    'with wide digits and no-break spaces': rowsOf(LENS, '\u00a0').replaceAll('1', '１').replaceAll('-', '−'),
    'with a column of zeros': rowsOf(LENS.map((point) => [...point, 0])),
    'with its surfaces side by side': rowsOf(upper.map((point, i) => [...point, lower[i][1]])),
    'followed by its camber line': `Name,Lens\nChord(mm),1\nX(mm),Y(mm)\n${rowsOf(LENS, ',')},\nCamber line,\n0,0\n1,0\n`,
  }),
)('reads the same airfoil %s', (_, text) => {
  expect(read(text).points).toEqual(LENS);
});

it('keeps the title and the units, and does not take a first point for counts', () => {
  const large = LENS.map(([x, y]) => [1000 * x, 1000 * y]);
  expect(read(` NACA 64(2)-415\n${rowsOf(large)}`)).toEqual({ name: 'NACA 64(2)-415', points: large, notes: [] });
});

it('ends a sharp edge on its first point', () => {
  const sharp = [[1, 0], ...LENS.slice(1, -1), [1, 0]];
  expect(read(rowsOf(sharp.toReversed())).points).toEqual(sharp);
});

it.each([
  ['a missing value', `Lens\n1.0 ......\n${rowsOf(LENS)}`, /^lens.dat, line 2: expected x and y/],
  ['a typing error', rowsOf(LENS).replace('0.08', '0.O8'), /line 3: expected x and y, but found "0.5 0.O8"/],
  ...['NaN', 'n/a', '#DIV/0!', '', 'about 1'].map((cell) => [
    `"${cell}" for the first x`,
    `x,y\n${cell},0.002\n${rowsOf(LENS.slice(1), ',')}`,
    /line 2: expected x and y/,
  ]),
  ['a stray last point', rowsOf([...LENS, [100, 0]]), /to 100 \(line 12\)/],
  ['a table cut short', rowsOf(LENS.slice(0, 9)), /line 9: the table begins or ends at x = 0.5/],
  ['a line cut short', `${rowsOf(LENS.slice(0, 10))}1`, /line 11: expected x and y/],
  ['one surface', rowsOf(upper), /needs both surfaces/],
  ['surfaces that cross', rowsOf(LENS.with(2, [0.5, -0.08])), /from line \d+ to \d+ crosses/],
  ['a third column that varies', rowsOf(LENS.map(([x, y]) => [x, y, x * y])), /cannot tell x and y/],
  ['a plate', '1 0\n0.5 0\n0 0\n0.5 0\n1 0\n', /no thickness/],
  ['prose', 'hello\n', /no lines of two numbers/],
])('refuses %s', (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});
