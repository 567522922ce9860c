import type jsep from 'jsep';
import { invalidInput, limitExceeded } from '../failure.js';
import { nearest } from '../nearest.js';
import { apply, constant, constantValue, nodesOf, variable, variablesOf, type Formula } from './formula.js';
import { errorAt, parseSyntax } from './syntax.js';
import { BINARY_OPERATORS, CONSTANTS, FUNCTIONS, UNARY_OPERATORS } from './vocabulary.js';

/** Named formulas, as plain data. */
export type Definitions = Readonly<Record<string, Formula>>;

/** The names that a formula may use. */
interface FormulaScope {
  /** Default: x, y and z. */
  readonly variables?: readonly string[];
  readonly definitions?: Definitions;
}

/** Counts each definition once, however often it is used. */
export const MAX_OPERATIONS = 50_000;

type Node = jsep.Expression;

const is = <T extends jsep.ExpressionType>(node: Node, type: T): node is Extract<jsep.CoreExpression, { type: T }> =>
  node.type === type;

const isOrdering = (node: Node): boolean => is(node, 'BinaryExpression') && /^[<>]/.test(node.operator);

const suggestion = (name: string, known: Iterable<string>): string | undefined => {
  const match = nearest(name, known);
  return match && `did you mean ${match}?`;
};

/** Turns a syntax tree into a formula, resolving its names. */
class Translator {
  private readonly resolved = new Map<string, Formula>();

  constructor(
    private readonly text: string,
    private readonly variables: readonly string[],
    private readonly definitions: Definitions,
  ) {}

  private fail(node: Node, reason: string): never {
    while (node.start === undefined && is(node, 'BinaryExpression')) node = node.left;
    throw errorAt(this.text, typeof node.start === 'number' ? node.start : 0, reason);
  }

  translate(node: Node): Formula {
    if (is(node, 'BinaryExpression')) return this.chain(node);
    if (is(node, 'Literal') && typeof node.value === 'number') return constant(node.value);
    if (is(node, 'Identifier')) return this.name(node);
    if (is(node, 'CallExpression')) return this.call(node);
    if (is(node, 'UnaryExpression') && Object.hasOwn(UNARY_OPERATORS, node.operator))
      return UNARY_OPERATORS[node.operator](this.translate(node.argument));
    return this.fail(node, 'expected a number, a name or a function such as sin(x)');
  }

  /** A long sum leans to the left, so that side is walked in a loop. */
  private chain(last: jsep.BinaryExpression): Formula {
    const links: jsep.BinaryExpression[] = [];
    let first: Node = last;
    for (; is(first, 'BinaryExpression'); first = first.left) {
      if (isOrdering(first) && isOrdering(first.left) && !first.left.bracketed)
        this.fail(first, 'comparisons do not chain; write a < x && x < b');
      links.push(first);
    }
    return links.reduceRight(
      (left, { operator, right }) => BINARY_OPERATORS[operator](left, this.translate(right)),
      this.translate(first),
    );
  }

  private name(node: jsep.Identifier): Formula {
    const formula = this.resolved.get(node.name) ?? this.resolve(node);
    this.resolved.set(node.name, formula);
    return formula;
  }

  private resolve(node: jsep.Identifier): Formula {
    const { name } = node;
    const { variables, definitions } = this;
    if (Object.hasOwn(definitions, name)) {
      if (variables.includes(name)) this.fail(node, `${name} is a variable here; give its definition another name`);
      const foreign = [...variablesOf(definitions[name])].find((used) => !variables.includes(used));
      if (foreign)
        this.fail(node, `${name} depends on ${foreign}, which ${this.absence(foreign) ?? 'has no value here'}`);
      return definitions[name];
    }
    if (variables.includes(name)) return variable(name);
    const value = CONSTANTS.get(name);
    if (value !== undefined) return constant(value);
    if (FUNCTIONS.has(name)) this.fail(node, `${name} is a function; write ${name}(…)`);
    const absence = this.absence(name);
    if (absence) this.fail(node, `${name} ${absence}`);
    const known = [...Object.keys(definitions), ...variables, 'pi'];
    return this.fail(
      node,
      `unknown name ${name}; ${suggestion(name, known) ?? `known are ${known.slice(-20).join(', ')}`}`,
    );
  }

  /** What to say of z or uz where only their fellows of the plane are known. */
  private absence(name: string): string | undefined {
    if (name === 'uz' && this.variables.includes('uy')) return 'has no value on a plane mesh; use ux and uy';
    if (name !== 'z' || !this.variables.includes('y')) return undefined;
    return 'has no value on a plane mesh; use x and y. In an axisymmetric problem, x is along the axis and y is the radius';
  }

  private call(node: jsep.CallExpression): Formula {
    const { callee } = node;
    if (!is(callee, 'Identifier')) return this.fail(node, 'an operator such as * is missing before a bracket');
    const { name } = callee;
    const known = FUNCTIONS.get(name);
    if (!known) {
      if (this.variables.includes(name) || Object.hasOwn(this.definitions, name) || CONSTANTS.has(name))
        this.fail(node, `${name} is not a function; to multiply, write ${name} * (…)`);
      const names = [...FUNCTIONS.keys()];
      return this.fail(node, `unknown function ${name}; ${suggestion(name, names) ?? `known are ${names.join(', ')}`}`);
    }
    const { operation, arity } = known;
    const operands = node.arguments.map((argument) => this.translate(argument));
    if (arity === 'many' ? operands.length < 2 : operands.length !== arity) {
      const wanted = arity === 'many' ? '2 or more arguments' : arity === 1 ? '1 argument' : `${arity} arguments`;
      this.fail(node, `${name} takes ${wanted}, not ${operands.length}`);
    }
    return arity === 'many' ? operands.reduce((a, b) => apply(operation, a, b)) : apply(operation, ...operands);
  }
}

/** Parses a formula, or takes a number as one. Throws a `Failure` that names the column of a mistake. */
export function parseFormula(source: string | number, scope: FormulaScope = {}): Formula {
  const { variables = ['x', 'y', 'z'], definitions = {} } = scope;
  const formula =
    typeof source === 'number'
      ? constant(source)
      : new Translator(source, variables, definitions).translate(parseSyntax(source));
  const value = constantValue(formula) ?? 0;
  if (!Number.isFinite(value)) throw invalidInput(`"${`${source}`.slice(0, 60)}" is ${value}, not a finite number`);
  if (nodesOf([formula]).length > MAX_OPERATIONS)
    throw limitExceeded(`a formula may have ${MAX_OPERATIONS} operations at most, with the definitions that it uses`);
  return formula;
}
