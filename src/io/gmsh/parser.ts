import { pickRows } from '../../numerics/mesh/rows.js';
import type { NumberSource } from '../bytes/source.js';
import type { TextScanner } from '../bytes/text-scanner.js';
import { RawMesh, type ElementBlock } from '../raw-mesh.js';
import { Groups } from './groups.js';
import { TagIndex } from './tag-index.js';

/** What the sections of one Gmsh file share. */
export class GmshParser {
  readonly raw = new RawMesh(1);
  readonly groups = new Groups();
  /** Physical tags by `dimension,entity`; null for the borders that partitioning adds. */
  readonly entities = new Map<string, readonly number[] | null>();
  nodes = new TagIndex(new Float64Array(0));

  constructor(
    readonly text: TextScanner,
    /** The text scanner itself, or a binary one on its cursor. */
    readonly data: NumberSource,
    readonly version: 2 | 4 | 4.1,
  ) {}

  get binary(): boolean {
    return this.data !== this.text;
  }

  /** Moves from a line of text to the data that follow it. */
  beginData(): NumberSource {
    if (this.binary) this.text.skipLine();
    return this.data;
  }

  /** Vertices are put in the order of their tags. */
  setNodes(tags: Float64Array, coordinates: Float64Array): void {
    if (this.raw.nodeCount > 0) throw this.data.fail('there is a second $Nodes section');
    const { sorted, rows } = (this.nodes = new TagIndex(tags));
    const repeated = sorted.find((tag, i) => tag === sorted[i - 1]);
    if (repeated !== undefined) throw this.data.fail(`node ${repeated} is listed twice`);
    this.raw.nodeIds = sorted;
    this.raw.coordinates = rows ? pickRows(coordinates, 3, rows) : coordinates;
  }

  /** A tag of a node or an element: version 4.1 made them wider. */
  readTag(): number {
    return this.version === 4.1 ? this.data.size() : this.data.integer();
  }

  /** Reads an element's nodes into a new row of the block. */
  readElement(block: ElementBlock, id: number, membership: number): void {
    const at = block.add(id, membership);
    for (let k = 0; k < block.shape.nodes; k++) {
      const tag = this.readTag();
      const node = this.nodes.rankOf(tag);
      if (node < 0) throw this.data.fail(`element ${id} has node ${tag}, which is not among the $Nodes`);
      block.nodes[at + k] = node;
    }
  }
}
