import { readReals, type NumberSource } from '../bytes/source.js';
import { ElementBlock } from '../raw-mesh.js';
import { shapeOfType } from './element-types.js';
import type { GmshParser } from './parser.js';

const readIntegers = (data: NumberSource, nouns: string, width = 1): number[] =>
  Array.from({ length: width * data.rows(data.size(), width, nouns) }, () => data.integer());

export function readEntities(parser: GmshParser, partitioned: boolean): void {
  const data = parser.beginData();
  if (partitioned) {
    data.size();
    readIntegers(data, 'ghost entities', 2);
  }
  const counts = [0, 1, 2, 3].map(() => data.rows(data.size(), 5, 'entities'));
  counts.forEach((count, dimension) => {
    for (let i = 0; i < count; i++) {
      const entity = data.integer();
      const [parentDimension] = partitioned
        ? [data.integer(), data.integer(), readIntegers(data, 'partitions')]
        : [dimension];
      readReals(data, dimension === 0 && parser.version === 4.1 ? 3 : 6);
      const physicals = readIntegers(data, 'physical tags');
      if (dimension > 0) readIntegers(data, 'bounding entities');
      parser.entities.set(`${dimension},${entity}`, parentDimension === dimension ? physicals : null);
    }
  });
}

/** The number of blocks and the number of their rows in all. */
function readSectionHeader({ data, version }: GmshParser, width: number, nouns: string): [number, number] {
  const blocks = data.rows(data.size(), 4, 'blocks');
  const total = data.rows(data.size(), width, nouns);
  if (version === 4.1) for (let bound = 0; bound < 2; bound++) data.size();
  return [blocks, total];
}

function readBlockHeader(
  { data, version }: GmshParser,
  left: number,
): Record<'dimension' | 'entity' | 'kind' | 'count', number> {
  const [first, second, kind, count] = [data.integer(), data.integer(), data.integer(), data.size()];
  const [dimension, entity] = version === 4.1 ? [first, second] : [second, first];
  if (dimension < 0 || dimension > 3) throw data.fail(`a block has dimension ${dimension}`);
  if (count < 0 || count > left) throw data.fail(`a block has ${count} rows, but the section's total leaves ${left}`);
  return { dimension, entity, kind, count };
}

export function readNodes4(parser: GmshParser): void {
  const data = parser.beginData();
  const [blocks, total] = readSectionHeader(parser, 4, 'nodes');
  const tags = new Float64Array(total);
  const coordinates = new Float64Array(3 * total);
  let done = 0;
  for (let block = 0; block < blocks; block++) {
    const { dimension, kind: parametric, count } = readBlockHeader(parser, total - done);
    const end = done + count;
    if (parser.version === 4.1) for (let node = done; node < end; node++) tags[node] = data.size();
    for (; done < end; done++) {
      if (parser.version === 4) tags[done] = data.integer();
      for (let axis = 0; axis < 3; axis++) coordinates[3 * done + axis] = data.real();
      if (parametric) for (let axis = 0; axis < dimension; axis++) data.real();
    }
  }
  if (done < total) throw data.fail(`${total} nodes are declared, but the blocks hold ${done}`);
  parser.setNodes(tags, coordinates);
}

export function readElements4(parser: GmshParser): void {
  const data = parser.beginData();
  const [blocks, total] = readSectionHeader(parser, 2, 'elements');
  const memberships = new Map<string, number>();
  let done = 0;
  for (let i = 0; i < blocks; i++) {
    const { dimension, entity, kind, count } = readBlockHeader(parser, total - done);
    const shape = shapeOfType(data, kind);
    const key = `${dimension},${entity}`;
    const physicals = parser.entities.get(key);
    const membership = memberships.get(key) ?? parser.groups.indexOf(entity, physicals ?? []);
    memberships.set(key, membership);
    const block = physicals === null ? new ElementBlock(shape) : parser.raw.block(shape);
    block.reserve(data.rows(count, shape.nodes + 1, 'elements'));
    for (let row = 0; row < count; row++) parser.readElement(block, parser.readTag(), membership);
    done += count;
  }
  if (done < total) throw data.fail(`${total} elements are declared, but the blocks hold ${done}`);
}
