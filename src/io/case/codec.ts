import { either as E } from 'fp-ts';
import * as t from 'io-ts';
import { attempt } from '../../numerics/failure.js';
import { nearest } from '../../numerics/nearest.js';

export type JsonSchema = Readonly<Record<string, unknown>>;

/** An io-ts type that also describes its input as a JSON Schema. Its name completes "must be …" in messages. */
export class Codec<A> extends t.Type<A, unknown> {
  constructor(
    name: string,
    readonly schema: JsonSchema,
    validate: t.Validate<unknown, A>,
  ) {
    super(name, (value): value is A => E.isRight(validate(value, [])), validate, t.identity);
  }

  /** Adds the text that editors show for a key. */
  about(description: string): Codec<A> {
    return new Codec(this.name, { description, ...this.schema }, this.validate);
  }

  map<B>(convert: (value: A) => B): Codec<B> {
    return new Codec(this.name, this.schema, (value, context) => E.map(convert)(this.validate(value, context)));
  }

  /** Also refuses values for which `objection` returns a message. */
  unless(objection: (value: A) => string | false | undefined): Codec<A> {
    return new Codec(this.name, this.schema, (value, context) => {
      const decoded = this.validate(value, context);
      const message = E.isRight(decoded) && objection(decoded.right);
      return message ? t.failure(value, context, message) : decoded;
    });
  }

  /** Also refuses values for which the library's own `check` throws a `Failure`, under that failure's key. */
  checkedBy(check: (value: A) => unknown): Codec<A> {
    return new Codec(this.name, this.schema, (value, context) => {
      const decoded = this.validate(value, context);
      const checked = attempt(() => E.isRight(decoded) && check(decoded.right));
      if (E.isRight(checked)) return decoded;
      const { reason, place } = checked.left;
      return t.failure(value, place.key ? t.appendContext(context, place.key, t.unknown) : context, reason);
    });
  }
}

export type Decoded<C> = C extends Codec<infer A> ? A : never;

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** `3 or 4`, `a, b or c`. */
const alternatives = (words: readonly unknown[]): string =>
  [words.slice(0, -1).join(', '), words.at(-1)].filter((part) => part !== '').join(' or ');

function suggestion(word: string, known: readonly string[]): string {
  const close = nearest(word, known);
  return `${close === undefined ? '' : ` Did you mean "${close}"?`} Here it can be ${alternatives(known)}.`;
}

const commaHint = (brackets: string): string => `Inside ${brackets} a comma ends the value: put a formula in quotes`;

/** Whether YAML has cut a call such as `max(x, y)` into two of these pieces. */
function isCutCall(pieces: readonly unknown[]): boolean {
  const depths = pieces.map((piece) =>
    typeof piece === 'string' ? piece.split('(').length - piece.split(')').length : 0,
  );
  const opening = depths.findIndex((depth) => depth > 0);
  return opening >= 0 && depths.slice(opening).some((depth) => depth < 0);
}

function unknownKey<A>(
  map: Record<string, unknown>,
  context: t.Context,
  key: string,
  known: string[],
): t.Validation<A> {
  // YAML reads `{ value: atan2(y, x) }` as two keys, the second with no value.
  const cutAtComma = map[key] === null && /^\d|\)/.test(key);
  const remedy = cutAtComma ? ` ${commaHint('{ }')}, and write numbers with a decimal point.` : suggestion(key, known);
  return t.failure(map, t.appendContext(context, key, t.unknown, map[key]), `unknown key.${remedy}`);
}

// Quoted numbers and Fortran's D exponents arrive as text.
const NUMERAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?\s*$/i;

function numberWhere(name: string, schema: JsonSchema, holds: (value: number) => boolean): Codec<number> {
  return new Codec(name, schema, (input, context) => {
    if (typeof input === 'string' && /^[+-]?\d+([,_ ']\d+)+(\.\d+|e[+-]?\d+)?$/i.test(input))
      return t.failure(input, context, `write ${input} with a decimal point, if any, and no separators`);
    const value = typeof input === 'string' && NUMERAL.test(input) ? Number(input.replace(/d/i, 'e')) : input;
    return typeof value === 'number' && Number.isFinite(value) && holds(value)
      ? t.success(value)
      : t.failure(input, context);
  });
}

export const number = numberWhere('a number', { type: 'number' }, () => true);
export const above = (bound: number): Codec<number> =>
  numberWhere(`a number above ${bound}`, { type: 'number', exclusiveMinimum: bound }, (value) => value > bound);
export const atLeast = (minimum: number): Codec<number> =>
  numberWhere(`a number from ${minimum} up`, { type: 'number', minimum }, (value) => value >= minimum);
export const between = (minimum: number, maximum: number): Codec<number> =>
  numberWhere(
    `a number from ${minimum} to ${maximum}`,
    { type: 'number', minimum, maximum },
    (value) => value >= minimum && value <= maximum,
  );
export const whole = (minimum: number): Codec<number> =>
  numberWhere(
    `a whole number from ${minimum} up`,
    { type: 'integer', minimum },
    (value) => Number.isSafeInteger(value) && value >= minimum,
  );
export const positive = above(0);
export const text = new Codec('text', { type: 'string' }, t.string.validate);
export const flag = new Codec('true or false', { type: 'boolean' }, t.boolean.validate);

/** One of a few words or numbers. */
export function choice<const V extends string | number>(...values: readonly V[]): Codec<V> {
  return new Codec(alternatives(values), { enum: values }, (input, context) => {
    const found = values.find((value) => value === input || String(value) === input);
    if (found !== undefined) return t.success(found);
    if (typeof input !== 'string') return t.failure(input, context);
    return t.failure(input, context, `"${input}" is unknown.${suggestion(input, values.map(String))}`);
  });
}

/** A list of `min` to `max` items. */
export function list<A>(item: Codec<A>, min = 0, max = Infinity): Codec<A[]> {
  const count = min === max ? `${min}` : max < Infinity ? `${min} to ${max}` : `at least ${min}`;
  const schema = { type: 'array', items: item.schema, minItems: min, ...(max < Infinity ? { maxItems: max } : {}) };
  const items = t.array(item);
  const validate: t.Validate<unknown, A[]> = (input, context) =>
    Array.isArray(input) && isCutCall(input)
      ? t.failure(input, context, `a formula is cut in two. ${commaHint('[ ]')}.`)
      : items.validate(input, context);
  return new Codec(min > 0 ? `a list of ${count}` : 'a list', schema, validate).unless(
    ({ length }) => (length < min || length > max) && `needs ${count} items, and has ${length}`,
  );
}

/** A map with the user's own keys. */
export function dictionary<A>(item: Codec<A>): Codec<Record<string, A>> {
  return new Codec('a map', { type: 'object', additionalProperties: item.schema }, (input, context) => {
    if (isMap(input) && Object.hasOwn(input, '__proto__'))
      return t.failure(input, context, '"__proto__" cannot be a name');
    if (isMap(input) && Object.values(input).includes(null) && isCutCall(Object.entries(input).flat()))
      return t.failure(input, context, `a formula is cut in two. ${commaHint('{ }')}.`);
    return t.record(t.string, item).validate(input, context);
  });
}

/** The first form that fits. If none does, the complaint comes from the form that got furthest. */
export function anyOf<A, B>(first: Codec<A>, second: Codec<B>): Codec<A | B> {
  const name = `${first.name} or ${second.name}`;
  return new Codec<A | B>(name, { anyOf: [first.schema, second.schema] }, (input, context) => {
    const one = first.validate(input, context);
    if (E.isRight(one)) return one;
    const other = second.validate(input, context);
    if (E.isRight(other)) return other;
    const depth = ([error]: t.Errors): number => error.context.length + (error.message ? 0.5 : 0);
    return depth(other.left) > depth(one.left) ? other : one;
  });
}

type Keys = Readonly<Record<string, t.Mixed & { readonly schema: JsonSchema }>>;
export type SectionOf<R extends Keys, O extends Keys> = { [K in keyof R]: t.TypeOf<R[K]> } & {
  [K in keyof O]?: t.TypeOf<O[K]>;
};

/** A map with the `required` keys and any of the `optional` ones. Any other key is refused, with the nearest valid one. */
export function section<R extends Keys, O extends Keys>(required: R, optional: O): Codec<SectionOf<R, O>> {
  const keys = { ...required, ...optional };
  const names = Object.keys(keys);
  const properties = Object.fromEntries(names.map((name) => [name, keys[name].schema]));
  const schema = { type: 'object', properties, required: Object.keys(required), additionalProperties: false };
  return new Codec(`a map with keys such as "${names[0]}"`, schema, (input, context) => {
    if (!isMap(input)) return t.failure(input, context);
    const unknown = Object.keys(input).find((key) => !names.includes(key));
    if (unknown !== undefined) return unknownKey(input, context, unknown, names);
    const some = t.type(required).validate(input, context);
    if (E.isLeft(some)) return some;
    const more = t.partial(optional).validate(some.right, context);
    return E.isLeft(more) ? more : t.success({ ...some.right, ...more.right });
  });
}

type Variants<A> = Readonly<Record<string, Pick<Codec<A>, 'schema' | 'validate'>>>;

const keysOf = ({ schema }: { readonly schema: JsonSchema }): string[] =>
  isMap(schema.properties) ? Object.keys(schema.properties) : [];

/** Refuses a map that picks none of the variants: a misspelt key is likelier than a missing one. */
function noVariant<A>(
  input: Record<string, unknown>,
  context: t.Context,
  known: string[],
  need: string,
): t.Validation<A> {
  const stray = Object.keys(input).find((key) => !known.includes(key));
  return stray === undefined ? t.failure(input, context, need) : unknownKey(input, context, stray, known);
}

/** One of several sections, picked by the value of the key `tag`, which the sections themselves leave out. */
export function variantsByTag<A>(tag: string, variants: Variants<A>, fallback?: string): Codec<A> {
  const names = Object.keys(variants);
  const picker = choice(...names);
  const schemas = Object.entries(variants).map(([name, { schema }]) => ({
    ...schema,
    properties: { [tag]: { const: name }, ...(isMap(schema.properties) ? schema.properties : {}) },
    required: [...(name === fallback ? [] : [tag]), ...(Array.isArray(schema.required) ? schema.required : [])],
  }));
  return new Codec(`a map with keys such as "${tag}"`, { anyOf: schemas }, (input, context) => {
    if (!isMap(input)) return t.failure(input, context);
    const { [tag]: given, ...rest } = input;
    const known = [...new Set([tag, ...Object.values(variants).flatMap(keysOf)])];
    const misspelt = Object.keys(rest).some((key) => nearest(key, known) === tag);
    if (given === undefined && (fallback === undefined || misspelt))
      return noVariant(input, context, known, `needs "${tag}": ${picker.name}`);
    const picked = picker.validate(
      given === undefined ? fallback : given,
      t.appendContext(context, tag, picker, given),
    );
    return E.isLeft(picked) ? picked : variants[picked.right].validate(rest, context);
  });
}

/** One of several sections, picked by which of their names is among its keys. */
export function variantsByKey<A>(variants: Variants<A>): Codec<A> {
  const names = Object.keys(variants);
  const schema = { anyOf: Object.values(variants).map((variant) => variant.schema) };
  return new Codec(`a map with one of ${alternatives(names)}`, schema, (input, context) => {
    if (!isMap(input)) return t.failure(input, context);
    const given = names.filter((name) => Object.hasOwn(input, name));
    if (given.length > 1) return t.failure(input, context, `has both "${given[0]}" and "${given[1]}"; keep one`);
    if (given.length === 1) return variants[given[0]].validate(input, context);
    const known = [...new Set(Object.values(variants).flatMap(keysOf))];
    return noVariant(input, context, known, `needs one of ${alternatives(names)}`);
  });
}

/** A section that may also have the `optional` keys, which are decoded apart from its own. */
export function withKeys<A, O extends Keys>(
  base: Pick<Codec<A>, 'name' | 'schema' | 'validate'>,
  optional: O,
): Codec<[A, SectionOf<Record<never, never>, O>]> {
  const added = section({}, optional);
  const properties = [base, added].flatMap(({ schema }) => (isMap(schema.properties) ? [schema.properties] : []));
  const schema = { ...base.schema, properties: Object.assign({}, ...properties) };
  return new Codec(base.name, schema, (input, context) => {
    if (!isMap(input)) return t.failure(input, context);
    const [own, more] = [false, true].map((isAdded) =>
      Object.fromEntries(Object.entries(input).filter(([key]) => Object.hasOwn(optional, key) === isAdded)),
    );
    const [first, second] = [base.validate(own, context), added.validate(more, context)];
    return E.isLeft(first) ? first : E.isLeft(second) ? second : t.success([first.right, second.right]);
  });
}
