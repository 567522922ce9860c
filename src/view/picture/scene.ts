import { cachedBy, type Reals } from '../../numerics/arrays.js';
import type { Frame } from '../frame.js';
import { project, type Camera, type Size } from './camera.js';
import { rampColoring, tagColoring, valuesOn, type Coloring, type Range } from './coloring.js';
import { ACCENT, FAINT_ACCENT, INK, WHITE, type Color } from './colors.js';
import { coverOf, type Cover, type Sliced } from './cover.js';
import { ellipsesOf } from './ellipses.js';
import { clipped, contoursOf, outlineOf, type Stroke } from './lines.js';
import { componentOf, flowFieldOf, quantitiesOf, type Quantity } from './quantity.js';
import { cornerValues, sheetOf, type Cut, type Sheet } from './sheet.js';
import { streamlinesOf, type Flow } from './streamlines.js';

/** What is drawn of a mesh. */
export interface Look {
  /**
   * What colors the mesh: a field's name, a component such as `velocity.x`, or `indicator`, `region`, `quality`, `size`
   * or `none`. Default: the first field, or a flow's Mach number.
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
  /** The ends of the color scale, or `view` for the values in view. Default: all values. */
  readonly range?: Range | 'view';
  /** In space. Default: no cut. */
  readonly cut?: Cut;
}

/** A picture, ready to be painted in pixels or written as shapes. */
export interface Scene {
  readonly cover: Cover;
  /** Absent for a bare mesh. `corners` has the values at the corners of the sheet's triangles. */
  readonly fill?: { readonly coloring: Coloring; readonly corners: Reals };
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

export function* sceneOf(frame: Frame, look: Look, camera: Camera, size: Size, density = 1): Sliced<Scene> {
  const { mesh } = frame;
  const { edges = true, contours = false, range } = look;
  const cut = mesh.spaceDimension === 3 ? look.cut : undefined;
  const key = JSON.stringify(cut ?? {});
  const known = sheets.get(frame);
  const sheet = known?.key === key ? known.sheet : sheetOf(mesh, cut, halvingsFor(frame));
  sheets.set(frame, { key, sheet });
  const cover = yield* coverOf(sheet, project(sheet.coordinates, sheet.spaceDimension, camera, size), size);

  const quantity = quantitiesOf(frame).find(({ name }) => name === look.field);
  let fill: Scene['fill'];
  if (quantity) {
    const { name, degree, values, tagNames, logarithmic = false } = quantity;
    const corners = remembered(frame, 'fill', key + name, () => cornerValues(mesh, sheet, degree, values()));
    const spread = range === 'view' ? valuesOn(corners, cover.inView) : values();
    const coloring = tagNames
      ? cachedBy(colorings, quantity, () => tagColoring(quantity))
      : rampColoring(name, spread, look.log ?? logarithmic, range === 'view' ? undefined : range);
    fill = { coloring, corners };
  }
  yield;

  const strokes: Stroke[] = [];
  const draw = (segments: readonly number[], color: Color, width: number, opacity = 1): void =>
    void strokes.push({ segments: clipped(segments, cover), color, width: width * density, opacity });
  const smooth = quantity && quantity.degree > 0 ? fill : undefined;
  if (contours && smooth) {
    const count = contours === true ? 20 : contours;
    draw(yield* contoursOf(cover, smooth.corners, smooth.coloring, count), INK, edges ? 1.4 : 1, 0.8);
  }
  if (look.streamlines && mesh.spaceDimension === 2) {
    const field = flowFieldOf(frame, look.field);
    const [x, y] = [0, 1].map(
      (k) =>
        field &&
        remembered(frame, `flow ${k}`, field.name, () => cornerValues(mesh, sheet, field.degree, componentOf(field, k))),
    );
    const flow: Flow | undefined = x && y ? { x, y } : smooth && { potential: smooth.corners };
    if (flow) draw(yield* streamlinesOf(cover, flow, 26 * density), smooth ? WHITE : ACCENT, 1.3, 0.95);
  }
  const parts = quantity?.tagNames && quantity.name !== 'region' ? quantity : undefined;
  const outline = remembered(frame, 'outline', key + parts?.name, () => outlineOf(mesh, cut, parts?.values()));
  draw(Array.from(project(outline, mesh.spaceDimension, camera, size)), INK, 1.4);
  if (look.ellipses) {
    const { exact, enlarged } = ellipsesOf(frame, cover, camera, 26 * density);
    draw(exact, ACCENT, 1.2);
    draw(enlarged, FAINT_ACCENT, 1.2);
  }
  return { cover, fill, edges, strokes, density };
}
