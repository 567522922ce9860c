import { either as E } from 'fp-ts';
import type * as t from 'io-ts';
import { invalidInput } from '../../numerics/failure.js';

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object') return 'a map';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

function complaint({ value, context, message }: t.ValidationError): string {
  const wanted = context[context.length - 1].type.name;
  if (message !== undefined) return message;
  if (value === undefined || value === null) return `is ${value === null ? 'empty' : 'missing'}; give ${wanted}`;
  return `must be ${wanted}, not ${shown(value)}`;
}

/** Decodes data from outside. Throws a `Failure` for its first fault, with the path of the key. */
export function decode<A>(codec: t.Decoder<unknown, A>, data: unknown): A {
  const decoded = codec.decode(data);
  if (E.isRight(decoded)) return decoded.right;
  const [error] = decoded.left;
  const key = error.context
    .slice(1)
    .map((step) => step.key)
    .join('.');
  throw invalidInput(complaint(error), key ? { key } : {});
}
