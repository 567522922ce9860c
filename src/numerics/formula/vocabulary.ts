import { apply, constant, type Formula } from './formula.js';
import type { Operation } from './kernels.js';

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['e', Math.E],
]);

const not = (a: Formula): Formula => apply('equal', a, constant(0));
const truth = (a: Formula): Formula => not(not(a));

export const UNARY_OPERATORS: Readonly<Record<string, (a: Formula) => Formula>> = {
  '+': (a) => a,
  '-': (a) => apply('negate', a),
  '!': not,
};

export const BINARY_OPERATORS: Readonly<Record<string, (a: Formula, b: Formula) => Formula>> = {
  '+': (a, b) => apply('add', a, b),
  '-': (a, b) => apply('subtract', a, b),
  '*': (a, b) => apply('multiply', a, b),
  '/': (a, b) => apply('divide', a, b),
  '%': (a, b) => apply('mod', a, b),
  '^': (a, b) => apply('pow', a, b),
  '<': (a, b) => apply('less', a, b),
  '>': (a, b) => apply('less', b, a),
  '<=': (a, b) => apply('atMost', a, b),
  '>=': (a, b) => apply('atMost', b, a),
  '==': (a, b) => apply('equal', a, b),
  '!=': (a, b) => not(apply('equal', a, b)),
  '&&': (a, b) => truth(apply('if', a, b, constant(0))),
  '||': (a, b) => truth(apply('if', a, constant(1), b)),
};

interface FormulaFunction {
  readonly operation: Operation;
  /** `many`: two or more, combined from the left. */
  readonly arity: number | 'many';
}

const withArity = (arity: number | 'many', ...operations: Operation[]): [string, FormulaFunction][] =>
  operations.map((operation) => [operation, { operation, arity }]);

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map([
  ...withArity(1, 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'),
  ...withArity(1, 'sqrt', 'cbrt', 'exp', 'log', 'log10', 'log2', 'abs', 'sign', 'floor', 'ceil', 'round'),
  ...withArity(2, 'atan2', 'pow', 'mod'),
  ...withArity(3, 'if'),
  ...withArity('many', 'hypot', 'min', 'max'),
  ['ln', { operation: 'log', arity: 1 }],
]);
