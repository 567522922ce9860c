import { limitExceeded } from '../../failure.js';
import { evaluatorOf } from '../../geometry/curve.js';
import type { ShapedMesh } from '../../geometry/fit.js';
import { STRAIGHT, type PlaneGeometry } from '../../geometry/geometry.js';
import { DEFAULT_MAX_CELLS } from '../../mesh/limits.js';
import type { Mesh } from '../../mesh/mesh.js';
import { facetSides } from '../../mesh/topology.js';
import type { Metric } from '../../metric/metric.js';
import type { RemeshOptions } from '../options.js';
import { Background } from './background.js';
import type { Kernels } from './kernels.js';
import { FIXED, NONE, PARAMETER, SLIDING, STRIDE } from './layout.js';
import { next, previous, triangulationIn, type Triangulation } from './triangulation.js';
import type { Line, Work } from './work.js';

/** The half-edge that is side `k` of a cell, given as 3 × cell + k. */
const edgeOfSide = (side: number): number => 4 * ((side / 3) | 0) + ((side + 1) % 3);

/** Copies a mesh into the kernels, in place of what they held. Its vertices and cells keep their numbers. */
export function load(kernels: Kernels, input: ShapedMesh, metric: Metric, options: RemeshOptions): Work {
  const { geometry } = input;
  const { maxCells = DEFAULT_MAX_CELLS, curveTolerance = Infinity } = options;
  const background = new Background(kernels, input, metric, options.interpolation);
  kernels.exports.copyInput(Math.min(2 ** 30, 1.5 * Math.max(maxCells, input.cellCount) + 1000));
  const mesh = triangulationIn(kernels, input.vertexCount);
  const facetEdges = facetSides(input).map(edgeOfSide);
  classifyVertices(input, geometry, mesh);
  const originals = separateFans(mesh, facetEdges);
  const lines = traceLines(input, geometry, mesh, facetEdges);
  keepLinesApart(lines, originals);
  mesh.allocateLines(lines.length, curveTolerance);
  for (const { index, status, evaluate, startParameter, endParameter, hint, edgeCount, fewestEdges } of lines)
    mesh.setLine(index, status === 'loose', !!evaluate, startParameter, endParameter, hint, edgeCount, fewestEdges);
  kernels.host = {
    evaluateCurve: (line, parameter) => lines[line].evaluate?.(parameter, background.sample),
    nearestCell: (cell, x, y) => background.nearestCell(cell, x, y),
    meanTensor: (cell) => background.meanTensor(cell),
    tooManyCells: () => {
      throw limitExceeded(`remeshing has passed the limit of ${maxCells} cells; raise maxCells or the sizes`);
    },
  };
  return { kernels, mesh, lines, originals, curveTolerance };
}

/** A vertex slides where exactly two facets meet that are alike, unless it is a corner or required. */
function classifyVertices(input: Mesh, { facetCurves }: PlaneGeometry, { kinds }: Triangulation): void {
  const { facets, labels, corners, required } = input;
  const firstFacet = new Map<number, number>();
  facets.forEach((vertex, at) => {
    const facet = at >> 1;
    const other = firstFacet.get(vertex);
    if (other === undefined) firstFacet.set(vertex, facet);
    const continues =
      other !== undefined && labels[other] === labels[facet] && facetCurves[other] === facetCurves[facet];
    if (other !== undefined) firstFacet.set(vertex, NONE);
    kinds[vertex] = continues ? SLIDING : FIXED;
  });
  for (const vertices of [corners, required.vertices, required.edges, required.triangles])
    for (const vertex of vertices) kinds[vertex] = FIXED;
}

/** Gives each fan of cells at a pinched vertex its own copy of it, so that `gather` sees all cells of every vertex. */
function separateFans(mesh: Triangulation, facetEdges: Int32Array): Map<number, number> {
  const originals = new Map<number, number>();
  const seen = new Set<number>();
  for (const edge of facetEdges) {
    if (mesh.twins[edge] !== NONE) continue;
    const original = mesh.origins[edge];
    const vertex = seen.has(original) ? mesh.addVertex(original, FIXED) : original;
    seen.add(original);
    mesh.edgeAt[vertex] = edge;
    mesh.hints[vertex] = edge >> 2;
    if (vertex === original) continue;
    originals.set(vertex, original);
    for (let i = mesh.gather(vertex) - 1; i >= 0; i--) mesh.origins[mesh.fan[i]] = vertex;
  }
  return originals;
}

function traceLines(input: Mesh, geometry: PlaneGeometry, mesh: Triangulation, facetEdges: Int32Array): Line[] {
  const { origins, twins, marks, kinds, points } = mesh;
  const evaluators = geometry.curves.map((curve) => evaluatorOf(curve));
  const lines: Line[] = [hiddenLine()];
  markRequired(input, mesh);
  // Each facet's half-edge is turned to run as the facet does, where there is one. Facet f has the ends 2f and 2f + 1.
  const ends = new Int32Array(input.facets.length);
  const otherEndAt = new Int32Array(ends.length).fill(NONE);
  const endAt = new Map<number, number>();
  facetEdges.forEach((edge, facet) => {
    const against = twins[edge] !== NONE && !runsAsFacet(input, edge, facet);
    facetEdges[facet] = against ? twins[edge] : edge;
    ends[2 * facet] = origins[facetEdges[facet]];
    ends[2 * facet + 1] = origins[next(facetEdges[facet])];
  });
  ends.forEach((vertex, end) => {
    const other = endAt.get(vertex);
    endAt.set(vertex, end);
    if (other === undefined || kinds[vertex] !== SLIDING) return;
    otherEndAt[end] = other;
    otherEndAt[other] = end;
  });

  const traced = new Uint8Array(facetEdges.length);
  const trace = (first: number): void => {
    if (traced[first >> 1]) return;
    const curve = geometry.facetCurves[first >> 1];
    const line: Line = {
      ...hiddenLine(),
      index: lines.length,
      status: marks[facetEdges[first >> 1]] === NONE ? 'loose' : 'required',
      label: input.labels[first >> 1],
      curve,
      evaluate: curve === STRAIGHT ? undefined : evaluators[curve],
      start: ends[first],
      startParameter: geometry.facetParameters[first],
      hint: facetEdges[first >> 1] >> 2,
    };
    kinds[line.start] = FIXED;
    for (let end = first; ; end = otherEndAt[end ^ 1]) {
      const edge = facetEdges[end >> 1];
      traced[end >> 1] = 1;
      marks[edge] = 2 * lines.length + (end & 1);
      if (twins[edge] !== NONE) marks[twins[edge]] = marks[edge] ^ 1;
      line.edgeCount++;
      line.end = ends[end ^ 1];
      line.endParameter = geometry.facetParameters[end ^ 1];
      if (kinds[line.end] === FIXED) break;
      points[STRIDE * line.end + PARAMETER] = line.endParameter;
    }
    lines.push(line);
  };
  // Along the facets' direction where possible, which boundaries always allow; last come loops with no fixed vertex.
  for (const side of [0, 1])
    for (let end = side; end < ends.length; end += 2) if (kinds[ends[end]] === FIXED) trace(end);
  for (let end = 0; end < ends.length; end += 2) trace(end);
  return lines;
}

const runsAsFacet = ({ cells, facets }: Mesh, edge: number, facet: number): boolean =>
  cells[3 * (edge >> 2) + (edge & 3)] === facets[2 * facet];

/** Line 0 stands for all required edges that are not facets. */
const hiddenLine = (): Line => ({
  index: 0,
  status: 'hidden',
  label: 0,
  curve: STRAIGHT,
  evaluate: undefined,
  start: NONE,
  startParameter: 0,
  end: NONE,
  endParameter: 0,
  hint: 0,
  edgeCount: 0,
  fewestEdges: 1,
});

function markRequired(input: Mesh, mesh: Triangulation): void {
  const { twins, marks } = mesh;
  const { dimension, vertexCount, cells } = input;
  const { edges, triangles } = input.required;
  const mark = (edge: number): void => {
    marks[edge] = 0;
    if (twins[edge] !== NONE) marks[twins[edge]] = 0;
  };
  const edgesAlong = (facets: Readonly<Int32Array>): Int32Array =>
    facetSides({ dimension, vertexCount, cells, facets }).map(edgeOfSide);
  edgesAlong(edges).forEach(mark);
  edgesAlong(triangles.filter((_, at) => at % 3 < 2)).forEach((side, triangle) => {
    const apex = cells[3 * (side >> 2) + (previous(side) & 3)];
    const edge = apex === triangles[3 * triangle + 2] ? side : twins[side];
    twins[edge | 3] = 1;
    for (let k = 0; k < 3; k++) mark((edge & ~3) + k);
  });
}

function keepLinesApart(lines: readonly Line[], originals: ReadonlyMap<number, number>): void {
  const byEnds = new Map<string, Line>();
  for (const line of lines) {
    const [start, end] = [line.start, line.end].map((vertex) => originals.get(vertex) ?? vertex);
    const key = `${Math.min(start, end)} ${Math.max(start, end)}`;
    const other = byEnds.get(key);
    byEnds.set(key, line);
    if (start === end) line.fewestEdges = 4;
    else if (other) line.fewestEdges = other.fewestEdges = 2;
  }
}
