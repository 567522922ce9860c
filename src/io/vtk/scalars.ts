import { viewOf } from '../bytes/binary-scanner.js';

export interface ScalarType {
  readonly bytes: number;
  readonly get: (view: DataView, at: number, littleEndian: boolean) => number;
}

/** By their names in XML files. */
export const SCALAR_TYPES: ReadonlyMap<string, ScalarType> = new Map<string, ScalarType>([
  ['Int8', { bytes: 1, get: (view, at) => view.getInt8(at) }],
  ['UInt8', { bytes: 1, get: (view, at) => view.getUint8(at) }],
  ['Int16', { bytes: 2, get: (view, at, little) => view.getInt16(at, little) }],
  ['UInt16', { bytes: 2, get: (view, at, little) => view.getUint16(at, little) }],
  ['Int32', { bytes: 4, get: (view, at, little) => view.getInt32(at, little) }],
  ['UInt32', { bytes: 4, get: (view, at, little) => view.getUint32(at, little) }],
  ['Int64', { bytes: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) }],
  ['UInt64', { bytes: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) }],
  ['Float32', { bytes: 4, get: (view, at, little) => view.getFloat32(at, little) }],
  ['Float64', { bytes: 8, get: (view, at, little) => view.getFloat64(at, little) }],
]);

export function decodeScalars(data: Uint8Array, { bytes, get }: ScalarType, littleEndian: boolean): Float64Array {
  const view = viewOf(data);
  const values = new Float64Array(Math.floor(data.length / bytes));
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * bytes, littleEndian);
  return values;
}

/** Numbers in text mean what VTK makes of them: single precision, if they are declared so. */
export const asDeclared = (values: Float64Array, type: ScalarType): Float64Array =>
  type === SCALAR_TYPES.get('Float32') ? values.map(Math.fround) : values;
