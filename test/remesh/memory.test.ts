import { expect, it } from 'vitest';
import { isotropicMetric, remeshToMetric, unwrap } from 'rxfem';
import { withPlaneGeometry } from '../../src/numerics/geometry/fit.js';
import { Kernels, OutOfRoom, withKernels } from '../../src/numerics/remesh/plane/kernels.js';
import { load } from '../../src/numerics/remesh/plane/load.js';
import { spaceLines } from '../../src/numerics/remesh/plane/space-lines.js';
import { PLANE_METRICS, remeshed, square } from './support.js';

const PAGE = 2 ** 16;

it.each([0x01, 0xff])('a mesh does not depend on what the memory held, such as bytes of %i', (byte) => {
  const make = () => remeshed(square(4), PLANE_METRICS.polar, { passes: 3 });
  const first = make();
  // The first page has the module's constants.
  withKernels(0, ({ buffer }) => new Uint8Array(buffer).fill(byte, PAGE));
  expect(make()).toEqual(first);
});

it('kernels whose memory is full stop before they write beyond a table', () => {
  const input = withPlaneGeometry(square(2));
  const work = load(new Kernels(2 * PAGE), input, unwrap(isotropicMetric(input, 0.02)), {});
  const { mesh } = work;
  mesh.pending.fill(1, 0, mesh.vertexEnd);
  spaceLines(work);
  mesh.beginFront();
  expect(() => mesh.finishFront()).toThrow(OutOfRoom);
  expect(mesh.origins.subarray(0, 3).every((vertex) => vertex < mesh.vertexEnd)).toBe(true);
});

it('work that runs out of room is repeated with more, and refused at 4 GiB', () => {
  const needing = (bytes) => () =>
    withKernels(0, ({ buffer }) => {
      if (buffer.byteLength < bytes) throw new OutOfRoom();
      return buffer.byteLength;
    });
  expect(needing(2 ** 29)()).toBeGreaterThanOrEqual(2 ** 29);
  expect(needing(2 ** 32)).toThrow(/4 GiB/);
});

it('a metric of 200 million cells is refused before any is made', () => {
  const input = square(2);
  const steps = [];
  const options = { maxCells: 1e9, onProgress: (progress) => steps.push(progress) };
  expect(() => unwrap(remeshToMetric(input, unwrap(isotropicMetric(input, 1.07e-4)), options))).toThrow(/4 GiB/);
  expect(steps).toEqual([]);
});

it('a callback may remesh in the middle of a remeshing', () => {
  const input = square(3);
  const to = (size, options) => unwrap(remeshToMetric(input, unwrap(isotropicMetric(input, size)), options)).mesh;
  expect(to(0.05, { onProgress: () => to(0.2) })).toEqual(to(0.05));
});
