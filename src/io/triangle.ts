import { within } from '../numerics/failure.js';
import { checkComponents } from './bytes/source.js';
import { TextScanner } from './bytes/text-scanner.js';
import { withExtension } from './file-names.js';
import { LINE, quadratic, RawMesh, SIMPLICES, TETRAHEDRON, TRIANGLE, type Shape } from './raw-mesh.js';
import { asciiCompatible } from './text.js';

/** The files that go with the .ele file of Triangle or TetGen, by their extension. Only `node` is needed. */
export interface TriangleCompanions {
  readonly node?: Uint8Array;
  /** Labels come from the first of these three that is given. */
  readonly face?: Uint8Array;
  readonly poly?: Uint8Array;
  readonly edge?: Uint8Array;
}

const QUADRATIC = new Map([
  [6, quadratic(TRIANGLE, '12 20 01')],
  [10, { ...TETRAHEDRON, nodes: 10 }],
]);

export const scanTriangleFile = (bytes: Uint8Array): TextScanner => new TextScanner(asciiCompatible(bytes), '#');

/** A count, and the numbers that may follow it on its line. */
export function readHeader(text: TextScanner): number[] {
  const header = [text.size()];
  while (header.length < 4 && text.lineHasMore()) header.push(text.integer());
  return header;
}

/** Calls `readRow` after the number that begins each row. Further columns are ignored, as Triangle ignores them. */
export function readRows(text: TextScanner, count: number, readRow: (id: number, row: number) => void): void {
  for (let row = 0; row < count; row++) {
    text.skipLine();
    readRow(text.integer(), row);
  }
  text.skipLine();
}

export function expectEnd(text: TextScanner): void {
  if (text.hasMore()) throw text.unexpected('the end of the file', text.word());
}

/** Reads the vertices that begin a .node or .poly file. Their attributes become fields. */
export function readNodes(text: TextScanner): RawMesh {
  const [count, dimension = 2, attributes = 0, marked = 0] = readHeader(text);
  if (dimension !== 2 && dimension !== 3) throw text.fail(`the dimension is ${dimension}, but must be 2 or 3`);
  if (attributes !== 0) checkComponents(text, attributes);
  const raw = new RawMesh(1);
  const coordinates = new Float64Array(dimension * text.rows(count, 1 + dimension + attributes, 'vertices'));
  const columns = Array.from({ length: attributes }, () => new Float64Array(count));
  readRows(text, count, (id, row) => {
    if (row === 0) raw.firstIndex = id;
    if (id !== raw.firstIndex + row) throw text.fail(`expected vertex ${raw.firstIndex + row}, but found ${id}`);
    for (let axis = 0; axis < dimension; axis++) coordinates[row * dimension + axis] = text.onLine().real();
    for (const column of columns) column[row] = text.onLine().real();
    if (marked && text.lineHasMore() && text.integer() !== 0) raw.hasVertexTags = true;
  });
  [raw.spaceDimension, raw.coordinates] = [dimension, coordinates];
  columns.forEach((values, k) => raw.fields.push({ name: `attribute${k + 1}`, at: 'nodes', components: 1, values }));
  return raw;
}

/** Reads rows of nodes, each followed by a tag if `tagged`. */
export function readElements(text: TextScanner, raw: RawMesh, shape: Shape, count: number, tagged: boolean): void {
  const block = raw.block(shape);
  const [first, last] = [raw.firstIndex, raw.firstIndex + raw.nodeCount - 1];
  block.reserve(text.rows(count, 1 + shape.nodes, `${shape.name} rows`));
  readRows(text, count, (id) => {
    const at = block.add(id, 0);
    for (let k = 0; k < shape.nodes; k++) {
      const node = text.onLine().integer();
      if (node < first || node > last)
        throw text.fail(`${shape.name} ${id} has vertex ${node}, but the vertices are ${first} to ${last}`);
      block.nodes[at + k] = node - first;
    }
    if (tagged && text.lineHasMore()) block.tags[block.count - 1] = text.integer();
  });
}

/** Parses an .ele file with its companions. Its first attribute is the region. */
export function parseTriangle(ele: Uint8Array, companions: TriangleCompanions, name = '.ele'): RawMesh {
  const text = scanTriangleFile(ele);
  const inFile = <A>(extension: keyof TriangleCompanions, read: (scanner: TextScanner) => A): A | undefined => {
    const bytes = companions[extension];
    return bytes && within({ file: withExtension(name, extension) }, () => read(scanTriangleFile(bytes)));
  };
  const raw = inFile('node', (scanner) => {
    const nodes = readNodes(scanner);
    expectEnd(scanner);
    return nodes;
  });
  if (!raw) throw text.fail('an .ele file needs the .node file of the same name');
  const [count, width = 3, attributes = 0] = readHeader(text);
  const shape = QUADRATIC.get(width) ?? SIMPLICES.slice(2).find(({ nodes }) => nodes === width);
  if (!shape) throw text.fail(`its cells have ${width} nodes, but must have 3, 4, 6 or 10`);
  readElements(text, raw, shape, count, attributes > 0);
  expectEnd(text);
  if (attributes > 1) raw.notes.push('of the attributes of cells only the first is kept, as their region');

  const source = shape.dimension === 3 ? 'face' : companions.poly ? 'poly' : 'edge';
  inFile(source, (scanner) => {
    if (source === 'poly' && readNodes(scanner).nodeCount > 0)
      return void raw.notes.push('the .poly file is an outline with its own vertices, so it gives no labels');
    const [facetCount, marked = 0] = readHeader(scanner);
    const facet = source === 'face' ? TRIANGLE : LINE;
    readElements(scanner, raw, facet, facetCount, marked > 0);
    // These files may list every side; only the marked ones mean something.
    if (source !== 'poly') raw.block(facet).keep((row, { tags }) => tags[row] !== 0);
  });
  return raw;
}
