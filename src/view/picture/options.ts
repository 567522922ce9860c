import { invalidInput, limitExceeded } from '../../numerics/failure.js';
import { boundsOf } from '../../numerics/mesh/measure.js';
import { edgesOf } from '../../numerics/mesh/topology.js';
import { checkMetric } from '../../numerics/metric/check.js';
import { frameOf, type Frame, type Viewable } from '../frame.js';
import { apparentSize, cameraOn, homeBox, homeDirection, type Box } from './camera.js';
import { finish } from './cover.js';
import { legendOf, LEGEND_HEIGHT, type Legend } from './legend.js';
import { firstQuantityName, namesOf, NO_QUANTITY } from './quantity.js';
import { sceneOf, type Look, type Scene } from './scene.js';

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

/** Throws unless the fields and the metric fit the mesh. */
export function checkFrame({ mesh, fields, metric }: Frame): void {
  for (const { name, degree, components, values } of fields) {
    const places = degree === 0 ? mesh.cellCount : mesh.vertexCount + (degree === 2 ? edgesOf(mesh).count : 0);
    if (values.length !== places * components)
      throw invalidInput(`field "${name}" has ${values.length} values, and this mesh needs ${places * components}`);
  }
  if (metric) checkMetric(mesh, metric);
}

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

/** A still picture: a scene, and perhaps a legend below it. */
export interface Picture {
  readonly scene: Scene;
  readonly legend?: Legend;
  readonly width: number;
  readonly height: number;
}

export function pictureOf(content: Viewable, options: PictureOptions): Picture {
  const frame = frameOf(content);
  checkFrame(frame);
  checkOptions(frame, options);
  const { width = 900, window, field = firstQuantityName(frame) } = options;
  const d = frame.mesh.spaceDimension;
  const home = homeDirection(frame);
  const { azimuth = home.azimuth, elevation = home.elevation } = d === 3 ? options : home;
  const box: Box = window ? { min: window.slice(0, d), max: window.slice(d) } : homeBox(frame);
  const seen = apparentSize(box, { azimuth, elevation });
  const strip = field !== NO_QUANTITY && (options.legend ?? true) ? LEGEND_HEIGHT : 0;
  const { height = strip + Math.round(width * Math.min(1, Math.max(0.15, seen.height / seen.width))) } = options;
  const size = { width, height: height - strip };
  const scene = finish(sceneOf(frame, { ...options, field }, cameraOn(box, { azimuth, elevation }, size), size));
  return { scene, legend: strip > 0 && scene.key ? legendOf(scene.key, width) : undefined, width, height };
}
