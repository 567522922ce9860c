import { KERNELS, type Kernel, type Operation } from './kernels.js';

/** A parsed formula, as plain data. Subformulas may be shared, so walk it with `nodesOf`, not by recursion. */
export type Formula =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'operation'; readonly operation: Operation; readonly operands: readonly Formula[] };

export const constant = (value: number): Formula => ({ kind: 'number', value });
export const variable = (name: string): Formula => ({ kind: 'variable', name });

/** The value of a formula that has no variables; otherwise undefined. */
export const constantValue = (formula: Formula): number | undefined =>
  formula.kind === 'number' ? formula.value : undefined;

/** An operation on formulas, with constants folded and neutral operands dropped. */
export function apply(operation: Operation, ...operands: Formula[]): Formula {
  return simplified(operation, operands) ?? folded(operation, operands) ?? { kind: 'operation', operation, operands };
}

function folded(operation: Operation, operands: readonly Formula[]): Formula | undefined {
  const values = operands.map(constantValue).filter((value) => value !== undefined);
  if (values.length < operands.length) return undefined;
  const [a, b = a, c = a] = values.map((value) => Float64Array.of(value));
  const kernel: Kernel = KERNELS[operation];
  kernel(a, 1, a, b, c);
  return constant(a[0]);
}

const isComparison = (formula: Formula): boolean =>
  formula.kind === 'operation' && ['less', 'atMost', 'equal'].includes(formula.operation);

function simplified(operation: Operation, [a, b = a, c]: readonly Formula[]): Formula | undefined {
  const [left, right] = [constantValue(a), constantValue(b)];
  switch (operation) {
    case 'add':
      return left === 0 ? b : right === 0 ? a : undefined;
    case 'subtract':
      return right === 0 ? a : left === 0 && right === undefined ? apply('negate', b) : undefined;
    case 'negate':
      return a.kind === 'operation' && a.operation === 'negate' ? a.operands[0] : undefined;
    case 'multiply':
    case 'gate':
      // A factor 0 removes its term: b*(b - 1) * x^(b - 2) is 0 at x = 0 when b is 0 or 1.
      if (left === 0 || right === 0) return constant(0);
      if (left === 1 || right === 1) return left === 1 ? b : a;
      return operation === 'multiply' && (isComparison(a) || isComparison(b)) ? apply('gate', a, b) : undefined;
    case 'divide':
      return right === 1 || (left === 0 && right === undefined) ? a : undefined;
    case 'pow':
      return right === 0 ? constant(1) : right === 1 ? a : undefined;
    case 'if':
      if (left === undefined) return right !== undefined && right === constantValue(c) ? b : undefined;
      return Number.isNaN(left) ? a : left === 0 ? c : b;
    default:
      return undefined;
  }
}

/** Each distinct node of the formulas once, operands before their users. */
export function nodesOf(formulas: readonly Formula[]): Formula[] {
  const listed = new Set<Formula>();
  const pending = [...formulas].reverse();
  while (pending.length > 0) {
    const node = pending[pending.length - 1];
    const missing = node.kind === 'operation' ? node.operands.find((operand) => !listed.has(operand)) : undefined;
    if (missing) pending.push(missing);
    else {
      listed.add(node);
      pending.pop();
    }
  }
  return [...listed];
}

/** Computes a value for each formula from those of its operands, once for each distinct node. */
export function foldFormulas<V>(formulas: readonly Formula[], visit: (node: Formula, operands: V[]) => V): V[] {
  const nodes = nodesOf(formulas);
  const positions = new Map(nodes.map((node, position) => [node, position]));
  const values: V[] = [];
  const valueOf = (node: Formula): V => values[positions.get(node) ?? -1];
  for (const node of nodes) values.push(visit(node, node.kind === 'operation' ? node.operands.map(valueOf) : []));
  return formulas.map(valueOf);
}

/** The names of the variables that a formula depends on. */
export function variablesOf(formula: Formula): Set<string> {
  return new Set(nodesOf([formula]).flatMap((node) => (node.kind === 'variable' ? [node.name] : [])));
}
