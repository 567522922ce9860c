import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { lastValueFrom, of, toArray } from 'rxjs';
import { expect, onTestFinished, vi } from 'vitest';
import { box, estimate, openCase, partition, snapshot, solve, unwrap } from 'rxfem';
import { scratchFolder } from '../support/commands.js';
import { plate } from './recipes.mjs';

export const recipeModule = fileURLToPath(new URL('recipes.mjs', import.meta.url));

export const all = (stream) => lastValueFrom(stream.pipe(toArray()));
export const until = (test) => vi.waitUntil(test, { timeout: 60_000, interval: 20 });
export const opened = async (data) => unwrap(await openCase(data));

export const lShape = (adapt) => ({
  // prettier-ignore
  domain: { polygon: [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]], size: 0.25 },
  define: { corner: 'hypot(x, y)^(2/3) * sin(2/3 * atan2(-x - y, y - x) + pi/2)' },
  problem: { kind: 'elliptic', boundary: [{ on: 'all', value: 'corner' }], exact: 'corner' },
  adapt,
});

export const square = (cells) => unwrap(box([0, 0], [1, 1], { cells }));

/** Of every bit of a mesh's vertices and cells, and of some fields. */
export function digestOf(mesh, fields) {
  const hash = createHash('sha256');
  for (const array of [mesh.coordinates, mesh.cells, ...fields.map(({ values }) => values)]) hash.update(array);
  return hash.digest('hex');
}

export const resultDigest = ({ mesh, solution }) => digestOf(mesh, solution.fields);

/** A job's events, with its result as a digest. */
export const eventsOf = async (stream) =>
  (await all(stream)).map((event) =>
    event.kind === 'result' ? digestOf(event.piece.mesh, event.patch.fields) : event,
  );

/** One of two parts of the plate. */
export async function jobFor(recipe) {
  const { problem, estimator } = plate();
  const [coarse] = await all(
    of(snapshot(square(8))).pipe(solve(problem), estimate(estimator), partition({ parts: 2 })),
  );
  const { mesh, solution } = coarse;
  return { recipe, part: 1, vertices: 600, mesh, owners: coarse.partition.owners, fields: solution.fields };
}

/** Names a file for the recipes of workers that start from now on. */
export function newMark() {
  const mark = join(scratchFolder(), 'mark');
  vi.stubEnv('MARK', mark);
  onTestFinished(() => void vi.unstubAllEnvs());
  return mark;
}

/** Cancels the job of the recipe `ticking`, and sees its ticks end. */
export async function expectCancelled(executor, mark) {
  const running = executor.run(await jobFor('ticking')).subscribe();
  await until(() => existsSync(mark));
  running.unsubscribe();
  const isQuiet = async () => {
    const before = statSync(mark).size;
    await sleep(400);
    return statSync(mark).size === before;
  };
  expect(await until(isQuiet)).toBe(true);
}
