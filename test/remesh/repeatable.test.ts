import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { airfoil, readMesh, remeshToSize, unwrap, writeMesh } from 'rxfem';
import { rxfem, scratchFolder } from '../support/commands.js';

const bytesOf = ({ mesh }) => Buffer.from(unwrap(writeMesh('medit', { mesh })).bytes);

it('gives the same bytes twice in one process, with other work between, and in another process', () => {
  const input = bytesOf(unwrap(airfoil('naca2412', { farfield: 3 })));
  const size = '0.03 + 0.2*hypot(x - 1, y)';
  const run = (asked) => bytesOf(unwrap(remeshToSize(unwrap(readMesh(input)).mesh, asked)));
  const [first, other, second] = [size, 0.5, size].map(run);
  expect([other.equals(first), second.equals(first)]).toEqual([false, true]);

  const folder = scratchFolder({ 'in.mesh': input });
  const { status, stderr } = rxfem(folder, 'remesh', 'in.mesh', '--size', size, '--gradation', 'off', '-o', 'out.mesh');
  expect(status, stderr).toBe(0);
  expect(readFileSync(join(folder, 'out.mesh')).equals(first)).toBe(true);
});
