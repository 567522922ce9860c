import { escapeXml } from '../../io/xml.js';
import { attempt, limitExceeded, type Result } from '../../numerics/failure.js';
import type { Viewable } from '../frame.js';
import { colorAt } from './coloring.js';
import { BARE, cssOf, darkened, INK, UNKNOWN, type Color } from './colors.js';
import { isHidden, ownerAt, ScreenTriangle, type Cover } from './cover.js';
import { FONT_SIZE, type Legend } from './legend.js';
import { clipped, type Stroke } from './lines.js';
import type { PictureOptions } from './options.js';
import { pictureOf, type Picture } from './picture.js';
import type { Scene } from './scene.js';
import { drawnSides } from './sheet.js';

/** SVG cannot shade a triangle, so a field is drawn in this many bands of one color. */
const BANDS = 32;
const MAX_TRIANGLES = 2_000_000;
/** Readers built on libxml2 refuse an attribute above 10 MB. */
const SHAPES_PER_PATH = 20_000;

/** Corners as column, row and value. */
type Polygon = readonly (readonly number[])[];

const pair = (x: number, y: number): string => `${Math.round(100 * x) / 100} ${Math.round(100 * y) / 100}`;
const shapeOf = (polygon: Polygon): string => `M${polygon.map(([x, y]) => pair(x, y)).join(' ')}z`;

function paths(shapes: readonly string[], attributes: string): string {
  let text = '';
  for (let from = 0; from < shapes.length; from += SHAPES_PER_PATH)
    text += `<path ${attributes} d="${shapes.slice(from, from + SHAPES_PER_PATH).join('')}"/>\n`;
  return text;
}

/** The part of a convex polygon where entry `k` of a corner lies between two bounds. */
function slab(polygon: Polygon, k: number, low: number, high: number): Polygon {
  if (polygon.every((corner) => corner[k] >= low && corner[k] <= high)) return polygon;
  const above = (corners: Polygon, bound: number, sign: number): Polygon =>
    corners.flatMap((p, i) => {
      const q = corners[(i + 1) % corners.length];
      const [a, b] = [sign * (p[k] - bound), sign * (q[k] - bound)];
      const crossing = a >= 0 === b >= 0 ? [] : [p.map((entry, j) => entry + (a / (a - b)) * (q[j] - entry))];
      return a >= 0 ? [p, ...crossing] : crossing;
    });
  return above(above(polygon, low, 1), high, -1);
}

/** What is on the screen of a triangle, in pieces of one color. */
function bandsOf({ cover, fill }: Scene, triangle: number): (readonly [Color, Polygon])[] {
  const whole = [0, 1, 2].map((k) => {
    const at = 3 * cover.sheet.triangles[3 * triangle + k];
    return [cover.screen[at], cover.screen[at + 1], fill?.coloring.place(fill.corners[3 * triangle + k]) ?? 0];
  });
  const isKnown = whole.every(([, , place]) => Number.isFinite(place));
  const polygon = slab(slab(whole, 0, -2, cover.width + 2), 1, -2, cover.height + 2);
  if (polygon.length === 0) return [];
  if (!fill || !isKnown) return [[fill ? UNKNOWN : BARE, polygon]];
  const count = fill.coloring.tags?.length ?? BANDS;
  const bands = polygon.map(([, , place]) => Math.min(count - 1, Math.max(0, Math.floor(place * count))));
  const [first, last] = [Math.min(...bands), Math.max(...bands)];
  return Array.from({ length: last - first + 1 }, (_, i) => {
    const band = first + i;
    const piece = slab(polygon, 2, band > first ? band / count : -1e300, band < last ? (band + 1) / count : 1e300);
    return [colorAt(fill.coloring, (band + 0.5) / count), piece] as const;
  }).filter(([, piece]) => piece.length > 2);
}

function sideSegments(
  { sheet, screen }: Cover,
  triangle: number,
  isWanted: (a: number, b: number) => boolean,
): number[] {
  return [0, 1, 2].flatMap((k) => {
    const [a, b] = [1, 2].map((next) => 3 * sheet.triangles[3 * triangle + ((k + next) % 3)]);
    const drawn = (drawnSides(sheet, triangle) >> k) & 1 && isWanted(a, b);
    return drawn ? [...screen.subarray(a, a + 3), ...screen.subarray(b, b + 3)] : [];
  });
}

/** With `hiding`, leaves out the segments whose middle lies behind the sheet. */
function strokeText({ segments, color, width, opacity }: Stroke, hiding?: Cover): string {
  const shapes: string[] = [];
  for (let at = 0, pen = ''; at < segments.length; at += 6) {
    const [x, y, near] = [0, 1, 2].map((k) => (segments[at + k] + segments[at + 3 + k]) / 2);
    if (hiding && ownerAt(hiding, x, y) >= 0 && isHidden(hiding, (y | 0) * hiding.width + (x | 0), near)) continue;
    const [from, to] = [pair(segments[at], segments[at + 1]), pair(segments[at + 3], segments[at + 4])];
    if (from === pen) shapes[shapes.length - 1] += ` ${to}`;
    else shapes.push(`M${from} ${to}`);
    pen = to;
  }
  return paths(shapes, `stroke="${cssOf(color)}" stroke-width="${width}" opacity="${opacity}"`);
}

// An outline in the same color closes the hairline that smoothing leaves between shapes.
const filled = (color: string, shapes: readonly string[]): string =>
  paths(shapes, `fill="${color}" stroke="${color}" stroke-width=".6"`);

function edgeText({ cover, fill, edges }: Scene, segments: readonly number[]): string {
  return edges
    ? strokeText({ segments: clipped(segments, cover), color: INK, width: 0.5, opacity: fill ? 0.75 : 1 })
    : '';
}

/** In the plane nothing overlaps, so all shapes of a color go together. */
function planeText(scene: Scene): string {
  const { cover } = scene;
  const shapes = new Map<Color, string[]>();
  const segments: number[] = [];
  // An inner edge runs both ways; one that does not is in the outline.
  const runsRight = (a: number, b: number): boolean =>
    (cover.screen[b] - cover.screen[a] || cover.screen[b + 1] - cover.screen[a + 1]) > 0;
  for (const triangle of cover.inView) {
    for (const [color, polygon] of bandsOf(scene, triangle)) {
      if (!shapes.has(color)) shapes.set(color, []);
      shapes.get(color)?.push(shapeOf(polygon));
    }
    if (scene.edges) segments.push(...sideSegments(cover, triangle, runsRight));
  }
  return [...shapes].map(([color, list]) => filled(cssOf(color), list)).join('') + edgeText(scene, segments);
}

/** In space, the triangles that own a pixel or are not hidden are drawn from the back to the front. */
function spaceText(scene: Scene): string {
  const { cover } = scene;
  const { screen, sheet } = cover;
  const owning = new Set(cover.owners);
  const middle = (triangle: number, axis: number): number =>
    [0, 1, 2].reduce((sum, k) => sum + screen[3 * sheet.triangles[3 * triangle + k] + axis] / 3, 0);
  const lit = new ScreenTriangle(cover);
  return Array.from(cover.inView, (triangle) => [triangle, ...[0, 1, 2].map((axis) => middle(triangle, axis))])
    .filter(([triangle, x, y, near]) => {
      if (owning.has(triangle)) return true;
      return ownerAt(cover, x, y) >= 0 && !isHidden(cover, (y | 0) * cover.width + (x | 0), near);
    })
    .sort((a, b) => Number(owning.has(a[0])) - Number(owning.has(b[0])) || a[3] - b[3])
    .map(([triangle]) => {
      lit.select(triangle);
      const faces = bandsOf(scene, triangle).map(([color, polygon]) =>
        filled(cssOf(darkened(color, lit.brightness())), [shapeOf(polygon)]),
      );
      return (
        faces.join('') +
        edgeText(
          scene,
          sideSegments(cover, triangle, () => true),
        )
      );
    })
    .join('');
}

function legendText({ swatches, labels }: Legend, top: number): string {
  return [
    `<g transform="translate(0 ${top})" font-family="sans-serif" font-size="${FONT_SIZE}" fill="${cssOf(INK)}" shape-rendering="crispEdges">`,
    ...swatches.map(
      ({ x, y, width, height, color }) =>
        `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${cssOf(color)}"/>`,
    ),
    ...labels.map(
      ({ x, y, text, anchor }) => `<text x="${x}" y="${y}" text-anchor="${anchor}">${escapeXml(text)}</text>`,
    ),
    '</g>\n',
  ].join('\n');
}

export function svgOf({ scene, legend, width, height }: Picture): string {
  const { cover, strokes } = scene;
  if (cover.inView.length > MAX_TRIANGLES)
    throw limitExceeded(
      `${cover.inView.length} triangles are in view, and SVG's limit is ${MAX_TRIANGLES}; use PNG or a smaller window`,
    );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">\n`,
    `<rect width="${width}" height="${height}" fill="#fff"/>\n`,
    `<svg width="${width}" height="${cover.height}" fill="none" stroke-linecap="round" stroke-linejoin="round">\n`,
    cover.nearness ? spaceText(scene) : planeText(scene),
    ...strokes.map((stroke) => strokeText(stroke, cover)),
    '</svg>\n',
    legend ? legendText(legend, cover.height) : '',
    '</svg>\n',
  ].join('');
}

/** The text of an SVG picture of a mesh and its fields, with every edge as a line. */
export function toSvg(content: Viewable, options: PictureOptions = {}): Result<string> {
  return attempt(() => svgOf(pictureOf(content, options)));
}
