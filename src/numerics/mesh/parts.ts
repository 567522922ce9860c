import type { Indices } from '../arrays.js';

/** The root of a node in a forest of disjoint sets. It halves the path there. */
export function rootIn(parents: Int32Array, start: number): number {
  let node = start;
  while (parents[node] !== node) node = parents[node] = parents[parents[node]];
  return node;
}

/** For each of `count` nodes, the lowest node that it is joined to by the rows of `table`, each `width` wide. */
export function connectedParts(table: ArrayLike<number>, width: number, count: number): Indices {
  const parents = new Int32Array(count).map((_, node) => node);
  for (let at = 0; at < table.length; at++) {
    const a = rootIn(parents, table[at - (at % width)]);
    const b = rootIn(parents, table[at]);
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  return parents.map((_, node) => rootIn(parents, node));
}

/** Numbers from 0 the parts that `connectedParts` found, in the order of their lowest nodes. */
export function numberParts(roots: Indices): { readonly count: number; readonly partOf: Indices } {
  const partOf = new Int32Array(roots.length);
  let count = 0;
  for (let node = 0; node < roots.length; node++) partOf[node] = roots[node] === node ? count++ : partOf[roots[node]];
  return { count, partOf };
}
