import type { Indices, Reals } from '../numerics/arrays.js';
import { attempt, within, type Result } from '../numerics/failure.js';
import { checkCoordinates } from '../numerics/mesh/check-cells.js';
import { BY_INDEX } from '../numerics/mesh/naming.js';
import type { TextScanner } from './bytes/text-scanner.js';
import { withExtension } from './file-names.js';
import type { ReadOptions } from './mesh-file.js';
import { LINE } from './raw-mesh.js';
import { expectEnd, readElements, readHeader, readNodes, readRows, scanTriangleFile } from './triangle.js';

type Point = readonly [x: number, y: number];

interface PolyRegion {
  /** Any point in the region. */
  readonly seed: Point;
  readonly tag: number;
  readonly maxArea?: number;
}

/** The segments of a Triangle .poly file. Whether they cross is checked when they are meshed. */
export interface PolyFile {
  /** x and y of each point. */
  readonly points: Reals;
  /** Two points a segment, counted from 0. */
  readonly segments: Indices;
  /** Each segment's marker; 0 where there is none. */
  readonly labels: Indices;
  /** A point in each hole. */
  readonly holes: readonly Point[];
  readonly regions: readonly PolyRegion[];
  /** The file's number for its first point. */
  readonly firstIndex: number;
  readonly notes: readonly string[];
}

export interface ReadPolyOptions extends ReadOptions {
  /** The .node file, for a .poly file that lists no points itself. */
  readonly node?: Uint8Array;
}

/** Reads an outline in Triangle's .poly format. */
export function readPoly(bytes: Uint8Array, { name, node }: ReadPolyOptions = {}): Result<PolyFile> {
  return attempt(() =>
    within({ file: name }, () => {
      const text = scanTriangleFile(bytes);
      let raw = readNodes(text);
      if (raw.nodeCount === 0 && node)
        raw = within({ file: name && withExtension(name, 'node') }, () => readNodes(scanTriangleFile(node)));
      const { coordinates: points, firstIndex, nodeCount } = raw;
      if (nodeCount === 0) throw text.fail('it lists no points, so it needs the .node file of the same name');
      if (raw.spaceDimension === 3) throw text.fail("this is TetGen's .poly; only plane outlines can be read");
      checkCoordinates(points, 2, { ...BY_INDEX, vertex: (index) => index + firstIndex });
      const [count, marked = 0] = readHeader(text);
      readElements(text, raw, LINE, count, marked > 0);
      const { nodes: segments, tags: labels } = raw.block(LINE);
      const holes = readSeeds(text, 'holes', (seed) => seed);
      const regions = readSeeds(text, 'regions', (seed): PolyRegion => {
        const tag = text.onLine().integer();
        const maxArea = text.lineHasMore() ? text.real() : 0;
        return { seed, tag, ...(maxArea > 0 ? { maxArea } : {}) };
      });
      expectEnd(text);
      const notes = [
        ...(raw.fields.length > 0 ? ['the attributes of points are not kept'] : []),
        ...(raw.hasVertexTags && !marked ? ['the markers of points are not kept; only segments give labels'] : []),
      ];
      return { points, segments, labels, holes, regions, firstIndex, notes };
    }),
  );
}

function readSeeds<A>(text: TextScanner, nouns: string, complete: (seed: Point) => A): A[] {
  const seeds: A[] = [];
  if (!text.hasMore()) return seeds;
  readRows(text, text.rows(text.size(), 3, nouns), () => {
    const seed = [text.onLine().real(), text.onLine().real()] as const;
    if (!seed.every(Number.isFinite)) throw text.fail(`the point (${seed.join(', ')}) is not finite`);
    seeds.push(complete(seed));
  });
  return seeds;
}
