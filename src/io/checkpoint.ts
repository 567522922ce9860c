import * as t from 'io-ts';
import { attempt, invalidInput, type Result } from '../numerics/failure.js';
import type { Memory, Snapshot } from '../operators/snapshot.js';
import { pack, unpack } from './bytes/packed.js';
import { decode } from './case/decode.js';
import type { IterationRecord } from './history.js';
import { count, field, figures, guarded, mesh } from './plain-types.js';

/** All that a run needs to go on as if it had never stopped. */
export interface Checkpoint {
  /** Tells whose it is: a case's `fingerprint()`, or any text. */
  readonly fingerprint: string;
  /** At the start of an iteration, before it is assessed. */
  readonly snapshot: Snapshot;
  /** The figures of the iterations before it. */
  readonly history: readonly IterationRecord[];
}

const FORMAT = 'rxfem checkpoint';
const VERSION = 1;

const heading = t.type({ format: t.literal(FORMAT), version: count });

const solution = t.type({ fields: t.array(field), unknowns: count, outputs: figures });
/** Stages own their keys. */
const memory = guarded('a map', (value): value is Memory => t.UnknownRecord.is(value));
const snapshot = t.intersection([
  t.type({ iteration: count, mesh, memory, notes: t.array(t.string) }),
  t.partial({ previous: t.type({ mesh, solution }) }),
]);
const record = t.type({
  iteration: count,
  vertices: count,
  cells: count,
  unknowns: count,
  estimate: t.number,
  estimateOf: t.string,
  outputs: figures,
  status: t.keyof({ running: null, converged: null, failed: null }),
  seconds: t.number,
});
const version1 = t.type({ fingerprint: t.string, snapshot, history: t.array(record) });

/** A checkpoint's bytes. It fails if a stage has put anything but plain data into the snapshot. */
export function writeCheckpoint({ fingerprint, snapshot, history }: Checkpoint): Result<Uint8Array> {
  return attempt(() => pack({ format: FORMAT, version: VERSION, fingerprint, snapshot, history }));
}

/** Reads a checkpoint, and refuses it unless it is whole and has this fingerprint. */
export function readCheckpoint(bytes: Uint8Array, fingerprint: string): Result<Checkpoint> {
  return attempt(() => {
    const data = unpack(bytes, 'a checkpoint of rxfem');
    if (!heading.is(data)) throw invalidInput('this is not a checkpoint of rxfem');
    if (data.version > VERSION)
      throw invalidInput(
        `this checkpoint has version ${data.version}, and this release reads up to ${VERSION}; upgrade rxfem`,
      );
    const checkpoint = decode(version1, data);
    if (checkpoint.fingerprint !== fingerprint)
      throw invalidInput('this checkpoint is from another case, or the case or one of its files has changed since');
    return checkpoint;
  });
}
