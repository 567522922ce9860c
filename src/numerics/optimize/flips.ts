import type { Reals } from '../arrays.js';
import { pointArrays } from '../fem/batch.js';
import { sample } from '../fem/sample.js';
import { sweep } from '../fem/sweep.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellNeighbors, edgesOf } from '../mesh/topology.js';
import { signedQuality, type Floors } from './quality-floor.js';
import type { Variational } from './variational.js';

function cellEnergies(variational: Variational, mesh: Mesh, values: Reals): Reals {
  const space = variational.spaceOn(mesh);
  const solution = pointArrays(4);
  const energies = new Float64Array(mesh.cellCount);
  sweep(space, { quadrature: variational.quadrature.cells }, (batch) => {
    sample(batch, space, values, solution);
    const { value } = variational.integrand(batch, solution);
    for (let p = 0; p < batch.count; p++) energies[batch.cells[p]] += batch.weights[p] * value[p];
  });
  return energies;
}

/** 1 for each edge of `edgesOf` that is a facet, is required, or is a side of a required triangle. */
function keptEdges(mesh: Mesh): Uint8Array {
  const { facets, required, vertexCount } = mesh;
  const key = (a: number, b: number): number => Math.min(a, b) * vertexCount + Math.max(a, b);
  const kept = new Set<number>();
  for (const [table, width] of [
    [facets, 2],
    [required.edges, 2],
    [required.triangles, 3],
  ] as const)
    table.forEach((vertex, i) => kept.add(key(vertex, table[i - (i % width) + ((i + 1) % width)])));
  const { count, vertices } = edgesOf(mesh);
  return Uint8Array.from({ length: count }, (_, edge) =>
    Number(kept.has(key(vertices[2 * edge], vertices[2 * edge + 1]))),
  );
}

/**
 * Flips the edges whose other diagonal gives a P1 function with the same values less energy, the best first and at most
 * one for each cell. Solving again can only lower the energy further. Returns the mesh itself if none does.
 *
 *        a               a
 *       / \             /|\
 *      b---c    →      b | c
 *       \ /             \|/
 *        d               d
 */
export function flipEdges<M extends Mesh>(variational: Variational, mesh: M, values: Reals, { tops }: Floors): M {
  const { cells, coordinates, regions } = mesh;
  const neighbors = cellNeighbors(mesh);
  const { ofCells } = edgesOf(mesh);
  const kept = keptEdges(mesh);
  const owners = new Int32Array(cells.length);
  const flipped = new Int32Array(3 * cells.length);
  let count = 0;
  for (let side = 0; side < cells.length; side++) {
    const cell = (side / 3) | 0;
    const other = neighbors[side];
    if (other < cell || kept[ofCells[side]]) continue;
    const a = cells[side];
    const b = cells[3 * cell + ((side + 1) % 3)];
    const c = cells[3 * cell + ((side + 2) % 3)];
    const d = cells[3 * other] + cells[3 * other + 1] + cells[3 * other + 2] - b - c;
    const at = 3 * count;
    flipped[at] = flipped[at + 3] = a;
    flipped[at + 1] = b;
    flipped[at + 2] = flipped[at + 4] = d;
    flipped[at + 5] = c;
    if (
      signedQuality(coordinates, flipped, count) < tops[cell] ||
      signedQuality(coordinates, flipped, count + 1) < tops[other]
    )
      continue;
    owners[count++] = cell;
    owners[count++] = other;
  }

  const candidates = {
    ...mesh,
    cellCount: count,
    cells: flipped.slice(0, 3 * count),
    regions: owners.slice(0, count).map((cell) => regions[cell]),
  };
  const [before, after] = [mesh, candidates].map((each) => cellEnergies(variational, each, values));
  const gains = Float64Array.from({ length: count / 2 }, (_, pair) => {
    const [first, second] = [before[owners[2 * pair]], before[owners[2 * pair + 1]]];
    return first + second - after[2 * pair] - after[2 * pair + 1] - 1e-12 * (Math.abs(first) + Math.abs(second));
  });
  const worthwhile = [...gains.keys()].filter((pair) => gains[pair] > 0).sort((i, j) => gains[j] - gains[i]);
  if (worthwhile.length === 0) return mesh;
  const result = cells.slice();
  const taken = new Uint8Array(mesh.cellCount);
  for (const pair of worthwhile) {
    if (taken[owners[2 * pair]] || taken[owners[2 * pair + 1]]) continue;
    for (const half of [2 * pair, 2 * pair + 1]) {
      result.set(flipped.subarray(3 * half, 3 * half + 3), 3 * owners[half]);
      taken[owners[half]] = 1;
    }
  }
  return { ...mesh, cells: result };
}
