import { lastValueFrom, tap } from 'rxjs';
import { expect, it } from 'vitest';
import { openCase, unwrap } from 'rxfem';

it.each([
  [{ method: 'move-nodes' }, 'adapt.method'],
  [{ vertices: 100, polish: true }, 'adapt.polish'],
  [{ vertices: 100, transfer: { method: 'conservative' } }, 'adapt.transfer'],
])('a case in space refuses %j before it solves, and names the key', async (adapt, key) => {
  const domain = {
    box: [
      [0, 0, 0],
      [1, 1, 1],
    ],
    cells: 2,
  };
  const opened = unwrap(await openCase(JSON.stringify({ domain, problem: { kind: 'elliptic', reaction: 1 }, adapt })));
  const run = opened.run().pipe(tap(() => expect.unreachable()));
  await expect(lastValueFrom(run)).rejects.toMatchObject({
    reason: expect.stringMatching(/plane meshes only/),
    place: { key },
  });
});
