import fc from 'fast-check';
import { lastValueFrom, of, type OperatorFunction } from 'rxjs';
import { demand } from './check.js';

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** The path of the first place where two pieces of plain data differ, bit for bit. */
export function firstDifference(a: unknown, b: unknown, path = 'snapshot'): string | undefined {
  if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) {
    const [first, second] = [bytesOf(a), bytesOf(b)];
    return first.length === second.length && first.every((byte, i) => byte === second[i]) ? undefined : path;
  }
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b) ? undefined : path;
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const found = firstDifference(Reflect.get(a, key), Reflect.get(b, key), `${path}.${key}`);
    if (found) return found;
  }
  return undefined;
}

/** The law that an operator leaves its input as it was. */
export function keepsItsInput<A, B>(operator: OperatorFunction<A, B>, inputs: fc.Arbitrary<A>): fc.IAsyncProperty<[A]> {
  return fc.asyncProperty(inputs, async (input) => {
    const given = structuredClone(input);
    await lastValueFrom(of(given).pipe(operator));
    const changed = firstDifference(input, given);
    demand(changed === undefined, `the operator changed ${changed}`);
  });
}

/** The law that equal inputs give the same bytes, and that these are plain data which survive `structuredClone`. */
export function isDeterministic<A, B>(
  operator: OperatorFunction<A, B>,
  inputs: fc.Arbitrary<A>,
): fc.IAsyncProperty<[A]> {
  return fc.asyncProperty(inputs, async (input) => {
    const first = await lastValueFrom(of(structuredClone(input)).pipe(operator));
    const second = await lastValueFrom(of(structuredClone(input)).pipe(operator));
    const changed = firstDifference(structuredClone(first), second);
    demand(changed === undefined, `two runs differ in ${changed}`);
  });
}
