import type { Indices } from '../numerics/arrays.js';
import { invalidInput } from '../numerics/failure.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { rowsByTag } from '../numerics/mesh/rows.js';
import { cellNeighbors, facetSides } from '../numerics/mesh/topology.js';
import { ByteBuffer } from './bytes/byte-buffer.js';
import { putPoint, TextSink } from './bytes/sink.js';
import { TextScanner } from './bytes/text-scanner.js';
import { lossNotes } from './losses.js';
import type { MeshContent, Written } from './mesh-file.js';
import { LINE, QUADRILATERAL, RawMesh, TETRAHEDRON, TRIANGLE, unsupportedCells } from './raw-mesh.js';
import { asciiCompatible, listed } from './text.js';
import { LINEAR_TYPES, nameOfCellType } from './vtk/cell-types.js';

const SHAPES = new Map([
  [3, LINE],
  [5, TRIANGLE],
  [9, QUADRILATERAL],
  [10, TETRAHEDRON],
]);

/** Parses an SU2 mesh of one zone. Its markers are the labels. */
export function parseSu2(bytes: Uint8Array): RawMesh {
  const text = new TextScanner(asciiCompatible(bytes), '%');
  const raw = new RawMesh(0);
  const seen = new Set<string>();
  const markers: string[] = [];
  const skipped = new Set<string>();
  let declaredMarkers = 0;
  while (text.hasMore()) {
    const word = text.word('=');
    const key = word.toUpperCase();
    if (!text.lineHasMore() || text.bytes[text.at++] !== '='.charCodeAt(0))
      throw text.unexpected('a keyword and =', word || '=');
    if (seen.has(key) && /^(NDIME|NPOIN|NELEM)$/.test(key))
      throw text.fail('it has several zones; give each its own file');
    if (seen.has('MARKER_TAG') && key !== 'MARKER_ELEMS') throw text.unexpected('MARKER_ELEMS', word);
    if (key === 'NDIME') {
      const dimension = text.integer();
      if (dimension !== 2 && dimension !== 3) throw text.fail(`NDIME is ${dimension}, but must be 2 or 3`);
      raw.spaceDimension = dimension;
    } else if (key === 'NPOIN') {
      if (!seen.has('NDIME')) throw text.fail('NDIME must come before NPOIN');
      readPoints(text, raw);
    } else if (key === 'NELEM') readElements(text, raw, 0);
    else if (key === 'NMARK') declaredMarkers = text.size();
    else if (key === 'MARKER_TAG') markers.push(text.name().replace(/%.*/s, '').trim());
    else if (key === 'MARKER_ELEMS' && seen.delete('MARKER_TAG')) readElements(text, raw, markers.length);
    else {
      if (!/^[NI]ZONE$/.test(key)) skipped.add(key);
      do text.skipLine();
      while (text.hasMore() && /^[-+.\d]/.test(text.peek()));
    }
    seen.add(key);
  }
  if (markers.length !== declaredMarkers || seen.has('MARKER_TAG'))
    throw text.fail(`NMARK declares ${declaredMarkers} markers, but ${markers.length} begin; is the file cut short?`);
  if (skipped.delete('NPERIODIC'))
    raw.notes.push('periodicity (NPERIODIC) is not kept: its sides are ordinary boundaries');
  if (skipped.size > 0) raw.notes.push(`skipped keywords: ${listed(skipped)}`);
  raw.notes.push(...text.notesOnNames());
  raw.tagByNames(markers, raw.spaceDimension - 1);
  return raw;
}

function readPoints(text: TextScanner, raw: RawMesh): void {
  const dimension = raw.spaceDimension;
  const coordinates = new Float64Array(dimension * text.rows(text.size(), dimension, 'points'));
  text.skipLine();
  for (let at = 0; at < coordinates.length; text.skipLine()) {
    coordinates[at++] = text.real();
    for (let axis = 1; axis < dimension; axis++) coordinates[at++] = text.onLine().real();
  }
  raw.coordinates = coordinates;
}

function readElements(text: TextScanner, raw: RawMesh, tag: number): void {
  const count = text.rows(text.size(), 3, 'elements');
  for (let element = 0; element < count; element++) {
    text.skipLine();
    const type = text.integer();
    const shape = SHAPES.get(type);
    if (!shape) throw text.fail(unsupportedCells(nameOfCellType(type)));
    const block = raw.block(shape);
    const at = block.add(element, tag);
    for (let k = 0; k < shape.nodes; k++) block.nodes[at + k] = text.onLine().integer();
  }
  text.skipLine();
}

export function printSu2(content: MeshContent): Written {
  const { mesh } = content;
  const { dimension } = mesh;
  if (dimension < mesh.spaceDimension) throw invalidInput('SU2 holds no surfaces; use Gmsh, Medit, VTU or STL');
  const notes = lossNotes('SU2', content, [
    'fields',
    'regions',
    'region names',
    'groups',
    'corners',
    'ridges',
    'required entities',
  ]);
  const out = new ByteBuffer();
  const sink = new TextSink(out);
  const putElement = (table: Indices, width: number, row: number): void => {
    sink.integer(LINEAR_TYPES[width - 1]);
    for (let k = 0; k < width; k++) sink.integer(table[row * width + k]);
    if (table === mesh.cells) sink.integer(row);
    sink.endRow();
  };
  out.text(`NDIME= ${dimension}\nNELEM= ${mesh.cellCount}\n`);
  for (let cell = 0; cell < mesh.cellCount; cell++) putElement(mesh.cells, dimension + 1, cell);
  out.text(`NPOIN= ${mesh.vertexCount}\n`);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    putPoint(sink, mesh.coordinates, dimension, vertex, dimension);
    sink.integer(vertex);
    sink.endRow();
  }
  const markers = markersOf(mesh, notes);
  out.text(`NMARK= ${markers.size}\n`);
  for (const [name, facets] of markers) {
    out.text(`MARKER_TAG= ${name}\nMARKER_ELEMS= ${facets.length}\n`);
    for (const facet of facets) putElement(mesh.facets, dimension, facet);
  }
  return { bytes: out.finish(), notes };
}

/** The facets of each marker. SU2 wants a condition on every marker, so inner facets without a label get none. */
function markersOf(mesh: Mesh, notes: string[]): Map<string, number[]> {
  const markers = new Map<string, number[]>();
  const neighbors = cellNeighbors(mesh);
  const sides = facetSides(mesh);
  for (const [label, all] of rowsByTag(mesh.labels)) {
    const given = mesh.labelNames[label] ?? String(label);
    let name = given.replace(/[\s\p{Cc}%=,;()]/gu, '_') || String(label);
    while (markers.has(name)) name += `_${label}`;
    if (name !== given) notes.push(`the label ${listed([given])} is the SU2 marker ${name}`);
    const facets = label === 0 ? all.filter((facet) => neighbors[sides[facet]] < 0) : all;
    if (facets.length > 0) markers.set(name, facets);
  }
  return markers;
}
