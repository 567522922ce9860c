import { BinaryScanner } from '../bytes/binary-scanner.js';
import { checkComponents, readReals } from '../bytes/source.js';
import { TextScanner } from '../bytes/text-scanner.js';
import { pickComponents } from '../place-fields.js';
import type { RawField, RawMesh } from '../raw-mesh.js';
import { asciiCompatible, indexOfText, listed } from '../text.js';
import { GmshParser } from './parser.js';
import { TagIndex } from './tag-index.js';
import { readElements2, readNodes2 } from './version2.js';
import { readElements4, readEntities, readNodes4 } from './version4.js';

const READERS = new Map<string, (parser: GmshParser) => void>([
  ['PhysicalNames', readNames],
  ['Entities', (parser) => readEntities(parser, false)],
  ['PartitionedEntities', (parser) => readEntities(parser, true)],
  ['Nodes', (parser) => (parser.version === 2 ? readNodes2 : readNodes4)(parser)],
  ['Elements', (parser) => (parser.version === 2 ? readElements2 : readElements4)(parser)],
  ['NodeData', (parser) => readData(parser, 'nodes')],
  ['ElementData', (parser) => readData(parser, 'elements')],
]);

/** Parses a Gmsh file of version 2.x, 4.0 or 4.1, text or binary. */
export function parseGmsh(bytes: Uint8Array): RawMesh {
  const text = new TextScanner(asciiCompatible(bytes));
  while (text.peek() === '$Comments') skipSection(text, text.word().slice(1));
  const parser = readFormat(text);
  const skipped = new Set<string>();
  while (text.hasMore()) {
    const word = text.word();
    if (!word.startsWith('$')) throw text.unexpected('a section, such as $Nodes', word);
    const section = word.slice(1);
    const read = READERS.get(section);
    if (read) {
      read(parser);
      text.expect(`$End${section}`);
    } else {
      const empty = text.peek() === '0';
      skipSection(text, section);
      if (!empty && !/^Comments?$|^MeshFormat$/.test(section)) skipped.add(word);
    }
  }
  const { raw, groups } = parser;
  groups.resolve(raw);
  raw.notes.push(...text.notesOnNames());
  if (skipped.delete('$Periodic'))
    raw.notes.push('periodicity ($Periodic) is not kept: its sides are ordinary boundaries');
  if (skipped.size > 0) raw.notes.push(`skipped sections: ${listed(skipped)}`);
  return raw;
}

function skipSection(text: TextScanner, section: string): void {
  const end = indexOfText(text.bytes, `$End${section}`, text.at);
  if (end < 0) throw text.fail(`${listed([`$${section}`])} has no end; is the file cut short?`);
  text.at = end;
  text.word();
}

function readFormat(text: TextScanner): GmshParser {
  if (text.peek() === '$NOD') throw text.fail('Gmsh files of version 1 cannot be read; save it as version 4.1 or 2.2');
  text.expect('$MeshFormat');
  const [number, binary, width] = [text.real(), text.integer(), text.integer()];
  const version = number >= 2 && number < 3 ? 2 : number === 4 ? 4 : number === 4.1 ? 4.1 : undefined;
  if (!version) throw text.fail(`Gmsh files of version ${number} cannot be read; save it as version 4.1 or 2.2`);
  let data;
  if (binary) {
    if (width !== 4 && width !== 8) throw text.fail(`the data size is ${width}, but must be 4 or 8`);
    text.skipLine();
    const littleEndian = text.bytes[text.at] === 1;
    data = new BinaryScanner(text, { littleEndian, sizeBytes: width, realBytes: version === 4.1 ? 8 : width });
    if (data.integer() !== 1) throw text.fail('the binary data are damaged; was the file copied as text?');
  }
  text.expect('$EndMeshFormat');
  return new GmshParser(text, data ?? text, version);
}

function readString(text: TextScanner): string {
  text.hasMore();
  return text.name().replace(/^"(.*)"$/s, '$1');
}

function readNames({ text, raw }: GmshParser): void {
  for (let left = text.rows(text.size(), 2, 'names'); left > 0; left--) {
    const first = text.integer();
    // Version 2.0 gives no dimension.
    const everywhere = text.peek().startsWith('"');
    const tag = everywhere ? first : text.integer();
    if (!everywhere && (first < 0 || first > 3)) throw text.fail(`a physical name has dimension ${first}`);
    const name = readString(text);
    if (name !== '') for (const dimension of everywhere ? [1, 2, 3] : [first]) raw.names[dimension][tag] = name;
  }
}

function readData(parser: GmshParser, at: RawField['at']): void {
  const { text, raw } = parser;
  const [name] = Array.from({ length: text.rows(text.size(), 1, 'strings') }, () => readString(text));
  readReals(text, text.rows(text.size(), 1, 'times'));
  const integers = Array.from({ length: text.rows(text.size(), 1, 'integers') }, () => text.integer());
  if (integers.length < 3) throw text.fail('the data need a step, a number of components and a number of rows');
  const components = checkComponents(text, integers[1]);
  const data = parser.beginData();
  const tags = new Float64Array(data.rows(integers[2], components + 1, 'rows of values'));
  const values = new Float64Array(tags.length * components);
  for (let row = 0; row < tags.length; row++) {
    tags[row] = data.integer();
    for (let k = 0; k < components; k++) values[row * components + k] = data.real();
  }
  const index = new TagIndex(tags);
  const rowOf = (key: number): number => index.rowOf(at === 'nodes' ? parser.nodes.sorted[key] : key);
  const field = { name: name || `field${raw.fields.length + 1}`, at, components, values, rowOf };
  const transposed = [0, 3, 6, 1, 4, 7, 2, 5, 8];
  const symmetric = components === 9 && values.every((value, i) => value === values[i - (i % 9) + transposed[i % 9]]);
  raw.fields.push(symmetric ? pickComponents(field, [0, 1, 4, 2, 5, 8]) : field);
}
