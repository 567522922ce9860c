import type { Reals } from '../../numerics/arrays.js';
import { checkComponents, readReals } from '../bytes/source.js';
import { TextScanner } from '../bytes/text-scanner.js';
import type { RawMesh } from '../raw-mesh.js';
import { asciiCompatible, decodeText, listed, quoted } from '../text.js';
import { isAboutTags, POLY_LINE, POLY_VERTEX, POLYGON, rawMeshOfGrid, TRIANGLE_STRIP, type DataArray } from './grid.js';
import { asDeclared, decodeScalars, SCALAR_TYPES } from './scalars.js';

const TYPE_NAMES = new Map(
  Object.entries({
    Int8: 'char signed_char vtktypeint8',
    UInt8: 'unsigned_char vtktypeuint8',
    Int16: 'short vtktypeint16',
    UInt16: 'unsigned_short vtktypeuint16',
    Int32: 'int vtkidtype vtktypeint32',
    UInt32: 'unsigned_int vtktypeuint32',
    Int64: 'long vtktypeint64',
    UInt64: 'unsigned_long vtktypeuint64',
    Float32: 'float',
    Float64: 'double',
  }).flatMap(([type, names]) => names.split(' ').map((name) => [name, SCALAR_TYPES.get(type)] as const)),
);

/** The sections of cells, with the type of those that have one. */
const CELL_SECTIONS = new Map([
  ['CELLS', 0],
  ['VERTICES', POLY_VERTEX],
  ['LINES', POLY_LINE],
  ['POLYGONS', POLYGON],
  ['TRIANGLE_STRIPS', TRIANGLE_STRIP],
]);

/** Attributes that are declared by a name and a type, with their components. */
const ATTRIBUTES = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1 }),
);

/** Parses a legacy VTK unstructured grid or polygonal data set, text or binary, up to version 5.1. */
export function parseLegacyVtk(bytes: Uint8Array): RawMesh {
  const text = new TextScanner(asciiCompatible(bytes));
  text.hasMore();
  text.skipLine();
  // The title may be empty or missing.
  for (let lines = 0; lines < 2 && !/^(ASCII|BINARY)$/i.test(nextLine(text)); lines++) text.skipLine();
  const encoding = text.word();
  if (!/^(ASCII|BINARY)$/i.test(encoding)) throw text.unexpected('ASCII or BINARY', encoding);
  text.expect('DATASET');
  const dataset = text.word();
  if (!/^(UNSTRUCTURED_GRID|POLYDATA)$/i.test(dataset))
    throw text.fail(`the data set is ${quoted(dataset)}; save it as an unstructured grid`);
  return new LegacyParser(text, encoding.toUpperCase() === 'BINARY').parse();
}

function nextLine(text: TextScanner): string {
  text.hasMore();
  const { at } = text;
  const line = text.restOfLine();
  text.at = at;
  return line;
}

class LegacyParser {
  private readonly connectivity: number[] = [];
  private readonly offsets: number[] = [];
  private readonly types: number[] = [];
  private readonly fieldData: DataArray[] = [];
  /** Where the attributes that follow belong, and how many rows they have. */
  private target = { arrays: this.fieldData, rows: 0 };

  constructor(
    private readonly text: TextScanner,
    private readonly binary: boolean,
  ) {}

  parse(): RawMesh {
    const { text, fieldData, offsets } = this;
    let points: Reals = new Float64Array(0);
    let types: Reals | undefined;
    const [pointData, cellData]: DataArray[][] = [[], []];
    while (text.hasMore()) {
      const word = text.word();
      const keyword = word.toUpperCase();
      const cellType = CELL_SECTIONS.get(keyword);
      if (keyword === 'POINTS') points = this.numbers(3 * text.size(), text.word());
      else if (cellType !== undefined) this.readCells(cellType);
      else if (keyword === 'CELL_TYPES') types = this.numbers(text.size(), 'int');
      else if (keyword === 'POINT_DATA') this.beginData(pointData, points.length / 3, 'points');
      else if (keyword === 'CELL_DATA') this.beginData(cellData, offsets.length, 'cells');
      else if (keyword === 'METADATA') this.skipMetadata();
      else if (keyword === 'FIELD') this.readField();
      else this.readAttribute(word);
    }
    types ??= Float64Array.from(this.types);
    if (types.length !== offsets.length || types.includes(0))
      throw text.fail(
        `the CELL_TYPES of the ${offsets.length} cells are missing or do not fit; is the file cut short?`,
      );
    const skipped = fieldData.map(({ name }) => name).filter((name) => !isAboutTags(name));
    const notes = skipped.length > 0 ? [`skipped arrays: ${listed(skipped)}`] : [];
    const cells = { connectivity: Float64Array.from(this.connectivity), offsets: Float64Array.from(offsets), types };
    return rawMeshOfGrid({ points, ...cells, pointData, cellData, fieldData, notes });
  }

  private beginData(arrays: DataArray[], rows: number, nouns: string): void {
    const declared = this.text.size();
    if (declared !== rows) throw this.text.fail(`there are data for ${declared} ${nouns}, but ${rows} ${nouns}`);
    this.target = { arrays, rows };
  }

  private numbers(count: number, typeName: string): Float64Array {
    const { text } = this;
    const type = TYPE_NAMES.get(typeName.toLowerCase());
    if (!type) throw text.unexpected('a type of numbers', typeName);
    if (!this.binary) return asDeclared(readReals(text, text.rows(count, 1, 'numbers')), type);
    text.skipLine();
    const start = text.at;
    text.at += text.rows(count, type.bytes / 2, 'numbers') * type.bytes;
    if (text.at > text.bytes.length) throw text.unexpected('more data', '');
    return decodeScalars(text.bytes.subarray(start, text.at), type, false);
  }

  private readCells(type: number): void {
    const { text, connectivity, offsets } = this;
    const [count, size] = [text.size(), text.size()];
    const add = (nodes: Reals, start: number, end: number): void => {
      if (!(start >= 0 && end > start && end <= nodes.length && Number.isInteger(start) && Number.isInteger(end)))
        throw text.fail(`cell ${offsets.length} does not fit the declared size`);
      for (let i = start; i < end; i++) connectivity.push(nodes[i]);
      offsets.push(connectivity.length);
      this.types.push(type);
    };
    if (this.comesNext('OFFSETS')) {
      const starts = this.numbers(count, text.word());
      text.expect('CONNECTIVITY');
      const nodes = this.numbers(size, text.word());
      for (let cell = 1; cell < count; cell++) add(nodes, starts[cell - 1], starts[cell]);
    } else {
      const rows = this.numbers(size, 'int');
      for (let cell = 0, at = 0; cell < count; cell++, at += rows[at] + 1) add(rows, at + 1, at + 1 + rows[at]);
    }
  }

  /** Moves past `keyword` if it is the next word. Binary data may follow instead, so nothing else is touched. */
  private comesNext(keyword: string): boolean {
    const { text } = this;
    const { at } = text;
    text.hasMore();
    const found =
      String.fromCharCode(...text.bytes.subarray(text.at, text.at + keyword.length)).toUpperCase() === keyword;
    text.at = found ? text.at + keyword.length : at;
    return found;
  }

  /** Names write a blank as %20. */
  private name(): string {
    const unescape = (run: string): string =>
      decodeText(Uint8Array.from(run.slice(1).split('%'), (hex) => parseInt(hex, 16)));
    return this.text.word().replace(/(%[\da-f]{2})+/gi, unescape);
  }

  private readAttribute(word: string): void {
    const { text, target } = this;
    const keyword = word.toUpperCase();
    const name = this.name();
    const colour = this.binary ? 'unsigned_char' : 'float';
    let components = ATTRIBUTES.get(keyword);
    let type: string;
    if (components) type = text.word();
    else if (keyword === 'SCALARS') {
      [type, components] = [text.word(), text.lineHasMore() ? text.integer() : 1];
      if (this.comesNext('LOOKUP_TABLE')) text.word();
    } else if (keyword === 'TEXTURE_COORDINATES') [components, type] = [text.integer(), text.word()];
    else if (keyword === 'COLOR_SCALARS') [components, type] = [text.integer(), colour];
    else if (keyword === 'LOOKUP_TABLE') return void this.numbers(4 * text.size(), colour);
    else throw text.unexpected('a keyword', word);
    target.arrays.push({
      name,
      components,
      values: this.numbers(checkComponents(text, components) * target.rows, type),
    });
  }

  private readField(): void {
    const { text, target } = this;
    text.word();
    for (let left = text.rows(text.size(), 4, 'arrays'); left > 0; left--) {
      if (this.comesNext('METADATA')) this.skipMetadata();
      const [name, components, rows] = [this.name(), checkComponents(text, text.integer()), text.size()];
      const array = { name, components, values: this.numbers(components * rows, text.word()) };
      (rows === target.rows ? target.arrays : this.fieldData).push(array);
    }
  }

  /** It ends with an empty line. */
  private skipMetadata(): void {
    do this.text.skipLine();
    while (this.text.lineHasMore());
  }
}
