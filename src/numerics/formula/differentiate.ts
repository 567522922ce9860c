import { apply, constant, constantValue, foldFormulas, type Formula } from './formula.js';
import type { Operation } from './kernels.js';

const [ZERO, ONE, TWO] = [0, 1, 2].map(constant);
const plus = (a: Formula, b: Formula): Formula => apply('add', a, b);
const minus = (a: Formula, b: Formula): Formula => apply('subtract', a, b);
const over = (a: Formula, b: Formula): Formula => apply('divide', a, b);
const square = (a: Formula): Formula => apply('pow', a, TWO);
const inverseRoot = (a: Formula): Formula => over(ONE, apply('sqrt', a));
// Zero wins in the chain rule, so that (ux² + uy²)^1.5 has second derivatives at the origin.
const times = (a: Formula, b: Formula): Formula => apply('gate', a, b);

/** The derivative of `f`, an operation on `operands`, given theirs. */
type Rule = (operands: readonly Formula[], derivatives: readonly Formula[], f: Formula) => Formula;

const chain =
  (outer: (a: Formula, f: Formula) => Formula): Rule =>
  ([a], [da], f) =>
    times(outer(a, f), da);
const stepwise: Rule = () => ZERO;
const product: Rule = ([a, b], [da, db]) => plus(times(da, b), times(a, db));

const RULES: Record<Operation, Rule> = {
  add: (_, [da, db]) => plus(da, db),
  subtract: (_, [da, db]) => minus(da, db),
  negate: (_, [da]) => apply('negate', da),
  multiply: product,
  gate: product,
  divide: ([, b], [da, db], f) => over(minus(da, times(f, db)), b),
  pow: ([a, b], [da, db], f) =>
    plus(times(times(b, apply('pow', a, minus(b, ONE))), da), times(times(f, apply('log', a)), db)),
  mod: ([a, b], [da, db]) => minus(da, times(apply('floor', over(a, b)), db)),
  if: ([test], [, yes, no]) => apply('if', test, yes, no),
  min: ([a, b], [da, db]) => apply('if', apply('atMost', a, b), da, db),
  max: ([a, b], [da, db]) => apply('if', apply('atMost', b, a), da, db),
  atan2: ([a, b], [da, db]) => over(minus(times(b, da), times(a, db)), plus(square(a), square(b))),
  hypot: ([a, b], [da, db], f) => over(plus(times(a, da), times(b, db)), f),
  sqrt: chain((_, f) => over(constant(0.5), f)),
  cbrt: chain((_, f) => over(constant(1 / 3), square(f))),
  abs: chain((a) => apply('sign', a)),
  exp: chain((_, f) => f),
  log: chain((a) => over(ONE, a)),
  log10: chain((a) => over(constant(Math.LOG10E), a)),
  log2: chain((a) => over(constant(Math.LOG2E), a)),
  sin: chain((a) => apply('cos', a)),
  cos: chain((a) => apply('negate', apply('sin', a))),
  tan: chain((_, f) => plus(ONE, square(f))),
  asin: chain((a) => inverseRoot(minus(ONE, square(a)))),
  acos: chain((a) => apply('negate', inverseRoot(minus(ONE, square(a))))),
  atan: chain((a) => over(ONE, plus(ONE, square(a)))),
  sinh: chain((a) => apply('cosh', a)),
  cosh: chain((a) => apply('sinh', a)),
  tanh: chain((_, f) => minus(ONE, square(f))),
  asinh: chain((a) => inverseRoot(plus(square(a), ONE))),
  acosh: chain((a) => inverseRoot(minus(square(a), ONE))),
  atanh: chain((a) => over(ONE, minus(ONE, square(a)))),
  less: stepwise,
  atMost: stepwise,
  equal: stepwise,
  sign: stepwise,
  floor: stepwise,
  ceil: stepwise,
  round: stepwise,
};

/** The partial derivative of a formula. Steps, such as comparisons and `floor`, have the derivative 0. */
export function differentiate(formula: Formula, variable: string): Formula {
  return foldFormulas<Formula>([formula], (node, derivatives) => {
    if (node.kind === 'variable' && node.name === variable) return ONE;
    if (node.kind !== 'operation' || derivatives.every((derivative) => constantValue(derivative) === 0)) return ZERO;
    return RULES[node.operation](node.operands, derivatives, node);
  })[0];
}
