import { anyOf, dictionary, list, number, text, Codec } from './codec.js';

/** The same codec under another name in messages. */
export const named = <A>(name: string, codec: Codec<A>): Codec<A> => new Codec(name, codec.schema, codec.validate);

/** A number, or a formula in x, y and z. */
export const formula = named('a number or a formula', anyOf(number, text));

/** A formula, or one for each region. */
export const coefficient = named(
  'a number, a formula or a map from regions to those',
  anyOf(formula, dictionary(formula)),
);

/** A region or a label. */
export const tag = named('a name or a tag', anyOf(text, number));

/** A tag, a list of tags, or `all`. */
export const selection = named('a name, a tag, a list of those, or "all"', anyOf(tag, list(tag, 1)));

export const planePoint = named('a point [x, y]', list(number, 2, 2));
export const point = named('a point [x, y] or [x, y, z]', list(number, 2, 3));
