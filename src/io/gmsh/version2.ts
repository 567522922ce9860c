import type { ElementBlock } from '../raw-mesh.js';
import { shapeOfType } from './element-types.js';
import type { GmshParser } from './parser.js';

/** An element may be in this many physical groups. */
const MAX_GROUPS = 1000;

export function readNodes2(parser: GmshParser): void {
  const declared = parser.text.size();
  const data = parser.beginData();
  const tags = new Float64Array(data.rows(declared, 4, 'nodes'));
  const coordinates = new Float64Array(3 * tags.length);
  for (let node = 0; node < tags.length; node++) {
    tags[node] = data.integer();
    for (let axis = 0; axis < 3; axis++) coordinates[3 * node + axis] = data.real();
  }
  parser.setNodes(tags, coordinates);
}

export function readElements2(parser: GmshParser): void {
  const { binary, groups, raw } = parser;
  const declared = parser.text.size();
  const data = parser.beginData();
  const total = data.rows(declared, 2, 'elements');
  let [type, tagCount, leftInRun] = [0, 0, 0];
  let [physical, entity, membership] = [0, 0, groups.indexOf(0, [])];
  for (let element = 0; element < total; element++) {
    if (binary && leftInRun-- === 0) {
      [type, leftInRun, tagCount] = [data.integer(), data.integer() - 1, data.integer()];
      if (leftInRun < 0 || leftInRun >= total - element) throw data.fail('a run of elements does not fit their count');
    }
    const id = data.integer();
    if (!binary) [type, tagCount] = [data.integer(), data.integer()];
    const block = raw.block(shapeOfType(data, type));
    const first = data.rows(tagCount, 1, 'tags') > 0 ? data.integer() : 0;
    const second = tagCount > 1 ? data.integer() : 0;
    for (let partition = 2; partition < tagCount; partition++) data.integer();
    if (first !== physical || second !== entity)
      [physical, entity, membership] = [first, second, groups.indexOf(second, [first])];
    parser.readElement(block, id, membership);

    // Gmsh repeats an element for each of its groups.
    const previous = block.count - 2;
    if (!repeatsPrevious(block)) continue;
    const joined = groups.joined(block.tags[previous], physical);
    if (joined === block.tags[previous]) continue;
    if (groups.groupCount(joined) > MAX_GROUPS)
      throw data.fail(`element ${id} is in over ${MAX_GROUPS} physical groups`);
    block.tags[previous] = joined;
    block.count--;
  }
}

function repeatsPrevious({ count, nodes, shape }: ElementBlock): boolean {
  if (count < 2) return false;
  const start = (count - 2) * shape.nodes;
  // A group with a negative tag reverses its copy.
  for (let k = 0; k < shape.corners; k++) {
    let found = false;
    for (let i = 0; i < shape.corners; i++) found ||= nodes[start + i] === nodes[start + shape.nodes + k];
    if (!found) return false;
  }
  return true;
}
