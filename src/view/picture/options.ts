import { invalidInput, limitExceeded } from '../../numerics/failure.js';
import { boundsOf } from '../../numerics/mesh/measure.js';
import type { Frame } from '../frame.js';
import { namesOf } from './quantity.js';
import type { Look } from './scene.js';

export interface PictureOptions extends Look {
  /** In pixels. Default 900. */
  readonly width?: number;
  /** In pixels, with the legend. Default: to suit what is shown. */
  readonly height?: number;
  /** The box to show: its lowest corner, then its highest, such as `[x0, y0, x1, y1]`. Default: all, or a flow's bodies. */
  readonly window?: readonly number[];
  /** In space: degrees around the y axis, from a view down the z axis. Default: 32, or towards the finest side. */
  readonly azimuth?: number;
  /** In space: degrees above the x-z plane. Default: 24, or -24 if the finest side is below. */
  readonly elevation?: number;
  /** The key to the colors, below the picture. Default true. */
  readonly legend?: boolean;
}

const MAX_SIDE = 8192;

/** Throws unless the options suit the frame. */
export function checkOptions(frame: Frame, options: PictureOptions): void {
  const { field, range, contours, cut, window, log } = options;
  const d = frame.mesh.spaceDimension;
  const demand = (holds: boolean, key: string, reason: string): void => {
    if (!holds) throw invalidInput(reason, { key });
  };
  const names = namesOf(frame);
  demand(!field || names.includes(field), 'field', `there is no field "${field}"; choose from ${names.join(', ')}`);
  for (const key of ['width', 'height'] as const) {
    const side = options[key] ?? 100;
    demand(Number.isInteger(side) && side >= 100, key, `give a whole number of pixels, 100 or more, not ${side}`);
    if (side > MAX_SIDE) throw limitExceeded(`the limit is ${MAX_SIDE} pixels, not ${side}`, { key });
  }
  for (const key of ['azimuth', 'elevation'] as const) demand(Number.isFinite(options[key] ?? 0), key, 'give degrees');
  const rises = (numbers: readonly number[], count: number): boolean =>
    numbers.length === 2 * count &&
    numbers.every(Number.isFinite) &&
    numbers.slice(count).every((high, k) => high > numbers[k]);
  if (window) demand(rises(window, d), 'window', `give ${2 * d} numbers: the lowest corner, then the highest`);
  if (range && range !== 'view') {
    demand(rises(range, 1), 'range', 'give two numbers, the lower first');
    demand(!log || range[0] > 0, 'range', 'a logarithmic scale must start above 0');
  }
  if (typeof contours === 'number') demand(contours >= 1 && contours <= 500, 'contours', 'give from 1 to 500');
  demand(!options.streamlines || d === 2, 'streamlines', 'they are drawn only on plane meshes');
  if (!cut) return;
  demand(d === 3, 'cut', 'a plane mesh cannot be cut');
  const { min, max } = boundsOf(frame.mesh);
  const [low, high] = [min, max].map((corner) => corner[['x', 'y', 'z'].indexOf(cut.axis)]);
  demand(low !== undefined, 'cut', `the axis must be x, y or z, not "${cut.axis}"`);
  demand(
    cut.flip ? cut.at < high : cut.at > low,
    'cut',
    `nothing is left at ${cut.axis} = ${cut.at}; the mesh spans ${low} to ${high}`,
  );
}
