export { generate } from '../numerics/generate/generate.js';
export type { GenerateOptions } from '../numerics/generate/options.js';
export { polygon, type PolygonOptions } from '../numerics/generate/polygon.js';
export type { BackgroundSizes, Size } from '../numerics/generate/size-field.js';
export { airfoil, type Airfoil, type AirfoilOptions } from '../numerics/geometry/airfoil.js';
export { outline } from '../numerics/geometry/outline-of-shapes.js';
export type { Outline } from '../numerics/geometry/outline.js';
export type { Loop, OutlineSpec, RegionSpec, Shape } from '../numerics/geometry/shape.js';
