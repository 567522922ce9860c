import { checkedFrameOf, type Viewable } from '../frame.js';
import { finish } from '../sliced.js';
import { apparentSize, cameraOn, homeBox, homeDirection, type Box } from './camera.js';
import { legendOf, LEGEND_HEIGHT, type Legend } from './legend.js';
import { checkOptions, type PictureOptions } from './options.js';
import { firstQuantityName, NO_QUANTITY } from './quantity.js';
import { sceneOf, type Scene } from './scene.js';

/** A still picture: a scene, and perhaps a legend below it. */
export interface Picture {
  readonly scene: Scene;
  readonly legend?: Legend;
  readonly width: number;
  readonly height: number;
}

export function pictureOf(content: Viewable, options: PictureOptions): Picture {
  const frame = checkedFrameOf(content);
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
