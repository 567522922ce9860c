import { zlibSync } from 'fflate';
import { attempt, type Result } from '../../numerics/failure.js';
import type { Viewable } from '../frame.js';
import { finish } from '../sliced.js';
import { INK } from './colors.js';
import { LEGEND_HEIGHT, type Legend } from './legend.js';
import { letteringOf } from './lettering.js';
import type { PictureOptions } from './options.js';
import { pictureOf, type Picture } from './picture.js';
import { blend, paint, paintStroke, whiteBitmap, type Bitmap } from './paint.js';

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: ArrayLike<number>): ArrayLike<number>[] {
  const name = new TextEncoder().encode(type);
  let crc = -1;
  for (const part of [name, data])
    for (let i = 0; i < part.length; i++) crc = CRC_TABLE[(crc ^ part[i]) & 255] ^ (crc >>> 8);
  return [bigEndian(data.length), name, data, bigEndian(~crc)];
}

/** Bitmaps of one width, from the top down, as an 8-bit RGB file. */
function encode(bitmaps: readonly Bitmap[]): Uint8Array<ArrayBuffer> {
  const { width } = bitmaps[0];
  const height = bitmaps.reduce((sum, bitmap) => sum + bitmap.height, 0);
  const rows = new Uint8Array(height * (1 + 3 * width));
  let to = 0;
  for (const { pixels } of bitmaps) {
    for (let from = 0; from < pixels.length; from += 4) {
      const startsRow = from % (4 * width) === 0;
      // Filter 1: each byte is stored less the one of the pixel to its left.
      if (startsRow) rows[to++] = 1;
      for (let k = 0; k < 3; k++) rows[to++] = pixels[from + k] - (startsRow ? 0 : pixels[from + k - 4]);
    }
  }
  const parts = [
    [137, 80, 78, 71, 13, 10, 26, 10],
    ...chunk('IHDR', [...bigEndian(width), ...bigEndian(height), 8, 2, 0, 0, 0]),
    ...chunk('IDAT', zlibSync(rows)),
    ...chunk('IEND', []),
  ];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}

function paintLegend({ swatches, labels }: Legend, width: number): Bitmap {
  const bitmap = whiteBitmap({ width, height: LEGEND_HEIGHT });
  for (const { x, y, color, ...size } of swatches)
    for (let row = y; row < y + size.height; row++)
      for (let column = x; column < Math.min(width, x + size.width); column++)
        blend(bitmap, row * width + column, color, 1);
  finish(paintStroke(bitmap, { segments: labels.flatMap(letteringOf), color: INK, width: 1.1, opacity: 1 }));
  return bitmap;
}

export const pngOf = ({ scene, legend, width }: Picture): Uint8Array<ArrayBuffer> =>
  encode([finish(paint(scene)), ...(legend ? [paintLegend(legend, width)] : [])]);

/** The bytes of a PNG picture of a mesh and its fields. It needs no browser and no native code. */
export function toPng(content: Viewable, options: PictureOptions = {}): Result<Uint8Array> {
  return attempt(() => pngOf(pictureOf(content, options)));
}
