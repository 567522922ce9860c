import jsep from 'jsep';
import { invalidInput, limitExceeded, type Failure } from '../failure.js';
import { BINARY_OPERATORS } from './vocabulary.js';

// jsep exports its parser class, but its typings leave it out.
declare module 'jsep' {
  class Jsep {
    constructor(text: string);
    readonly expr: string;
    readonly char: string;
    index: number;
    gobbleSpaces(): void;
    gobbleExpression(): CoreExpression | false;
    gobbleBinaryOp(): string | false;
    gobbleToken(): CoreExpression | false;
    gobbleGroup(): CoreExpression | false;
    gobbleArguments(closing: number): CoreExpression[];
    throwError(message: string): never;
  }
}

const MAX_LENGTH = 20_000;
const MAX_NESTING = 100;

/** An error that quotes the formula around a position, counted from 0. */
export function errorAt(text: string, index: number, reason: string): Failure {
  const [from, to] = [Math.max(0, index - 30), index + 30];
  const excerpt = `${from > 0 ? '…' : ''}${text.slice(from, to).replace(/\s/g, ' ')}${to < text.length ? '…' : ''}`;
  return invalidInput(`column ${index + 1} of "${excerpt}": ${reason}`);
}

/**
 * jsep's grammar, with powers bound above the signs and without JavaScript's lists, strings and members.
 * It is a subclass because jsep's own settings are global, and an application may be using them.
 */
class FormulaParser extends jsep.Jsep {
  private depth = 0;

  override throwError(message: string): never {
    const reason = message.startsWith('Variable names') ? 'write * between a number and a name' : message;
    throw errorAt(this.expr, this.index, reason[0].toLowerCase() + reason.slice(1));
  }

  override gobbleToken(): jsep.CoreExpression | false {
    if (++this.depth > MAX_NESTING) throw limitExceeded(`a formula may be nested ${MAX_NESTING} deep at most`);
    this.gobbleSpaces();
    const start = this.index;
    if (/["'[~]/.test(this.char)) this.unexpected();
    const base = super.gobbleToken();
    if (base) base.start ??= start;
    const token = base && this.withExponent(base);
    this.depth--;
    return token;
  }

  private withExponent(base: jsep.CoreExpression): jsep.CoreExpression {
    this.gobbleSpaces();
    const sign = ['^', '**'].find((candidate) => this.expr.startsWith(candidate, this.index));
    if (!sign) return base;
    this.index += sign.length;
    const exponent = this.gobbleToken() || this.throwError(`expected an exponent after ${sign}`);
    return { type: 'BinaryExpression', operator: '^', left: base, right: exponent, start: base.start };
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (operator === false && this.char === '?') this.throwError('write a choice as if(condition, a, b)');
    if (operator === false || Object.hasOwn(BINARY_OPERATORS, operator)) return operator;
    this.index -= operator.length;
    return this.throwError(`there is no operator ${operator}`);
  }

  override gobbleGroup(): jsep.CoreExpression {
    this.index++;
    const inner = this.expression();
    this.close();
    inner.bracketed = true;
    return inner;
  }

  override gobbleArguments(): jsep.CoreExpression[] {
    const list = [this.expression()];
    while (this.char === ',') {
      this.index++;
      list.push(this.expression());
    }
    this.close();
    return list;
  }

  private close(): void {
    if (this.char === '') this.throwError('a closing ) is missing');
    if (this.char !== ')') this.unexpected();
    this.index++;
  }

  expression(): jsep.CoreExpression {
    return this.gobbleExpression() || this.unexpected();
  }

  unexpected(): never {
    if (this.char === '') this.throwError('the formula ends too early');
    if (/[\w(]/.test(this.char)) this.throwError('an operator such as * is missing');
    const hint = this.char === '=' ? '; compare with ==' : this.char === ',' ? '; decimals take a point' : '';
    return this.throwError(`unexpected ${this.char}${hint}`);
  }
}

/** What a formula copied from a paper or a word processor has in place of ASCII. Each keeps its column. */
const TYPOGRAPHY: readonly [RegExp, string][] = [
  [/\s/g, ' '],
  [/[−–]/g, '-'],
  [/[×·⋅]/g, '*'],
];

/** The syntax tree of a formula. Tokens carry `start`, their position, and `bracketed` if they stand in brackets. */
export function parseSyntax(text: string): jsep.CoreExpression {
  if (text.length > MAX_LENGTH)
    throw limitExceeded(`a formula may have ${MAX_LENGTH} characters at most; split it with definitions`);
  if (text.trim() === '') throw invalidInput('the formula is empty');
  const parser = new FormulaParser(TYPOGRAPHY.reduce((plain, [from, to]) => plain.replace(from, to), text));
  const tree = parser.expression();
  if (parser.char !== '') parser.unexpected();
  return tree;
}
