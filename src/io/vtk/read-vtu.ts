import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { invalidInput, limitExceeded, within } from '../../numerics/failure.js';
import { checkComponents, MAX_FILE_ENTITIES } from '../bytes/source.js';
import type { RawMesh } from '../raw-mesh.js';
import { asciiCompatible, decodeText, indexOfText, listed, quoted } from '../text.js';
import { isAboutTags, rawMeshOfGrid, type DataArray } from './grid.js';
import { asDeclared, SCALAR_TYPES } from './scalars.js';
import { binaryArray, MAX_COMPRESSION, textArray, type Storage } from './vtu-arrays.js';
import { unescapeXml } from '../xml.js';

const MAX_NESTING = 100;
const MAX_UNPACKED_BYTES = 2 ** 32;

const property = (node: unknown, key: string): unknown =>
  typeof node === 'object' && node !== null ? Reflect.get(node, key) : undefined;
const children = (node: unknown, tag: string): unknown[] => [property(node, tag) ?? []].flat();
const child = (node: unknown, tag: string): unknown => children(node, tag)[0];

function attribute(node: unknown, name: string): string | undefined {
  const value = property(node, `@_${name}`);
  return typeof value === 'string' ? unescapeXml(value) : undefined;
}

function wholeAttribute(node: unknown, name: string, limit: number, usual?: number): number {
  const text = attribute(node, name);
  const value = text?.trim() ? Number(text) : usual;
  if (value !== undefined && Number.isInteger(value) && value >= 0 && value <= limit) return value;
  throw invalidInput(`${name} is ${text === undefined ? 'missing' : quoted(text)}, but must be 0 to ${limit}`);
}

/** Parses a VTK XML unstructured grid: text, base64 or raw, inline or appended, plain or packed by zlib. */
export function parseVtu(file: Uint8Array): RawMesh {
  const bytes = asciiCompatible(file);
  const { root, appended, appendedIsRaw } = parseXml(bytes);
  const type = attribute(root, 'type') ?? '';
  if (type !== 'UnstructuredGrid')
    throw invalidInput(`it is a VTK file of type ${quoted(type)}; save it as a .vtu file`);
  const header = SCALAR_TYPES.get(attribute(root, 'header_type') === 'UInt64' ? 'UInt64' : 'UInt32');
  const grid = child(root, 'UnstructuredGrid');
  const pieces = children(grid, 'Piece');
  if (!header || pieces.length !== 1) throw invalidInput(`it has ${pieces.length} pieces; merge them into one`);
  const compressor = attribute(root, 'compressor');
  const storage: Storage = {
    littleEndian: attribute(root, 'byte_order') !== 'BigEndian',
    header,
    compressor,
    appended,
    appendedIsRaw,
    budget: Math.min(MAX_UNPACKED_BYTES, bytes.length * (compressor ? MAX_COMPRESSION : 8)),
  };

  const [piece] = pieces;
  const pointCount = wholeAttribute(piece, 'NumberOfPoints', MAX_FILE_ENTITIES);
  const cellCount = wholeAttribute(piece, 'NumberOfCells', MAX_FILE_ENTITIES);
  const arraysIn = (parent: unknown, tag: string): unknown[] =>
    ['DataArray', 'Array'].flatMap((kind) => children(child(parent, tag), kind));
  const needed = (node: unknown, name: string, rows: number, components: number): Float64Array => {
    const array = node === undefined ? undefined : readArray(storage, node, rows);
    if (array?.components !== components) throw invalidInput(`the array of ${name} is missing or has the wrong shape`);
    return array.values;
  };
  const ofCells = (name: string, rows: number): Float64Array =>
    needed(
      arraysIn(piece, 'Cells').find((node) => attribute(node, 'Name') === name),
      name,
      rows,
      1,
    );
  const skipped: string[] = [];
  const data = (nodes: unknown[], rows?: number): DataArray[] =>
    nodes.flatMap((node) => {
      const array = readArray(storage, node, rows ?? wholeAttribute(node, 'NumberOfTuples', MAX_FILE_ENTITIES));
      if (!array) skipped.push(attribute(node, 'Name') ?? 'unnamed');
      return array ?? [];
    });
  const offsets = ofCells('offsets', cellCount);
  const linkCount = offsets.at(-1) ?? 0;
  if (!Number.isInteger(linkCount) || linkCount < 0) throw invalidInput(`the last of the offsets is ${linkCount}`);
  const isNames = (node: unknown): boolean => isAboutTags(attribute(node, 'Name') ?? '');
  const fieldData = arraysIn(grid, 'FieldData');
  for (const node of fieldData) if (!isNames(node)) skipped.push(attribute(node, 'Name') ?? 'unnamed');
  return rawMeshOfGrid({
    points: needed(arraysIn(piece, 'Points')[0], 'points', pointCount, 3),
    connectivity: ofCells('connectivity', linkCount),
    offsets,
    types: ofCells('types', cellCount),
    pointData: data(arraysIn(piece, 'PointData'), pointCount),
    cellData: data(arraysIn(piece, 'CellData'), cellCount),
    fieldData: data(fieldData.filter(isNames)),
    notes: skipped.length > 0 ? [`skipped arrays: ${listed(skipped)}`] : [],
  });
}

/** Appended data may be raw bytes, so they are cut off before the XML is parsed. */
function parseXml(bytes: Uint8Array): Pick<Storage, 'appended' | 'appendedIsRaw'> & { root: unknown } {
  const tag = indexOfText(bytes, '<AppendedData');
  const data = tag < 0 ? -1 : indexOfText(bytes, '_', tag);
  const xml = tag < 0 ? decodeText(bytes) : `${decodeText(bytes.subarray(0, tag))}</VTKFile>`;
  if (!xml.includes('</VTKFile')) {
    const line = xml.trimEnd().split('\n').length;
    throw invalidInput('expected </VTKFile>, but the file ends; is it cut short?', { line });
  }
  if (xml.includes('<!DOCTYPE')) throw invalidInput('a VTU file may not have a DOCTYPE; remove it');
  const parser = new XMLParser({
    ignoreAttributes: false,
    processEntities: false,
    parseTagValue: false,
    trimValues: false,
    stopNodes: ['*.DataArray'],
    maxNestedTags: MAX_NESTING,
  });
  let document: unknown;
  try {
    document = parser.parse(xml);
  } catch (error) {
    if (/nested/i.test(String(error))) throw limitExceeded(`its XML is nested deeper than the limit of ${MAX_NESTING}`);
    throw invalidInput('the XML is damaged', { line: lineOfDamage(xml) });
  }
  return {
    root: child(document, 'VTKFile'),
    appended: bytes.subarray(data < 0 ? bytes.length : data + 1),
    appendedIsRaw: data > 0 && /encoding\s*=\s*["']raw/.test(decodeText(bytes.subarray(tag, data))),
  };
}

function lineOfDamage(xml: string): number | undefined {
  const verdict = XMLValidator.validate(xml);
  return verdict === true ? undefined : verdict.err.line;
}

/** The array of a DataArray element, unless it holds other things than numbers. */
function readArray(storage: Storage, node: unknown, rows: number): (DataArray & { values: Float64Array }) | undefined {
  const type = SCALAR_TYPES.get(attribute(node, 'type') ?? '');
  const name = attribute(node, 'Name') || 'unnamed';
  if (!type) return undefined;
  return within({ key: `array ${quoted(name)}` }, () => {
    const components = checkComponents({ fail: invalidInput }, wholeAttribute(node, 'NumberOfComponents', 2 ** 31, 1));
    const format = attribute(node, 'format') ?? 'ascii';
    const content = ownText(String(property(node, '#text') ?? ''));
    const place = format === 'appended' ? wholeAttribute(node, 'offset', storage.appended.length) : content;
    const count = rows * components;
    return {
      name,
      components,
      values:
        format === 'ascii' ? asDeclared(textArray(content, count), type) : binaryArray(storage, place, type, count),
    };
  });
}

/** An element's text without the InformationKey elements that VTK puts beside it. */
function ownText(content: string): string {
  const first = content.indexOf('<');
  return first < 0 ? content : `${content.slice(0, first)} ${content.slice(content.lastIndexOf('>') + 1)}`;
}
