import type { Indices } from '../../numerics/arrays.js';
import { attempt, invalidInput, type Result } from '../../numerics/failure.js';
import type { Field } from '../../numerics/mesh/field.js';
import { joinIndices, simplexKey } from '../../numerics/mesh/rows.js';
import { ByteBuffer } from '../bytes/byte-buffer.js';
import { BinarySink, TextSink, putPoint, putTaggedRows, type NumberSink } from '../bytes/sink.js';
import { lossNotes, splitOddFields } from '../losses.js';
import { checkFields, type MeshContent, type Written } from '../mesh-file.js';
import { listed } from '../text.js';
import { CODES, componentsOfTypes, type Keyword } from './keywords.js';

/** The most that a real takes as text. */
const REAL_BYTES = 25;

type PutSection = (keyword: Keyword, count: number, putRows: (sink: NumberSink) => void) => void;

/** A file of version 2, which has doubles. Empty sections are left out. */
function printFile(
  dimension: number,
  binary: boolean,
  capacity: number,
  putSections: (put: PutSection) => void,
): Uint8Array {
  const out = new ByteBuffer(capacity);
  const sink = binary ? new BinarySink(out, 4) : new TextSink(out);
  if (binary) for (const word of [1, 2, CODES.Dimension, 20, dimension]) sink.integer(word);
  else out.text(`MeshVersionFormatted 2\n\nDimension ${dimension}\n`);
  putSections((keyword, count, putRows) => {
    if (count === 0) return;
    const start = out.length;
    if (binary) for (const word of [CODES[keyword], 0, count]) sink.integer(word);
    else out.text(`\n${keyword}\n${count}\n`);
    putRows(sink);
    if (binary) out.view.setInt32(start + 4, out.length, true);
  });
  if (binary) for (const word of [CODES.End, 0]) sink.integer(word);
  else out.text('\nEnd\n');
  return out.finish();
}

/** Simplices that later sections refer to by their row. */
class Listing {
  constructor(
    readonly width: number,
    public table: Indices,
    public tags: Indices,
  ) {}

  /** The rows of the `wanted` simplices; those that are missing are added. */
  rowsOf(wanted: Indices, tags?: Indices): Indices {
    const { width } = this;
    if (wanted.length === 0) return wanted;
    const rows = new Map<string, number>();
    const touched = new Set(wanted);
    for (let row = 0; row < this.tags.length; row++)
      if (touched.has(this.table[row * width])) rows.set(simplexKey(this.table, width, row), row);
    const [added, addedTags]: number[][] = [[], []];
    const found = Int32Array.from({ length: wanted.length / width }, (_, i) => {
      const row = rows.get(simplexKey(wanted, width, i));
      if (row !== undefined) return row;
      added.push(...wanted.subarray(i * width, (i + 1) * width));
      return this.tags.length + addedTags.push(tags?.[i] ?? 0) - 1;
    });
    this.table = joinIndices(this.table, Int32Array.from(added));
    this.tags = joinIndices(this.tags, Int32Array.from(addedTags));
    return found;
  }
}

export function printMedit(content: MeshContent, binary: boolean): Written {
  const { mesh } = content;
  const { coordinates, spaceDimension, required } = mesh;
  const cells = new Listing(mesh.dimension + 1, mesh.cells, mesh.regions);
  const facets = new Listing(mesh.dimension, mesh.facets, mesh.labels);
  const [edges, triangles] =
    mesh.dimension === 2 ? [facets, cells] : [new Listing(2, mesh.ridges, mesh.ridgeLabels), facets];
  const marks: [Keyword, Indices][] = [
    ['Corners', mesh.corners],
    ['RequiredVertices', required.vertices],
    ['Ridges', edges.rowsOf(mesh.ridges, mesh.ridgeLabels)],
    ['RequiredEdges', edges.rowsOf(required.edges)],
    ['RequiredTriangles', triangles.rowsOf(required.triangles)],
  ];
  const capacity = REAL_BYTES * coordinates.length + 10 * (mesh.cells.length + mesh.facets.length);
  const bytes = printFile(spaceDimension, binary, capacity, (put) => {
    const putListing = (keyword: Keyword, { table, width, tags }: Listing): void =>
      put(keyword, tags.length, (sink) => putTaggedRows(sink, table, width, tags));
    put('Vertices', mesh.vertexCount, (sink) => {
      for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
        putPoint(sink, coordinates, spaceDimension, vertex, spaceDimension);
        sink.integer(0);
        sink.endRow();
      }
    });
    putListing('Edges', edges);
    putListing('Triangles', triangles);
    if (mesh.dimension === 3) putListing('Tetrahedra', cells);
    for (const [keyword, rows] of marks) {
      put(keyword, rows.length, (sink) => {
        for (const row of rows) {
          sink.integer(row + 1);
          sink.endRow();
        }
      });
    }
  });
  return { bytes, notes: lossNotes('Medit', content, ['fields', 'region names', 'label names', 'groups']) };
}

export interface WriteFieldsOptions {
  /** Write .solb instead of .sol. Default false. */
  readonly binary?: boolean;
}

/** Writes fields as a Medit solution: those at vertices in the order given, then those on cells. */
export function writeFields(content: MeshContent, { binary = false }: WriteFieldsOptions = {}): Result<Written> {
  return attempt(() => {
    checkFields(content);
    const { mesh, fields: given = [] } = content;
    if (given.length === 0) throw invalidInput('there are no fields to write');
    const notes: string[] = [];
    const widths = componentsOfTypes(mesh.spaceDimension);
    const fields = splitOddFields(given, widths, notes);
    const atVertices = fields.filter(({ degree }) => degree > 0);
    const atCells = fields.filter(({ degree }) => degree === 0);
    const namesOf = (some: readonly Field[]): string => listed(some.map(({ name }) => name));
    const quadratic = fields.filter(({ degree }) => degree === 2);
    if (quadratic.length > 0) notes.push(`the Medit solution has only the values at vertices of ${namesOf(quadratic)}`);
    const ordered = [...atVertices, ...atCells];
    if (ordered.some(({ name }, i) => name !== `field${i + 1}`))
      notes.push(`the Medit solution does not keep names; its fields are, in order: ${namesOf(ordered)}`);

    const capacity = fields.reduce((sum, { values }) => sum + REAL_BYTES * values.length, 0);
    const bytes = printFile(mesh.spaceDimension, binary, capacity, (put) => {
      const putFields = (keyword: Keyword, count: number, some: readonly Field[]): void =>
        put(keyword, some.length > 0 ? count : 0, (sink) => {
          sink.integer(some.length);
          for (const { components } of some) sink.integer(widths.indexOf(components) + 1);
          sink.endRow();
          for (let row = 0; row < count; row++) {
            for (const { components, values } of some)
              for (let k = 0; k < components; k++) sink.real(values[row * components + k]);
            sink.endRow();
          }
        });
      putFields('SolAtVertices', mesh.vertexCount, atVertices);
      putFields(mesh.dimension === 2 ? 'SolAtTriangles' : 'SolAtTetrahedra', mesh.cellCount, atCells);
    });
    return { bytes, notes };
  });
}
