import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import * as rx from '../../src/index.js';

describe('a first mesh that meets the tolerance', () => {
  const onDisc = async (adapt) => {
    const domain = { curves: { boundary: { circle: { center: [0, 0], radius: 1 }, label: 'rim' } } };
    const problem = { kind: 'elliptic', source: 1, boundary: [{ on: 'all', value: 0 }] };
    const opened = rx.unwrap(await rx.openCase({ domain, problem, adapt: { error: 100, ...adapt } }));
    return lastValueFrom(opened.run().pipe(toArray()));
  };

  // Each asks for 200 edges on the unit circle; a chord of length h sags by h²/8.
  const size = (2 * Math.PI) / 200;
  const inParts = { method: 'bank-holst', parts: 2 };
  it.each([
    { maxSize: size },
    { local: [{ on: 'rim', maxSize: size }] },
    { edgesPerCircle: 200 },
    { curveTolerance: size ** 2 / 8 },
    { method: 'size-function', maxSize: size },
    { method: 'size-function', curveTolerance: size ** 2 / 8 },
    { ...inParts, maxSize: size },
    { ...inParts, edgesPerCircle: 200 },
  ])('is remeshed once for %j', async (adapt) => {
    const [first, last, ...more] = await onDisc(adapt);
    expect([first.status, last.status, more]).toEqual(['running', 'converged', []]);
    expect(first.mesh.facets.length / 2).toBeLessThan(50);
    expect(last.mesh.facets.length / 2).toBeGreaterThan(190);
  });

  it.each([{}, { minSize: size, maxStretch: 2 }, { maxSize: size, iterations: 0 }, inParts])(
    'ends the run for %j',
    async (adapt) => expect((await onDisc(adapt)).map(({ status }) => status)).toEqual(['converged']),
  );
});
