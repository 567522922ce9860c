import { grown } from '../../arrays.js';
import { edgeLength, fourthPower } from './measures.js';
import type { Workspace } from './workspace.js';

const BUCKETS = 512;
const BUCKETS_PER_LOG = 64;

/**
 * The edges with lengths between `shortest` and `longest` that have an end stamped at or after `since`, two vertices
 * each, those furthest from unit length first. Edges of about one length stay in the order of memory.
 */
export function edgesBetween(work: Workspace, shortest: number, longest: number, since: number): Int32Array {
  const { points, stamps } = work;
  // The geometric mean is a little below the length.
  const [low, high] = [(0.7 * shortest) ** 4, longest ** 4];
  const next = new Int32Array(BUCKETS + 1);
  let found: Int32Array = new Int32Array(3 * 1024);
  let end = 0;
  for (let a = 0; a < work.vertexEnd; a++) {
    if (stamps[a] < since) continue;
    for (let i = 0, count = work.gatherAt(a); i < count; i++) {
      const b = work.neighbors[i];
      if (b < a && stamps[b] >= since) continue;
      const fourth = fourthPower(points, a, b);
      if (fourth < low || fourth > high) continue;
      const length = edgeLength(points, a, b);
      if (!(length > shortest && length < longest)) continue;
      if (end === found.length) found = grown(found, new Int32Array(2 * end));
      const bucket = Math.max(0, BUCKETS - 1 - Math.floor(BUCKETS_PER_LOG * Math.abs(Math.log(length))));
      found[end++] = a;
      found[end++] = b;
      found[end++] = bucket;
      next[bucket + 1]++;
    }
  }
  for (let bucket = 0; bucket < BUCKETS; bucket++) next[bucket + 1] += next[bucket];
  const sorted = new Int32Array((2 * end) / 3);
  for (let at = 0; at < end; at += 3) {
    const to = 2 * next[found[at + 2]]++;
    sorted[to] = found[at];
    sorted[to + 1] = found[at + 1];
  }
  return sorted;
}
