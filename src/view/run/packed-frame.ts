// A frame in few bytes, for a page. Coordinates keep every bit, for deep zooms; values keep seven digits.
import * as t from 'io-ts';
import { pack, unpack } from '../../io/bytes/packed.js';
import { count, degree, dimension, guarded, names, reals } from '../../io/plain-types.js';
import type { Indices, Reals } from '../../numerics/arrays.js';
import { invalidInput } from '../../numerics/failure.js';
import { meshOf } from '../../numerics/mesh/mesh.js';
import type { Metric } from '../../numerics/metric/metric.js';
import { logTensor, mapTensors } from '../../numerics/metric/tensor.js';
import type { Frame } from '../frame.js';
import { rangeOf } from '../picture/coloring.js';

/** A frame, and the metric that its mesh was made for, which lies on the mesh of the step before. */
export interface Shot {
  readonly frame: Frame;
  readonly madeFor?: Metric;
}

/** A shot as a page has it. */
export interface Unpacked {
  readonly frame: Frame;
  /** The logarithms of the tensors of `madeFor`. */
  readonly logMetric?: Reals;
}

const integers = t.type({ count, bytes: guarded('bytes', (value) => value instanceof Uint8Array) });
const singles = t.type({
  offset: t.number,
  scale: t.number,
  values: guarded('single precision', (value) => value instanceof Float32Array),
});
const packedFrame = t.type({
  mesh: t.type({ dimension, spaceDimension: dimension, coordinates: reals, regionNames: names, labelNames: names }),
  tables: t.array(integers),
  fields: t.array(
    t.type({
      name: t.string,
      degree,
      components: count,
      values: singles,
    }),
  ),
  skins: t.array(t.type({ x: reals, y: reals, mach: reals, pressureCoefficient: reals, leadingEdge: t.number })),
  metric: t.union([t.undefined, t.type({ dimension, tensors: reals })]),
  logMetric: t.union([t.undefined, singles]),
});

/** Each number less the one before, with its sign in the lowest bit, in groups of seven bits. */
function packIntegers(values: Indices): t.TypeOf<typeof integers> {
  const bytes = new Uint8Array(5 * values.length);
  let at = 0;
  for (let i = 0, before = 0; i < values.length; before = values[i++]) {
    const step = (values[i] - before) | 0;
    let bits = (step << 1) ^ (step >> 31);
    for (; bits & ~127; bits >>>= 7) bytes[at++] = bits | 128;
    bytes[at++] = bits;
  }
  return { count: values.length, bytes: bytes.subarray(0, at) };
}

function unpackIntegers({ count, bytes }: t.TypeOf<typeof integers>): Indices {
  const values = new Int32Array(count);
  for (let i = 0, at = 0, value = 0; i < count; i++) {
    let bits = bytes[at] & 127;
    for (let shift = 7; bytes[at++] > 127; shift += 7) bits |= (bytes[at] & 127) << shift;
    values[i] = value = (value + ((bits >>> 1) ^ -(bits & 1))) | 0;
  }
  return values;
}

/** The offset keeps small changes of a large value, and the scale values beyond 1e±38. */
function packReals(given: Reals): t.TypeOf<typeof singles> {
  const [low, high] = rangeOf(given);
  const offset = high - low < Math.min(Math.abs(low), Math.abs(high)) && low <= high ? low : 0;
  const scale = 2 ** Math.max(-1000, Math.min(1000, Math.floor(Math.log2(Math.max(high - offset, offset - low))) || 0));
  const values = new Float32Array(given.length);
  for (let i = 0; i < given.length; i++) values[i] = (given[i] - offset) / scale;
  return { offset, scale, values };
}

function unpackReals({ offset, scale, values }: t.TypeOf<typeof singles>): Reals {
  const wide = new Float64Array(values.length);
  for (let i = 0; i < wide.length; i++) wide[i] = offset + scale * values[i];
  return wide;
}

/** About the length of `packShot`'s result. */
export function packedLength({ frame: { mesh, fields, metric }, madeFor }: Shot): number {
  const values = fields.reduce((sum, field) => sum + field.values.length, madeFor?.tensors.length ?? 0);
  const exact = mesh.coordinates.length + (metric?.tensors.length ?? 0);
  return 8 * exact + 4 * values + 2 * (mesh.cells.length + mesh.facets.length) + mesh.cellCount;
}

export function packShot({ frame: { mesh, fields, skins, metric }, madeFor }: Shot): Uint8Array<ArrayBuffer> {
  const { dimension, spaceDimension, coordinates, regionNames, labelNames } = mesh;
  return pack({
    mesh: { dimension, spaceDimension, coordinates, regionNames, labelNames },
    tables: [mesh.cells, mesh.regions, mesh.facets, mesh.labels, mesh.ridges].map(packIntegers),
    fields: fields.map(({ name, degree, components, values }) => ({
      name,
      degree,
      components,
      values: packReals(values),
    })),
    skins: skins.map(({ x, y, mach, pressureCoefficient, leadingEdge }) => ({
      x,
      y,
      mach,
      pressureCoefficient,
      leadingEdge,
    })),
    metric,
    // In single precision a stretched tensor would lose its small eigenvalue; its logarithm does not.
    logMetric: madeFor && packReals(mapTensors(madeFor.dimension, madeFor.tensors, logTensor)),
  });
}

export function unpackShot(bytes: Uint8Array): Unpacked {
  const packed = unpack(bytes, 'a picture of a mesh');
  if (!packedFrame.is(packed)) throw invalidInput('this picture was made by another version of rxfem');
  const [cells, regions, facets, labels, ridges] = packed.tables.map(unpackIntegers);
  const { skins, metric, logMetric } = packed;
  const mesh = meshOf({ ...packed.mesh, cells, regions, facets, labels, ridges });
  const fields = packed.fields.map((field) => ({ ...field, values: unpackReals(field.values) }));
  return { frame: { mesh, fields, skins, metric }, logMetric: logMetric && unpackReals(logMetric) };
}
