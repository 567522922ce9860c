import type { Indices } from '../numerics/arrays.js';
import { invalidInput } from '../numerics/failure.js';
import type { Mesh, TagNames } from '../numerics/mesh/mesh.js';
import { counted } from '../numerics/mesh/naming.js';
import { rowsByTag } from '../numerics/mesh/rows.js';
import { cellNeighbors, facetSides } from '../numerics/mesh/topology.js';
import { viewOf } from './bytes/binary-scanner.js';
import { ByteBuffer } from './bytes/byte-buffer.js';
import { putPoint, TextSink } from './bytes/sink.js';
import { TextScanner } from './bytes/text-scanner.js';
import { closeCracks } from './close-cracks.js';
import { lossNotes } from './losses.js';
import type { MeshContent, Written } from './mesh-file.js';
import { RawMesh, TRIANGLE } from './raw-mesh.js';
import { asciiCompatible, printable } from './text.js';
import { firstCoincident, weldNodes } from './weld.js';

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

/** A binary file may begin with `solid` too, so only its length tells. */
export const isBinaryStl = (bytes: Uint8Array): boolean =>
  bytes.length > HEADER_BYTES && HEADER_BYTES + TRIANGLE_BYTES * viewOf(bytes).getUint32(80, true) === bytes.length;

/** Parses an STL surface and joins the corners that coincide. Each solid is a region. */
export function parseStl(bytes: Uint8Array): RawMesh {
  const raw = new RawMesh(1);
  const text = asciiCompatible(bytes);
  const binary = isBinaryStl(bytes) || text.subarray(0, 2 * HEADER_BYTES).includes(0);
  raw.coordinates = binary ? readBinary(bytes, raw) : readText(new TextScanner(text), raw);
  const block = raw.block(TRIANGLE);
  block.nodes = new Int32Array(3 * block.count).map((_, corner) => corner);
  weldNodes(raw);

  const { count } = block;
  const dropCollapsed = ({ nodes } = block): void =>
    block.keep((row) => [0, 1, 2].every((k) => nodes[3 * row + k] !== nodes[3 * row + ((k + 1) % 3)]));
  dropCollapsed();
  const coordinates = raw.coordinates.slice();
  if (closeCracks(coordinates, block.nodes.subarray(0, 3 * block.count))) {
    raw.coordinates = coordinates;
    raw.notes.push(`joined ${counted(weldNodes(raw), 'point')} to others that differ only in their last digits`);
    dropCollapsed();
  }
  if (block.count < count) raw.notes.push(`removed ${counted(count - block.count, 'triangle')} with a repeated corner`);
  return raw;
}

function readBinary(bytes: Uint8Array, raw: RawMesh): Float64Array {
  const view = viewOf(bytes);
  const count = bytes.length < HEADER_BYTES ? Infinity : view.getUint32(80, true);
  if (HEADER_BYTES + TRIANGLE_BYTES * count > bytes.length)
    throw invalidInput(`its ${bytes.length} bytes are too few for the triangles that it declares; is it cut short?`);
  const coordinates = new Float64Array(9 * count);
  const block = raw.block(TRIANGLE);
  for (let row = 0; row < count; row++) {
    block.add(row + 1, 1);
    for (let k = 0; k < 9; k++)
      coordinates[9 * row + k] = view.getFloat32(HEADER_BYTES + TRIANGLE_BYTES * row + 12 + 4 * k, true);
  }
  return coordinates;
}

function readText(text: TextScanner, raw: RawMesh): Float64Array {
  const coordinates: number[] = [];
  const block = raw.block(TRIANGLE);
  const solids: string[] = [];
  while (text.hasMore()) {
    text.expect('solid');
    solids.push(text.name());
    for (let word = text.word(); word.toLowerCase() !== 'endsolid'; word = text.word()) {
      if (word.toLowerCase() !== 'facet') throw text.unexpected('facet or endsolid', word);
      // The normal is redundant, and often missing or NaN.
      for (let words = 0; words < 5 && text.word().toLowerCase() !== 'outer'; words++);
      text.expect('loop');
      for (let corner = 0; corner < 3; corner++) {
        text.expect('vertex');
        coordinates.push(text.real(), text.real(), text.real());
      }
      text.expect('endloop');
      text.expect('endfacet');
      block.add(block.count + 1, solids.length);
    }
    text.skipLine();
  }
  raw.tagByNames(solids, 2);
  raw.notes.push(...text.notesOnNames());
  return Float64Array.from(coordinates);
}

interface Sheet {
  readonly triangles: Indices;
  readonly tags: Indices;
  readonly names: TagNames;
}

/** The triangles of a mesh, or the outer facets of tetrahedra. */
function sheetOf(mesh: Mesh): Sheet {
  if (mesh.dimension === 2) return { triangles: mesh.cells, tags: mesh.regions, names: mesh.regionNames };
  const neighbors = cellNeighbors(mesh);
  const outer = facetSides(mesh).map((side) => (neighbors[side] < 0 ? 1 : 0));
  const triangles = mesh.facets.filter((_, at) => outer[Math.floor(at / 3)]);
  return { triangles, tags: mesh.labels.filter((_, facet) => outer[facet]), names: mesh.labelNames };
}

export function printStl(content: MeshContent, binary: boolean): Written {
  const { mesh } = content;
  const solid = mesh.dimension === 3;
  const asRegions = solid ? (['labels', 'label names'] as const) : (['regions', 'region names'] as const);
  const others = solid ? (['regions', 'region names'] as const) : (['labels', 'label names'] as const);
  const notes = [
    ...(solid ? ['the STL file has only the boundary of the tetrahedra'] : []),
    ...lossNotes('STL', content, [
      'fields',
      'groups',
      ...(binary ? asRegions : []),
      ...others,
      'corners',
      'ridges',
      'required entities',
    ]),
  ];
  const stored = binary ? mesh.coordinates.map(Math.fround) : mesh.coordinates;
  if (stored.some((value, i) => value !== mesh.coordinates[i])) notes.push('binary STL rounds coordinates to 7 digits');
  if (firstCoincident(stored, mesh.spaceDimension).some((first, vertex) => first !== vertex))
    notes.push('distinct vertices coincide in the STL file, and will be read as one');
  const out = new ByteBuffer();
  (binary ? putBinary : putText)(out, mesh, sheetOf(mesh));
  return { bytes: out.finish(), notes };
}

/** Writes a triangle's unit normal, then its corners, to `out`. */
function placeTriangle(
  { coordinates, spaceDimension: d }: Mesh,
  triangles: Indices,
  row: number,
  out: Float64Array,
): void {
  for (let k = 0; k < 9; k++)
    out[3 + k] = k % 3 < d ? coordinates[triangles[3 * row + Math.floor(k / 3)] * d + (k % 3)] : 0;
  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    out[axis] =
      (out[6 + u] - out[3 + u]) * (out[9 + v] - out[3 + v]) - (out[6 + v] - out[3 + v]) * (out[9 + u] - out[3 + u]);
  }
  const length = Math.hypot(out[0], out[1], out[2]) || 1;
  for (let axis = 0; axis < 3; axis++) out[axis] /= length;
}

function putBinary(out: ByteBuffer, mesh: Mesh, { triangles, tags }: Sheet): void {
  out.text('Binary STL from rxfem'.padEnd(80));
  out.extend(4 + TRIANGLE_BYTES * tags.length);
  out.view.setUint32(80, tags.length, true);
  const numbers = new Float64Array(12);
  for (let row = 0; row < tags.length; row++) {
    placeTriangle(mesh, triangles, row, numbers);
    for (let k = 0; k < 12; k++) out.view.setFloat32(HEADER_BYTES + TRIANGLE_BYTES * row + 4 * k, numbers[k], true);
  }
}

function putText(out: ByteBuffer, mesh: Mesh, { triangles, tags, names }: Sheet): void {
  const sink = new TextSink(out);
  const numbers = new Float64Array(12);
  const openings = ['facet normal ', ' outer loop\n  vertex ', '  vertex ', '  vertex '];
  for (const [tag, rows] of rowsByTag(tags)) {
    const name = printable(names[tag] ?? String(tag));
    out.text(`solid ${name}\n`);
    for (const row of rows) {
      placeTriangle(mesh, triangles, row, numbers);
      openings.forEach((opening, point) => {
        out.text(opening);
        putPoint(sink, numbers, 3, point, 3);
        sink.endRow();
      });
      out.text(' endloop\nendfacet\n');
    }
    out.text(`endsolid ${name}\n`);
  }
}
