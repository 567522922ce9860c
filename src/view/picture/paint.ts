import { inSlices, type Sliced } from '../sliced.js';
import type { Size } from './camera.js';
import { colorAt } from './coloring.js';
import { BARE, INK, type Color } from './colors.js';
import { isHidden, ScreenTriangle, type Cover } from './cover.js';
import type { Stroke } from './lines.js';
import type { Scene } from './scene.js';
import { drawnSides } from './sheet.js';

/** Red, green, blue and alpha of each pixel, row by row. */
export interface Bitmap extends Size {
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
}

export const whiteBitmap = ({ width, height }: Size): Bitmap => ({
  width,
  height,
  pixels: new Uint8ClampedArray(4 * width * height).fill(255),
});

export function blend({ pixels }: Bitmap, pixel: number, color: Color, share: number): void {
  for (let k = 0, at = 4 * pixel; k < 3; k++, at++) pixels[at] += share * (color[k] - pixels[at]);
}

/** How dark the edges are, and how dark cells too thin to tell apart: over colors, and on a bare mesh. */
const EDGE_INK = { colored: { line: 0.5, crowd: 0.24 }, bare: { line: 0.85, crowd: 0.62 } };

function paintRows({ cover, fill, edges, density }: Scene, { pixels }: Bitmap, from: number, to: number): void {
  const { owners, width, sheet } = cover;
  const { line, crowd } = fill ? EDGE_INK.colored : EDGE_INK.bare;
  const triangle = new ScreenTriangle(cover);
  const { dx, dy, weights } = triangle;
  const heights = new Float64Array(3);
  const reach = 0.5 + 0.45 * density;
  let [brightness, sides, resolved, tint] = [1, 0, 1, 0];
  for (let row = from; row < to; row++) {
    for (let column = 0, pixel = row * width; column < width; column++, pixel++) {
      const owner = owners[pixel];
      if (owner < 0) continue;
      if (owner !== triangle.triangle) {
        triangle.select(owner);
        brightness = triangle.brightness();
        sides = edges ? drawnSides(sheet, owner) : 0;
        let thinnest = Infinity;
        for (let k = 0; k < 3 && sides !== 0; k++) {
          heights[k] = 1 / Math.sqrt(dx[k] * dx[k] + dy[k] * dy[k]);
          if ((sides >> k) & 1) thinnest = Math.min(thinnest, heights[k]);
        }
        // Lines closer than a few pixels would give moiré and hide the colors, so they fade into an even tint.
        resolved = Math.min(1, Math.max(0, (thinnest / density - 1) / (fill ? 3 : 1.5)));
        // It deepens as the cells get thinner still, so that a front shows from afar.
        tint = thinnest < density ? crowd + Math.min(0.32, 0.07 * Math.log2(density / thinnest)) : crowd;
      }
      triangle.moveTo(column + 0.5, row + 0.5);
      let distance = reach;
      for (let k = 0; k < 3; k++) if ((sides >> k) & 1) distance = Math.min(distance, weights[k] * heights[k]);
      const ink = resolved * line * Math.min(1, reach - distance) + (1 - resolved) * tint;
      const color = fill ? colorAt(fill.coloring, fill.coloring.place(triangle.combine(fill.corners))) : BARE;
      for (let k = 0; k < 3; k++) pixels[4 * pixel + k] = (1 - ink) * brightness * color[k] + ink * INK[k];
    }
  }
}

/** In space, a smooth line around the silhouette, in the pixels just outside it. */
function paintRim({ cover, density }: Scene, bitmap: Bitmap, from: number, to: number): void {
  const { owners, width } = cover;
  const triangle = new ScreenTriangle(cover);
  const { dx, dy, weights } = triangle;
  for (let row = Math.max(1, from); row < Math.min(to, cover.height - 1); row++) {
    for (let column = 1, pixel = row * width + 1; column < width - 1; column++, pixel++) {
      if (owners[pixel] >= 0) continue;
      const beside = Math.max(owners[pixel - 1], owners[pixel + 1], owners[pixel - width], owners[pixel + width]);
      if (beside < 0) continue;
      triangle.select(beside);
      triangle.moveTo(column + 0.5, row + 0.5);
      let outside = 0;
      for (let k = 0; k < 3; k++) outside = Math.max(outside, -weights[k] / Math.hypot(dx[k], dy[k]));
      if (outside < 1) blend(bitmap, pixel, INK, (1 - outside) * Math.min(0.75, density));
    }
  }
}

/** Paints smooth lines; with a cover, only where its triangles do not hide them. */
export function* paintStroke(bitmap: Bitmap, stroke: Stroke, cover?: Cover): Sliced<void> {
  const { segments, color, opacity } = stroke;
  const { width, height } = bitmap;
  const reach = (stroke.width + 1) / 2;
  // What each pixel has had, so that the joints of segments get no second coat.
  const coats = new Uint8Array(segments.length > 0 ? width * height : 0);
  const paintSegment = (at: number): void => {
    const [x, y, near] = [segments[at], segments[at + 1], segments[at + 2]];
    const [dx, dy] = [segments[at + 3] - x, segments[at + 4] - y];
    const square = dx * dx + dy * dy || 1;
    const lastRow = Math.min(height - 1, Math.max(y, y + dy) + reach);
    for (let row = Math.max(0, Math.min(y, y + dy) - reach) | 0; row <= lastRow; row++) {
      const down = row + 0.5 - y;
      const enter = dy === 0 ? 0 : dx * Math.min(1, Math.max(0, (down - reach) / dy));
      const leave = dy === 0 ? dx : dx * Math.min(1, Math.max(0, (down + reach) / dy));
      const lastColumn = Math.min(width - 1, x + Math.max(enter, leave) + reach);
      for (let column = Math.max(0, x + Math.min(enter, leave) - reach) | 0; column <= lastColumn; column++) {
        const right = column + 0.5 - x;
        const t = Math.min(1, Math.max(0, (right * dx + down * dy) / square));
        const coat = (255 * opacity * Math.min(1, reach - Math.sqrt((right - t * dx) ** 2 + (down - t * dy) ** 2))) | 0;
        const pixel = row * width + column;
        if (coat <= coats[pixel] || (cover && isHidden(cover, pixel, near + t * (segments[at + 5] - near)))) continue;
        blend(bitmap, pixel, color, (coat - coats[pixel]) / (255 - coats[pixel]));
        coats[pixel] = coat;
      }
    }
  };
  yield* inSlices(segments.length / 6, 2000, (from, to) => {
    for (let segment = from; segment < to; segment++) paintSegment(6 * segment);
  });
}

export function* paint(scene: Scene): Sliced<Bitmap> {
  const { cover } = scene;
  const bitmap = whiteBitmap(cover);
  yield* inSlices(cover.height, Math.ceil(20_000 / cover.width), (from, to) => {
    paintRows(scene, bitmap, from, to);
    if (cover.nearness) paintRim(scene, bitmap, from, to);
  });
  for (const stroke of scene.strokes) yield* paintStroke(bitmap, stroke, cover);
  return bitmap;
}
