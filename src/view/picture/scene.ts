import { cachedBy, type Reals } from '../../numerics/arrays.js';
import { rowsByTag } from '../../numerics/mesh/rows.js';
import type { Frame } from '../frame.js';
import type { Sliced } from '../sliced.js';
import { project, type Camera, type Size } from './camera.js';
import {
  colorAt,
  lineColoring,
  rampColoring,
  rangeOf,
  tagColoring,
  valuesInView,
  type Coloring,
  type Range,
} from './coloring.js';
import { ACCENT, FAINT_ACCENT, INK, WHITE, type Color } from './colors.js';
import { coverOf, type Cover } from './cover.js';
import { ellipsesOf } from './ellipses.js';
import { bordersOf, clipped, contoursOf, endsOf, type Stroke } from './lines.js';
import { componentOf, flowFieldOf, isParts, quantitiesOf, type Quantity } from './quantity.js';
import { cornerValues, sheetOf, type Cut, type Sheet } from './sheet.js';
import { streamlinesOf, type Flow } from './streamlines.js';
import { triadOf } from './triad.js';

/** What is drawn of a mesh. */
export interface Look {
  /**
   * What colors the mesh: a field's name, a component such as `velocity.x`, or `indicator`, `region`, `label`, `quality`,
   * `size` or `none`. Default: the first field, or a flow's Mach number.
   */
  readonly field?: string;
  /** The mesh's edges. Default true. */
  readonly edges?: boolean;
  /** Lines of equal value: `true` for about 20, or about how many. Default false. */
  readonly contours?: boolean | number;
  /** In the plane: streamlines of a vector field, or if there is none, down the gradient of `field`. Default false. */
  readonly streamlines?: boolean;
  /** The metric's ellipses; without a metric, those of the mesh's implied one. Default false. */
  readonly ellipses?: boolean;
  /** A logarithmic color scale. Default: only for `indicator` and `size`. */
  readonly log?: boolean;
  /** The ends of the color scale, or `view` for the values on 99% of what is in view. Default: all values. */
  readonly range?: Range | 'view';
  /** In space. Default: no cut. */
  readonly cut?: Cut;
}

/** A picture, ready to be painted in pixels or written as shapes. */
export interface Scene {
  readonly cover: Cover;
  /** Absent for a bare mesh. `corners` has the values at the corners of the sheet's triangles. */
  readonly fill?: { readonly coloring: Coloring; readonly corners: Reals };
  /** What the legend explains. */
  readonly key?: Coloring;
  readonly edges: boolean;
  readonly strokes: readonly Stroke[];
  /** Pixels in the width of a normal line. */
  readonly density: number;
}

const latest = new WeakMap<Frame, Map<string, { readonly key: string; readonly value: Reals }>>();
const sheets = new WeakMap<Frame, { readonly key: string; readonly sheet: Sheet }>();
const colorings = new WeakMap<Quantity, Coloring>();

/** Keeps a frame's last array for each purpose, so that moving the camera computes none of them again. */
function remembered(frame: Frame, purpose: string, key: string, compute: () => Reals): Reals {
  const arrays = cachedBy(latest, frame, () => new Map());
  const known = arrays.get(purpose);
  const value = known?.key === key ? known.value : compute();
  arrays.set(purpose, { key, value });
  return value;
}

/** Quadratic fields are drawn on finer triangles, as long as these are large enough to be seen. */
function halvingsFor({ mesh, fields }: Frame): number {
  if (!fields.some(({ degree }) => degree === 2)) return 0;
  return [300, 5000, 60_000].filter((limit) => mesh.cellCount <= limit).length;
}

function fillOf(frame: Frame, cover: Cover, key: string, quantity: Quantity, { log, range }: Look): Scene['fill'] {
  const { name, degree, values, tagNames, logarithmic = false, onFacets } = quantity;
  const { sheet } = cover;
  const corners = remembered(frame, 'fill', key + name, () =>
    onFacets
      ? new Float64Array(sheet.triangles.length).map(
          (_, corner) => values()[sheet.pieces?.facets[(corner / 3) | 0] ?? 0],
        )
      : cornerValues(frame.mesh, sheet, degree, values()),
  );
  if (tagNames) return { corners, coloring: cachedBy(colorings, quantity, () => tagColoring(quantity)) };
  const spread = range === 'view' ? valuesInView(cover, corners) : values();
  const coloring = rampColoring(name, spread, log ?? logarithmic, range === 'view' ? undefined : range);
  return { corners, coloring: { ...coloring, whole: range && rangeOf(values()) } };
}

function flowOf(frame: Frame, sheet: Sheet, shown?: string): Flow | undefined {
  const field = flowFieldOf(frame, shown);
  if (!field) return undefined;
  const [x, y] = [0, 1].map((k) =>
    remembered(frame, `flow ${k}`, field.name, () =>
      cornerValues(frame.mesh, sheet, field.degree, componentOf(field, k)),
    ),
  );
  return { x, y };
}

export function* sceneOf(frame: Frame, look: Look, camera: Camera, size: Size, density = 1): Sliced<Scene> {
  const { mesh } = frame;
  const { edges = true, contours = false } = look;
  const quantity = quantitiesOf(frame).find(({ name }) => name === look.field);
  const cut = mesh.spaceDimension === 3 ? look.cut : undefined;
  const options = { cut, hollow: mesh.dimension === 3 && quantity?.onFacets === true, halvings: halvingsFor(frame) };
  const key = JSON.stringify(options);
  const known = sheets.get(frame);
  const sheet = known?.key === key ? known.sheet : sheetOf(mesh, options);
  sheets.set(frame, { key, sheet });
  const cover = yield* coverOf(sheet, project(sheet.coordinates, sheet.spaceDimension, camera, size), size);
  // The facets of triangles are lines, and color no area.
  const labels = quantity?.onFacets && mesh.dimension === 2 ? lineColoring(quantity) : undefined;
  const fill = quantity && !labels ? fillOf(frame, cover, key, quantity, look) : undefined;
  yield;

  const strokes: Stroke[] = [];
  const draw = (segments: ArrayLike<number>, color: Color, width: number, opacity = 1): void =>
    void strokes.push({ segments: clipped(segments, cover), color, width: width * density, opacity });
  const drawEdges = (ends: Reals, color: Color, width: number): void =>
    draw(project(ends, mesh.spaceDimension, camera, size), color, width);
  // A dark rim keeps white lines visible on the light end of the colors.
  const highlight = (segments: readonly number[]): void => {
    if (fill) draw(segments, INK, 3, 0.35);
    draw(segments, fill ? WHITE : ACCENT, 1.3);
  };
  const smooth = quantity && quantity.degree > 0 ? fill : undefined;
  if (contours && smooth) {
    const count = contours === true ? 20 : contours;
    draw(yield* contoursOf(cover, smooth.corners, smooth.coloring, count), INK, edges ? 1.4 : 1, 0.8);
  }
  if (look.streamlines && mesh.spaceDimension === 2) {
    const flow = flowOf(frame, sheet, look.field) ?? (smooth && { potential: smooth.corners });
    if (flow) highlight(yield* streamlinesOf(cover, flow, 26 * density));
  }
  const outline = mesh.dimension === 2 ? [mesh.facets, mesh.ridges] : [];
  if (!labels) for (const lines of outline) drawEdges(endsOf(mesh, lines, cut), INK, 1.4);
  else
    for (const [label, rows] of rowsByTag(mesh.labels)) {
      const lines = rows.flatMap((row) => [mesh.facets[2 * row], mesh.facets[2 * row + 1]]);
      drawEdges(endsOf(mesh, lines, cut), colorAt(labels, labels.place(label)), 4);
    }
  const parts = mesh.dimension === 2 ? frame.fields.find(isParts) : undefined;
  if (parts)
    drawEdges(
      remembered(frame, 'parts', key, () => endsOf(mesh, bordersOf(mesh, parts.values), cut)),
      ACCENT,
      1.6,
    );
  if (look.ellipses) {
    const { exact, enlarged } = ellipsesOf(frame, cover, camera, 26 * density);
    highlight(exact);
    draw(enlarged, FAINT_ACCENT, 1.2);
  }
  if (mesh.spaceDimension === 3) draw(triadOf(camera, size, density), INK, 1.1);
  return { cover, fill, key: labels ?? fill?.coloring, edges, strokes, density };
}
