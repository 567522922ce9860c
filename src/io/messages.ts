// Jobs and their answers as bytes, between threads and machines.
import * as t from 'io-ts';
import { defer, filter, map, takeWhile, type Observable } from 'rxjs';
import manifest from '../../package.json' with { type: 'json' };
import { Failure, invalidInput, within } from '../numerics/failure.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import type { Executor, PartEvent, PartJob } from '../streams/executor.js';
import { pack, unpack } from './bytes/packed.js';
import { decode } from './case/decode.js';
import { count, field, indices, mesh } from './plain-types.js';

const job = t.type({
  recipe: t.union([t.string, t.UnknownRecord]),
  vertices: t.number,
  mesh,
  owners: indices,
  fields: t.array(field),
});

const answer = t.union([
  t.type({
    kind: t.literal('iteration'),
    part: count,
    iteration: count,
    vertices: count,
    allVertices: count,
    estimate: t.number,
  }),
  t.type({
    kind: t.literal('result'),
    part: count,
    piece: t.type({ mesh, pins: indices }),
    patch: t.type({ mesh, fields: t.array(field), logMetric: field }),
    notes: t.array(t.string),
  }),
  t.type({
    kind: t.literal('failure'),
    cause: t.keyof({ 'invalid-input': null, 'limit-exceeded': null, 'not-converged': null }),
    reason: t.string,
    place: t.partial({ file: t.string, line: t.number, key: t.string }),
  }),
  t.type({ kind: t.literal('fault'), text: t.string }),
]);

/** A job on its way. All parts of a run have the same `input`, which is therefore encoded and stored once. */
export interface EncodedJob {
  readonly input: Uint8Array;
  readonly part: number;
}

/** Takes a job to a worker and gives back what that answers. After a worker's death it may start again. */
export type Carrier = (job: EncodedJob) => Observable<Uint8Array>;

const INPUT_KEYS = ['recipe', 'vertices', 'mesh', 'owners', 'fields'] as const;

export function decodeJob({ input, part }: EncodedJob): PartJob {
  const sent = decode(t.type({ release: t.string, job: t.unknown }), unpack(input, 'a job of rxfem'));
  if (sent.release !== manifest.version)
    throw invalidInput(
      `a worker has rxfem ${manifest.version}, and the run has ${sent.release}; install the same on all`,
    );
  return within({ key: 'job' }, () => {
    const decoded = decode(job, sent.job);
    const { owners, vertices } = decoded;
    if (owners.length !== decoded.mesh.cellCount || !owners.includes(part) || !(vertices >= 1 && vertices < Infinity))
      throw invalidInput('needs a part for each cell, some cells of its own, and a budget');
    return { ...decoded, part };
  });
}

export const encodeEvent = (event: PartEvent): Uint8Array<ArrayBuffer> => pack(event);

/** What ended a job early. */
export const encodeError = (error: unknown): Uint8Array<ArrayBuffer> =>
  pack(
    error instanceof Failure
      ? { kind: 'failure', cause: error.kind, reason: error.reason, place: error.place }
      : { kind: 'fault', text: error instanceof Error ? (error.stack ?? error.message) : String(error) },
  );

/** The event that a worker sent. Throws the error, if it sent one. */
function decodeAnswer(bytes: Uint8Array): PartEvent {
  const decoded = decode(answer, unpack(bytes, "a worker's answer"));
  if (decoded.kind === 'failure') throw new Failure(decoded.cause, decoded.reason, decoded.place);
  if (decoded.kind === 'fault') throw new Error(`a worker failed: ${decoded.text}`);
  return decoded;
}

/** An executor whose workers are elsewhere. Iterations that a second worker repeats are left out. */
export function executorOver(carry: Carrier): Executor {
  const inputs = new WeakMap<Mesh, { readonly job: Omit<PartJob, 'part'>; readonly input: Uint8Array }>();
  const encoded = ({ part, ...job }: PartJob): EncodedJob => {
    const known = inputs.get(job.mesh);
    if (known && INPUT_KEYS.every((key) => known.job[key] === job[key])) return { input: known.input, part };
    const input = pack({ release: manifest.version, job });
    inputs.set(job.mesh, { job, input });
    return { input, part };
  };
  return {
    run: (job) =>
      defer(() => {
        let next = 0;
        const isNew = (event: PartEvent): boolean =>
          event.kind === 'result' || (event.iteration === next && ++next > 0);
        return carry(encoded(job)).pipe(
          map(decodeAnswer),
          filter(isNew),
          takeWhile((event) => event.kind !== 'result', true),
        );
      }),
  };
}
