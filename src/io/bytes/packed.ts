// Plain data as bytes, for checkpoints and jobs. docs/scaling.md gives the layout.
import * as t from 'io-ts';
import { invalidInput } from '../../numerics/failure.js';

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };
const MAGIC = new TextEncoder().encode('RXFEMDAT');
/** The magic, the checksum and the length of the table. */
const HEADER_BYTES = 16;

/** Text, a truth value, null, a finite number, or the place of an earlier entry in the table. */
const cell = t.union([t.string, t.boolean, t.null, t.number, t.tuple([t.number])]);
const table = t.array(
  t.union([
    t.tuple([t.literal('undefined')]),
    t.tuple([t.literal('number'), t.string]),
    t.tuple([t.literal('list'), t.array(cell)]),
    t.tuple([t.literal('map'), t.array(t.tuple([t.string, cell]))]),
    t.tuple([t.keyof(ARRAYS), t.number, t.number]),
  ]),
);
type Cell = t.TypeOf<typeof cell>;
type Entry = t.TypeOf<typeof table>[number];

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);
const isArrayName = (name: string): name is keyof typeof ARRAYS => Object.hasOwn(ARRAYS, name);

/** Of all that follows the checksum's own place. Each step can be undone, so any one changed word shows. */
function checksumOf({ buffer }: Uint8Array): number {
  const words = new Int32Array(buffer);
  let sum = words.length;
  for (let at = 3; at < words.length; at++) {
    sum = Math.imul(sum ^ words[at], 0x9e3779b1);
    sum ^= sum >>> 15;
  }
  return sum;
}

class Packer {
  readonly entries: Entry[] = [];
  readonly blocks: [offset: number, bytes: Uint8Array][] = [];
  bytes = 0;
  private readonly places = new Map<unknown, number>();

  cellOf(value: unknown): Cell {
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'number' && Number.isFinite(value) && !Object.is(value, -0)) return value;
    const place = this.places.get(value) ?? this.entries.push(this.entryOf(value)) - 1;
    this.places.set(value, place);
    return [place];
  }

  private entryOf(value: unknown): Entry {
    if (value === undefined) return ['undefined'];
    if (typeof value === 'number') return ['number', value === 0 ? '-0' : String(value)];
    if (Array.isArray(value)) return ['list', Array.from(value, (item) => this.cellOf(item))];
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    if (kind === 'Object') return ['map', Object.entries(value ?? {}).map(([key, item]) => [key, this.cellOf(item)])];
    if (!ArrayBuffer.isView(value) || !isArrayName(kind))
      throw invalidInput(`a ${kind} is not plain data, and cannot be saved or sent`);
    const offset = this.bytes;
    this.blocks.push([offset, new Uint8Array(value.buffer, value.byteOffset, value.byteLength)]);
    this.bytes += padded(value.byteLength);
    return [kind, offset, value.byteLength];
  }
}

/** Numbers keep every bit, and what the value shares stays shared. */
export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  const packer = new Packer();
  packer.cellOf([value]);
  const text = new TextEncoder().encode(JSON.stringify(packer.entries));
  const start = HEADER_BYTES + padded(text.length);
  const bytes = new Uint8Array(start + packer.bytes);
  bytes.set(MAGIC);
  bytes.set(text, HEADER_BYTES);
  for (const [offset, block] of packer.blocks) bytes.set(block, start + offset);
  const header = new Int32Array(bytes.buffer, 0, HEADER_BYTES / 4);
  header[3] = text.length;
  header[2] = checksumOf(bytes);
  return bytes;
}

function valuesOf(entries: readonly Entry[], blocks: Uint8Array<ArrayBuffer>): unknown[] {
  const values: unknown[] = [];
  const valueOf = (item: Cell): unknown => (Array.isArray(item) ? values[item[0]] : item);
  for (const entry of entries) {
    if (entry[0] === 'undefined') values.push(undefined);
    else if (entry[0] === 'number') values.push(Number(entry[1]));
    else if (entry[0] === 'list') values.push(entry[1].map(valueOf));
    else if (entry[0] === 'map') values.push(Object.fromEntries(entry[1].map(([key, item]) => [key, valueOf(item)])));
    else values.push(new ARRAYS[entry[0]](blocks.slice(entry[1], entry[1] + entry[2]).buffer));
  }
  return values;
}

/** The value that `pack` made these bytes of. `what` names them in the `Failure` that anything else gets. */
export function unpack(given: Uint8Array, what: string): unknown {
  if (!MAGIC.every((byte, at) => given[at] === byte)) throw invalidInput(`this is not ${what}`);
  const damaged = invalidInput(`this is ${what}, but it is damaged or cut short`);
  if (given.length % 8 !== 0 || given.length <= HEADER_BYTES) throw damaged;
  // A copy, as words must be aligned.
  const bytes = new Uint8Array(given);
  const [, , checksum, length] = new Int32Array(bytes.buffer, 0, HEADER_BYTES / 4);
  if (checksum !== checksumOf(bytes)) throw damaged;
  try {
    const entries: unknown = JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, HEADER_BYTES + length)));
    const root = table.is(entries) && valuesOf(entries, bytes.subarray(HEADER_BYTES + padded(length))).at(-1);
    if (Array.isArray(root)) return root[0];
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
  }
  throw damaged;
}
