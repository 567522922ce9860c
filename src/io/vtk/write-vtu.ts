import type { Indices, Reals } from '../../numerics/arrays.js';
import { taggingOf, type Tagging } from '../../numerics/mesh/groups.js';
import { joinIndices, pickRows } from '../../numerics/mesh/rows.js';
import { putBase64 } from '../bytes/base64.js';
import { ByteBuffer } from '../bytes/byte-buffer.js';
import { lossNotes } from '../losses.js';
import type { MeshContent, Written } from '../mesh-file.js';
import { nodalMesh, owningCells, type NodalMesh } from '../nodal-mesh.js';
import { pickComponents, withDistinctNames } from '../place-fields.js';
import { QUADRATIC_SIMPLICES } from '../raw-mesh.js';
import { LINEAR_TYPES, QUADRATIC_TYPES, TENSOR_TO_VTK } from './cell-types.js';
import { escapeXml } from '../xml.js';

/**
 * Writes the cells, then the facets as cells of a lower dimension, in base64.
 * Tags are the cell data `region` and `label`; their names are field data, such as `label:wall` = 3.
 * So are groups, as `label-group:TAG:NAME` = its members.
 */
export function printVtu(content: MeshContent): Written {
  const { mesh, fields: given = [] } = content;
  const reordered = given.map((field) => (field.components === 6 ? pickComponents(field, TENSOR_TO_VTK) : field));
  const nodal = nodalMesh(mesh, reordered, QUADRATIC_SIMPLICES);
  const { points, elements } = nodal;
  const atNodes = withDistinctNames(nodal.fields.filter(({ degree }) => degree > 0));
  const atCells = withDistinctNames(
    nodal.fields.filter(({ degree }) => degree === 0),
    ['region', 'label'],
  );
  const owners = joinIndices(...elements.map((some) => owningCells(mesh, some)));

  const reals = nodal.fields.reduce((sum, { values }) => sum + values.length, points.length);
  const out = new ByteBuffer(12 * reals + 80 * owners.length);
  const byteOrder = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 'LittleEndian' : 'BigEndian';
  out.text(`<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${byteOrder}" `);
  out.text('header_type="UInt32">\n<UnstructuredGrid>\n');
  const names = nameArrays('region', taggingOf(mesh, 'regions')) + nameArrays('label', taggingOf(mesh, 'labels'));
  if (names) out.text(`<FieldData>\n${names}</FieldData>\n`);
  out.text(`<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${owners.length}">\n<Points>\n`);
  putArray(out, 'Points', points, 3);
  out.text('</Points>\n<Cells>\n');
  putCells(out, nodal, owners.length);
  const scalar = atNodes.find(({ components }) => components === 1);
  out.text(`</Cells>\n<PointData${scalar ? ` Scalars="${escapeXml(scalar.name)}"` : ''}>\n`);
  for (const { name, values, components } of atNodes) putArray(out, name, values, components);
  out.text('</PointData>\n<CellData>\n');
  putArray(
    out,
    'region',
    owners.map((cell) => mesh.regions[cell]),
  );
  putArray(out, 'label', joinIndices(new Int32Array(mesh.cellCount), ...elements.slice(1).map(({ tags }) => tags)));
  for (const { name, values, components } of atCells)
    putArray(out, name, pickRows(values, components, owners), components);
  out.text('</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n');
  const ridges = mesh.dimension === 2 ? ['ridges' as const] : [];
  return { bytes: out.finish(), notes: lossNotes('VTU', content, ['corners', ...ridges, 'required entities']) };
}

function nameArrays(kind: string, { names, groups }: Tagging): string {
  const tagsByName = new Map<string, string[]>();
  for (const [tag, name] of Object.entries(names)) tagsByName.set(name, [...(tagsByName.get(name) ?? []), tag]);
  const array = (name: string, tags: readonly (string | number)[]): string =>
    `<DataArray type="Int32" Name="${escapeXml(name)}" NumberOfTuples="${tags.length}" format="ascii">` +
    `${tags.join(' ')}</DataArray>\n`;
  return [
    ...[...tagsByName].map(([name, tags]) => array(`${kind}:${name}`, tags)),
    ...groups.map(({ tag, name = '', members }) => array(`${kind}-group:${tag}:${name}`, members)),
  ].join('');
}

function putCells(out: ByteBuffer, { elements, quadratic }: NodalMesh, count: number): void {
  const offsets = new Int32Array(count);
  const types = new Uint8Array(count);
  let [cell, end] = [0, 0];
  for (const { dimension, width, tags } of elements) {
    types.fill((quadratic ? QUADRATIC_TYPES : LINEAR_TYPES)[dimension], cell, cell + tags.length);
    for (let row = 0; row < tags.length; row++) offsets[cell++] = end += width;
  }
  putArray(out, 'connectivity', joinIndices(...elements.map(({ nodes }) => nodes)));
  putArray(out, 'offsets', offsets);
  putArray(out, 'types', types);
}

function putArray(out: ByteBuffer, name: string, values: Reals | Indices | Uint8Array, components = 1): void {
  const type = values.BYTES_PER_ELEMENT === 8 ? 'Float64' : values.BYTES_PER_ELEMENT === 4 ? 'Int32' : 'UInt8';
  const shape = components === 1 ? '' : ` NumberOfComponents="${components}"`;
  out.text(`<DataArray type="${type}" Name="${escapeXml(name)}"${shape} format="binary">`);
  const data = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  // The length and the data are one stream; with two bytes of data, the length fills whole groups of three.
  putBase64(out, Uint8Array.of(...new Uint8Array(Uint32Array.of(data.length).buffer), ...data.subarray(0, 2)));
  putBase64(out, data.subarray(2));
  out.text('</DataArray>\n');
}
