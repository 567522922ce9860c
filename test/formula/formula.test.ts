import fc from 'fast-check';
import jsep from 'jsep';
import { describe, expect, it } from 'vitest';
import { Failure } from '../../src/numerics/failure.js';
import { compileFormulas } from '../../src/numerics/formula/compile.js';
import { define } from '../../src/numerics/formula/define.js';
import { differentiate } from '../../src/numerics/formula/differentiate.js';
import { parseFormula } from '../../src/numerics/formula/parse.js';
import { FUNCTIONS } from '../../src/numerics/formula/vocabulary.js';
import { nearest } from '../../src/numerics/nearest.js';

function at(formula, x = 0, y = 0) {
  const out = new Float64Array(1);
  const parsed = typeof formula === 'string' ? parseFormula(formula) : formula;
  compileFormulas([parsed], ['x', 'y'])([Float64Array.of(x), Float64Array.of(y)], [out], 1);
  return out[0];
}

describe('formulas', () => {
  it.each([
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^x^2', 512],
    ['2^-x * 16', 2],
    ['12/-x/2', -2],
    ['2*x**2', 18],
    ['x - y - 1', -2],
    ['-(x == 3) * y', -4],
    ['x < y && y <= 4 && !(x > y) && x != y', 1],
    ['x >= y || 0', 0],
    ['hypot(x, y, 12)', 13],
    ['min(y, x, 5) + max(x, y)', 7],
    ['if(x > y, log(-1), 1.5e1)', 15],
    ['(x > y) * log(-x)', 0],
    ['mod(-x, y)', 1],
    ['y^1.5 + y^-2.5', 8 + 1 / 32],
    ['cos(pi) + ln(e)', 0],
    ['2 × x\u00a0− 1', 5],
  ])('%s at (3, 4) is %d', (text, value) => expect(at(text, 3, 4)).toBeCloseTo(value, 13));

  it('passes NaN through comparisons and choices', () => {
    for (const text of ['log(x) < 1', 'log(x) != 1', 'if(sqrt(x), 1, 2)']) expect(at(text, -1)).toBeNaN();
  });

  it.each([0, 1])('drops a term whose factor is zero, with b = %d', (b) => {
    expect(at(parseFormula('b*(b - 1) * x^(b - 2)', { definitions: define({ b }) }), 0)).toBe(0);
  });

  it('evaluates many formulas at many points, and after a copy', () => {
    const x = Float64Array.from({ length: 1000 }, (_, i) => i / 7);
    const f = parseFormula('x^(2/3)');
    const outputs = [0, 1, 2, 3].map(() => new Float64Array(1000));
    const formulas = structuredClone([f, differentiate(f, 'x'), parseFormula('x'), parseFormula(2)]);
    compileFormulas(formulas, ['x'])([x], outputs, 999);
    expect(outputs.map((values) => values[0])).toEqual([0, Infinity, 0, 2]);
    expect(outputs.map((values) => values[999])).toEqual([0, 0, 0, 0]);
    for (let i = 1; i < 999; i++) expect(outputs[1][i]).toBeCloseTo(2 / 3 / Math.cbrt(x[i]), 13);
  });

  it("leaves jsep's own grammar alone", () => expect(jsep('a + b ^ c').operator).toBe('^'));

  it.each([
    ['1 + sni(x)', /column 5 .*unknown function sni; did you mean sin\?/],
    ['2*X', /column 3 .*did you mean x\?/],
    ['2x', /column 2 .*write \*/],
    ['x y', /column 3 .*operator/],
    ['atan2(x y)', /column 9 .*operator/],
    ['x(1 + y)', /not a function/],
    ['(x + 1', /column 7 .*closing/],
    ['0,5', /decimals/],
    ['x = 1', /==/],
    ['x & 1', /no operator &/],
    ['0 < x < 1', /do not chain/],
    ['atan2(x)', /takes 2 arguments, not 1/],
    ['x.constructor', /expected a number/],
    ['constructor', /unknown name/],
    ['1/0', /not a finite number/],
    [' ', /empty/],
    ['('.repeat(5000) + 'x', /nested/],
    ['-'.repeat(5000) + 'x', /nested/],
    ['x?1:'.repeat(4900) + 'x', /if\(/],
    ['x+'.repeat(20000) + 'x', /characters/],
  ])('refuses mistake %#', (text, message) => expect(() => parseFormula(text)).toThrow(message));

  it('takes a sum of thousands of terms', () => {
    expect(at(differentiate(parseFormula('x+'.repeat(9000) + 'x'), 'x'))).toBe(9001);
  });

  it('gives a formula or a failure for any text', () => {
    const pieces = [...'xy12.e+-*/^()<>=!&|,?:;[]"\' ~%', 'sin(', 'if(', 'max(', 'pi', 'this', 'null', '__proto__'];
    const parses = (text) => {
      try {
        at(differentiate(parseFormula(text, { variables: ['x', 'y'] }), 'x'));
      } catch (error) {
        expect(error).toBeInstanceOf(Failure);
      }
    };
    fc.assert(fc.property(fc.string({ unit: fc.constantFrom(...pieces) }), parses), { seed: 1, numRuns: 5000 });
  });

  it('agrees with JavaScript on random formulas', () => {
    const operators = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom(['x', 0.3], ['y', -1.7], ['0', 0], ['1', 1], ['2.5', 2.5]),
        fc
          .tuple(tie('tree'), fc.constantFrom('+', '-', '*'), tie('tree'))
          .map(([a, sign, b]) => [`(${a[0]} ${sign} ${b[0]})`, operators[sign](a[1], b[1])]),
        fc.tuple(tie('tree'), fc.nat(5)).map(([a, n]) => [`-sin(${a[0]})^${n}`, -(Math.sin(a[1]) ** n)]),
      ),
    }));
    const agrees = ([text, value]) => Math.abs(at(text, 0.3, -1.7) - value) <= 1e-11 * (1 + Math.abs(value));
    fc.assert(fc.property(tree, agrees), { seed: 2, numRuns: 500 });
  });
});

describe('derivatives', () => {
  const calls = [...FUNCTIONS].map(([name, { arity }]) => {
    const first = name === 'acosh' ? '1 + x*y' : 'x*y';
    return `${name}(${[first, 'x^2/(3 + y)', 'x'].slice(0, arity === 'many' ? 2 : arity)})`;
  });
  it.each(calls)('of %s match finite differences, to second order', (text) => {
    const f = parseFormula(text);
    for (const g of [f, differentiate(f, 'y')]) {
      const difference = (at(g, 0.6 + 1e-6, 0.7) - at(g, 0.6 - 1e-6, 0.7)) / 2e-6;
      expect(at(differentiate(g, 'x'), 0.6, 0.7)).toBeCloseTo(difference, 7);
    }
  });

  it('of |p|³ exist at the origin', () => {
    expect(at(differentiate(differentiate(parseFormula('(x^2 + y^2)^1.5'), 'x'), 'x'))).toBe(0);
  });
});

describe('definitions', () => {
  it('build on one another', () => {
    const definitions = define({ a: '1/4', u: 'a * x', e: 2 });
    expect(at(parseFormula('u^e', { definitions }), 12)).toBe(9);
  });

  it('name the one at fault', () => {
    expect(() => define({ radius: 1, area: 'pi * radios^2' })).toThrow(/^area: column 6.*did you mean radius/);
    expect(() => define({ a: 'b', b: 1 })).toThrow(/^a: .*unknown name b/);
    expect(() => define({ x: 1 })).toThrow(/another name/);
    expect(() => parseFormula('s', { definitions: define({ s: 'ux^2' }) })).toThrow(/s depends on ux/);
    expect(() => parseFormula('t', { variables: ['t'], definitions: define({ t: 1 }) })).toThrow(/a variable here/);
  });

  it('cost their written size, not their expanded one', () => {
    const doubling = Array.from({ length: 200 }, (_, i) => [`a${i + 1}`, `a${i} + a${i}`]);
    const { a200 } = define({ a0: 'x', ...Object.fromEntries(doubling) });
    expect(at(differentiate(a200, 'x'))).toBe(2 ** 200);
  });

  it('are limited in size', () => {
    const long = Array.from({ length: 7 }, (_, i) => [`a${i + 1}`, `a${i}${'+x'.repeat(9000)}`]);
    expect(() => define({ a0: 'x', ...Object.fromEntries(long) })).toThrow(/operations at most/);
  });
});

it('finds the nearest word, if one is near', () => {
  expect(nearest('vertcies', ['error', 'vertices'])).toBe('vertices');
  expect(nearest('banana', ['error', 'vertices'])).toBeUndefined();
});
