import { attempt, limitExceeded, type Result } from '../failure.js';
import type { Outline } from '../geometry/outline.js';
import { boundsOf } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { Divider, type Boundary, type Cuts } from './boundary.js';
import { triangulate } from './constrain.js';
import { extractMesh } from './extract.js';
import { facesOf, type Face } from './faces.js';
import { Front } from './front.js';
import { settingsOf, type GenerateOptions, type Settings } from './options.js';
import { sizeFieldOf } from './size-field.js';
import { Sizing } from './sizing.js';
import { smooth } from './smooth.js';
import { survey } from './survey.js';
import { FRAME, triangleOf, type Triangulation } from './triangulation.js';

/** The survey's outline has edges no shorter than this share of the domain, unless its shape needs them. */
const SURVEY_SIZE = 1 / 500;
/** An edge below this share of the size is a feature from which sizes grow; rounding a count alone gives 0.71. */
const SHORT = 0.68;

function refuseAbove(maxCells: number, cells: number, amount: string): void {
  if (cells <= maxCells) return;
  const count = cells < 1e9 ? Math.round(cells) : cells.toPrecision(2);
  const reason = `these sizes need ${amount} ${count} cells, and the limit is ${maxCells}`;
  throw limitExceeded(`${reason}; use larger sizes, or raise maxCells (--max-cells)`);
}

function cut(divider: Divider, settings: Settings, size: (piece: number, x: number, y: number) => number): Cuts {
  let total = 0;
  const count = (edges: number): void => refuseAbove(settings.maxCells, (total += edges / 3), 'more than');
  return divider.cut((piece) => ({ ...settings, count, size: (x, y) => size(piece, x, y) }));
}

/** Each piece's largest size: its own, or that of a region beside it. NaN where it does not touch the domain. */
function pieceCaps(outline: Outline, boundary: Boundary, mesh: Triangulation, faces: readonly Face[]): Float64Array {
  const caps = new Float64Array(outline.pieces.length).fill(NaN);
  for (let edge = 0; edge < 3 * mesh.triangleCount; edge++) {
    const { region, size } = faces[mesh.faces[triangleOf(edge)]];
    if (mesh.walls[edge] < 0 || region === undefined) continue;
    const piece = boundary.pieces[mesh.walls[edge]];
    caps[piece] = Math.min(caps[piece] || Infinity, size, outline.pieces[piece].size ?? Infinity);
  }
  return caps;
}

/** The ends of the edges that short pieces, bends and caps make smaller than the size, and of those where it is steep. */
function featureTips({ coordinates: p, edges, pieces }: Boundary, caps: Float64Array, sizing: Sizing): number[] {
  const tips: number[] = [];
  const sizes = new Float64Array(p.length / 2).map((_, v) => sizing.guess(p[2 * v], p[2 * v + 1], Infinity));
  const lowered = new Float64Array(sizes.length).fill(Infinity);
  edges.forEach((a, at) => {
    if (Number.isNaN(caps[pieces[at >> 1]])) return;
    const b = edges[at ^ 1];
    const length = Math.hypot(p[2 * b] - p[2 * a], p[2 * b + 1] - p[2 * a + 1]);
    const isFeature = length < SHORT * Math.min(sizes[a], sizes[b]) || caps[pieces[at >> 1]] < sizes[a];
    if (isFeature) lowered[a] = Math.min(lowered[a], length);
    else if (sizes[b] - sizes[a] > 1.1 * sizing.slope * length) lowered[a] = Math.min(lowered[a], sizes[a]);
  });
  lowered.forEach((size, vertex) => size < Infinity && tips.push(p[2 * vertex], p[2 * vertex + 1], size));
  return tips;
}

function generateMesh(outline: Outline, options: GenerateOptions): Mesh {
  const settings = settingsOf(options);
  const divider = new Divider(outline);
  const rough = { ...settings, tolerance: Infinity };
  const sketch = divider.place(cut(divider, { ...rough, maxTurn: 0.1, maxCells: Infinity }, () => Infinity));
  const extent = boundsOf({ coordinates: sketch.coordinates, spaceDimension: 2 }).diagonal;
  const sizing = new Sizing(sizeFieldOf(options.size ?? extent / 10, options.define), settings.slope, extent);
  const layOut = (boundary: Boundary): [Triangulation, Face[]] => {
    const mesh = triangulate(boundary.coordinates, boundary.edges);
    return [mesh, facesOf(mesh, outline, boundary.pieces)];
  };

  const draft = divider.untangle(
    cut(divider, { ...rough, maxTurn: 0.1, maxCells: Infinity }, (_, x, y) =>
      Math.max(sizing.guess(x, y, Infinity) || extent, SURVEY_SIZE * extent),
    ),
  );
  const drafted = layOut(draft);
  const { cells, tips } = survey(...drafted, sizing, settings.maxCells);
  refuseAbove(settings.maxCells, cells, 'about');
  sizing.growFrom(tips);

  const caps = pieceCaps(outline, draft, ...drafted);
  const divide = (): Boundary =>
    divider.untangle(
      cut(divider, settings, (piece, x, y) => (Number.isNaN(caps[piece]) ? extent : sizing.at(x, y, caps[piece]))),
    );
  let boundary = divide();
  const features = featureTips(boundary, caps, sizing);
  sizing.growFrom(features);
  if (features.length > 0) boundary = divide();

  const [mesh, faces] = layOut(boundary);
  const firstInner = mesh.vertexCount;
  for (let vertex = FRAME; vertex < firstInner; vertex++) {
    mesh.sizes[vertex] = sizing.guess(mesh.points[2 * vertex], mesh.points[2 * vertex + 1], Infinity);
    mesh.hints[vertex] = sizing.field.hint;
  }
  new Front(mesh, faces, sizing).advance((added) => refuseAbove(settings.maxCells, added, 'at least'));
  smooth(mesh, firstInner);
  return extractMesh(mesh, faces, outline, boundary);
}

/**
 * Meshes an outline: points on its curves spaced by the size, inner points by an advancing front in a constrained
 * Delaunay triangulation, then smoothing. The mesh carries the curves, so later adaptation follows them.
 */
export const generate = (outline: Outline, options: GenerateOptions = {}): Result<Mesh> =>
  attempt(() => generateMesh(outline, options));
