import { invalidInput } from '../failure.js';
import { constantValue, foldFormulas, type Formula } from './formula.js';
import { KERNELS, powerFromAbove, type Kernel, type Operation } from './kernels.js';

/** One distinct value of a program. `operands` are positions of earlier steps. */
type Step =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'input'; readonly input: number }
  | { readonly kind: 'kernel'; readonly kernel: Kernel; readonly operands: readonly number[] };

export interface Program {
  readonly steps: readonly Step[];
  /** The step that gives each formula. */
  readonly results: readonly number[];
}

const LARGEST_POWER_BY_PRODUCTS = 32;

class ProgramBuilder {
  readonly steps: Step[] = [];
  private readonly known = new Map<string, number>();
  private readonly powers = new Map<string, number>();

  add(key: string, step: Step): number {
    const position = this.known.get(key) ?? this.steps.push(step) - 1;
    this.known.set(key, position);
    return position;
  }

  number(value: number): number {
    return this.add(Object.is(value, -0) ? '-0' : `${value}`, { kind: 'number', value });
  }

  operation(operation: Operation, ...operands: number[]): number {
    return this.add(`${operation} ${operands}`, { kind: 'kernel', kernel: KERNELS[operation], operands });
  }

  /** A general power costs as much as fifty products, so constant exponents avoid it where they can. */
  power(base: number, exponent: number): number {
    if (exponent === 1) return base;
    if (exponent === 0.5) return this.operation('sqrt', base);
    if (exponent !== 0 && Number.isInteger(2 * exponent) && Math.abs(exponent) <= LARGEST_POWER_BY_PRODUCTS) {
      if (exponent < 0) return this.operation('divide', this.number(1), this.power(base, -exponent));
      const part = Number.isInteger(exponent) ? Math.floor(exponent / 2) : 0.5;
      return this.operation('multiply', this.power(base, part), this.power(base, exponent - part));
    }
    const key = `${base}^${exponent}`;
    const operands = [base, this.number(exponent)];
    const above = this.powers.get(key);
    const position = this.add(
      key,
      above === undefined
        ? { kind: 'kernel', kernel: KERNELS.pow, operands }
        : { kind: 'kernel', kernel: powerFromAbove, operands: [...operands, above] },
    );
    this.powers.set(`${base}^${exponent - 1}`, position);
    return position;
  }
}

/** The formulas as one list of steps, in which equal subformulas appear once. */
export function programOf(formulas: readonly Formula[], variables: readonly string[]): Program {
  const builder = new ProgramBuilder();
  const results = foldFormulas<number>(formulas, (node, operands) => {
    if (node.kind === 'number') return builder.number(node.value);
    if (node.kind === 'variable') {
      const input = variables.indexOf(node.name);
      if (input < 0) throw invalidInput(`a formula uses ${node.name}, but here there is only ${variables.join(', ')}`);
      return builder.add(`input ${input}`, { kind: 'input', input });
    }
    const exponent = node.operation === 'pow' ? constantValue(node.operands[1]) : undefined;
    return exponent === undefined
      ? builder.operation(node.operation, ...operands)
      : builder.power(operands[0], exponent);
  });
  return { steps: builder.steps, results };
}
