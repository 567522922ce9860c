import { expect, it } from 'vitest';
import { Workspace } from '../../src/numerics/linalg/workspace.js';

it('keeps its numbers when it needs more room, and its kernels follow them', () => {
  const workspace = new Workspace(16);
  const end = workspace.reals.length;
  workspace.reals.fill(7);
  workspace.reserve(3 * end);
  expect(workspace.reals.length).toBeGreaterThanOrEqual(3 * end);
  workspace.kernels.clear(0, 2);
  expect([workspace.reals[0], workspace.reals[end - 1]]).toEqual([0, 7]);
});
