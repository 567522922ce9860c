import { attempt, invalidInput, type Result } from '../failure.js';
import type { Outline } from '../geometry/outline.js';
import { tooManyCells } from '../mesh/limits.js';
import { boundsOf, simplexMeasure } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { Divider, type Boundary, type Cuts } from './boundary.js';
import { triangulate } from './constrain.js';
import { extractMesh } from './extract.js';
import { facesOf, type Face } from './faces.js';
import { featureTips, pieceCaps } from './features.js';
import { Front } from './front.js';
import { settingsOf, type GenerateOptions, type Settings } from './options.js';
import { sizeFieldOf } from './size-field.js';
import { Sizing } from './sizing.js';
import { smooth } from './smooth.js';
import { survey } from './survey.js';
import { FRAME, type Triangulation } from './triangulation.js';

interface Layout {
  readonly boundary: Boundary;
  readonly mesh: Triangulation;
  readonly faces: readonly Face[];
}

interface Forecast {
  /** Each piece's largest size. */
  readonly caps: Float64Array;
  readonly cells: number;
}

/** The draft that is surveyed follows the curves closely, but sizes only down to a share of the domain. */
const DRAFT: Settings = { slope: 1, maxTurn: 0.1, tolerance: Infinity, maxCells: Infinity };
const DRAFT_SIZE = 1 / 500;

function checkCount(cause: string, cells: number, { maxCells }: Settings): void {
  if (cells > maxCells) throw tooManyCells(cause, cells, maxCells);
}

function cut(divider: Divider, settings: Settings, size: (piece: number, x: number, y: number) => number): Cuts {
  let total = 0;
  const count = (edges: number): void => checkCount('a part of the outline alone', (total += edges), settings);
  return divider.cut((piece) => ({ ...settings, count, size: (x, y) => size(piece, x, y) }));
}

function layOut(outline: Outline, boundary: Boundary): Layout {
  const mesh = triangulate(boundary.coordinates, boundary.edges);
  return { boundary, mesh, faces: facesOf(mesh, outline, boundary.pieces) };
}

/** Surveys the sizes on a draft, so as to refuse too many cells early. */
function prepareSizing(outline: Outline, divider: Divider, sizing: Sizing, settings: Settings): Forecast {
  const { extent } = sizing;
  const cuts = cut(divider, DRAFT, (_, x, y) => Math.max(sizing.guess(x, y, Infinity) || extent, DRAFT_SIZE * extent));
  const { boundary, mesh, faces } = layOut(outline, divider.untangle(cuts));
  const caps = pieceCaps(outline, boundary, mesh, faces);
  const stray = outline.pieces.find(({ zones }, piece) => zones.length === 0 && Number.isNaN(caps[piece]));
  if (stray && outline.fill === undefined)
    throw invalidInput(`${stray.name} runs outside the domain`, { key: stray.key });
  const p = boundary.coordinates;
  const lengths = new Float64Array(caps.length);
  boundary.pieces.forEach((piece, wall) => {
    if (Number.isNaN(caps[piece])) return;
    const [a, b] = [2 * boundary.edges[2 * wall], 2 * boundary.edges[2 * wall + 1]];
    const length = Math.hypot(p[b] - p[a], p[b + 1] - p[a + 1]);
    lengths[piece] += length / Math.max(sizing.at(p[a], p[a + 1], caps[piece]), sizing.at(p[b], p[b + 1], caps[piece]));
  });
  const { cells, tips } = survey(mesh, faces, sizing, settings.maxCells);
  checkCount(
    'this size',
    Math.max(
      cells,
      lengths.reduce((sum, edges) => sum + edges),
    ),
    settings,
  );
  sizing.growFrom(tips);
  return { caps, cells };
}

function fill(outline: Outline, options: GenerateOptions): Layout {
  const settings = settingsOf(options);
  if (outline.pieces.length === 0) throw invalidInput('the outline encloses nothing: all its points are the same');
  const divider = new Divider(outline);
  const { coordinates } = divider.place(cut(divider, DRAFT, () => Infinity));
  const extent = boundsOf({ coordinates, spaceDimension: 2 }).diagonal;
  const sizing = new Sizing(sizeFieldOf(options.size ?? extent / 10, options.define), settings.slope, extent);
  const { caps, cells } = prepareSizing(outline, divider, sizing, settings);
  const divide = (): Boundary =>
    divider.untangle(
      cut(divider, settings, (piece, x, y) => (Number.isNaN(caps[piece]) ? extent : sizing.at(x, y, caps[piece]))),
    );
  const first = divide();
  const features = featureTips(first, caps, sizing);
  sizing.growFrom(features);

  const layout = layOut(outline, features.length > 0 ? divide() : first);
  const { mesh, faces } = layout;
  mesh.reserve(0.55 * cells);
  const firstInner = mesh.vertexCount;
  for (let vertex = FRAME; vertex < firstInner; vertex++) {
    mesh.sizes[vertex] = sizing.guess(mesh.points[2 * vertex], mesh.points[2 * vertex + 1], Infinity);
    mesh.hints[vertex] = sizing.field.hint;
  }
  new Front(mesh, faces, sizing).advance((added) => checkCount('a part of the domain alone', added, settings));
  smooth(mesh, firstInner);
  return layout;
}

/** The area limits that some triangle is above. */
function exceededAreas({ mesh, faces }: Layout): Set<number | undefined> {
  const placed = { coordinates: mesh.points, spaceDimension: 2 } as const;
  const exceeded = new Set<number | undefined>();
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
    const { maxArea } = faces[mesh.faces[triangle]];
    if (maxArea !== undefined && simplexMeasure(placed, mesh.origins, 3 * triangle, 3) > maxArea) exceeded.add(maxArea);
  }
  return exceeded;
}

function generateMesh(outline: Outline, options: GenerateOptions): Mesh {
  // An equilateral triangle of this size has 0.58 of the area, which leaves room for the others' spread.
  let zones = outline.zones.map((zone) =>
    zone.maxArea ? { ...zone, size: Math.min(zone.size ?? Infinity, Math.sqrt(1.35 * zone.maxArea)) } : zone,
  );
  for (;;) {
    const layout = fill({ ...outline, zones }, options);
    const exceeded = exceededAreas(layout);
    if (exceeded.size === 0) return extractMesh(layout.mesh, layout.faces, outline, layout.boundary);
    zones = zones.map((zone) => (zone.size && exceeded.has(zone.maxArea) ? { ...zone, size: 0.93 * zone.size } : zone));
  }
}

/**
 * Meshes an outline: points on its curves spaced by the size, inner points by an advancing front in a constrained
 * Delaunay triangulation, then smoothing. The mesh carries the curves, so later adaptation follows them.
 */
export const generate = (outline: Outline, options: GenerateOptions = {}): Result<Mesh> =>
  attempt(() => generateMesh(outline, options));
