import { shifted, type Camera } from '../picture/camera.js';
import type { Coloring } from '../picture/coloring.js';
import { cssOf } from '../picture/colors.js';
import { ownerAt, ScreenTriangle } from '../picture/cover.js';
import { FONT_SIZE, legendOf, LEGEND_HEIGHT } from '../picture/legend.js';
import type { Scene } from '../picture/scene.js';
import { shortNumber } from '../picture/ticks.js';
import { svg } from './dom.js';

/** The place and the value at a pixel of a scene, if the mesh is there. */
export function probeText({ cover, fill }: Scene, camera: Camera, x: number, y: number): string {
  const owner = ownerAt(cover, x, y);
  if (owner < 0) return '';
  const triangle = new ScreenTriangle(cover);
  triangle.select(owner);
  triangle.moveTo((x | 0) + 0.5, (y | 0) + 0.5);
  const near = cover.nearness?.[(y | 0) * cover.width + (x | 0)] ?? 0;
  const { center } = shifted(camera, x - cover.width / 2, y - cover.height / 2, near);
  const decimals = Math.max(0, Math.min(20, Math.ceil(-Math.log10(camera.pixel))));
  const place = `(${center
    .slice(0, cover.sheet.spaceDimension)
    .map((at) => at.toFixed(decimals))
    .join(', ')})`;
  if (!fill) return place;
  const { name, tags, place: share } = fill.coloring;
  const value = triangle.combine(fill.corners);
  return `${name} = ${tags ? tags[Math.floor(share(value) * tags.length)] : shortNumber(value, 6)} at ${place}`;
}

/** A round length of 40 to 100 pixels. */
export function scaleOf({ pixel }: Camera): { readonly text: string; readonly pixels: number } {
  const power = 10 ** Math.floor(Math.log10(100 * pixel));
  const length = power * ([5, 2].find((factor) => factor * power <= 100 * pixel) ?? 1);
  return { text: shortNumber(length), pixels: length / pixel };
}

export function legendElement(coloring: Coloring, width: number): SVGElement {
  const { swatches, labels } = legendOf(coloring, width);
  return svg(
    'svg',
    { width, height: LEGEND_HEIGHT, 'font-size': FONT_SIZE, 'shape-rendering': 'crispEdges' },
    ...swatches.map(({ color, ...box }) => svg('rect', { ...box, fill: cssOf(color) })),
    ...labels.map(({ x, y, text, anchor }) => svg('text', { x, y, 'text-anchor': anchor }, text)),
  );
}
