// The UGAWG group's metrics on the unit cube, as frames (see unit-measures.mjs).
import { layerSize, turned } from './plane-metrics.mjs';

const extruded = (plane, height) => [...plane.map((row) => [...row, 0]), [0, 0, 1 / height]];

/** A layer on the cylinder of radius 0.5, with the size `around` it as a function of the distance. */
const polar =
  (around) =>
  ([x, y]) => {
    const distance = Math.abs(Math.hypot(x, y) - 0.5);
    return extruded(turned(Math.atan2(y, x), layerSize(distance), around(distance)), 0.1);
  };

export const SPACE_METRICS = {
  'cube-linear': ([, , z]) => extruded(turned(0, 0.1, 0.1), layerSize(z - 0.5)),
  'cube-polar-1': polar(() => 0.1),
  'cube-polar-2': polar((distance) => Math.min(0.1, 0.025 + 0.75 * distance)),
};

export const uniformly = (size) => () => extruded(turned(0, size, size), size);
