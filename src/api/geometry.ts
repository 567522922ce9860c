export { outlineOfPoly } from '../io/poly-outline.js';
export { generate } from '../numerics/generate/generate.js';
export type { GenerateOptions } from '../numerics/generate/options.js';
export { polygon, type PolygonOptions } from '../numerics/generate/polygon.js';
export type { Size } from '../numerics/generate/size-field.js';
export { airfoil, type Airfoil, type AirfoilOptions } from '../numerics/generate/airfoil.js';
export { outline } from '../numerics/geometry/outline-of-shapes.js';
export type { Outline } from '../numerics/geometry/outline.js';
export type { OutlineSpec, Shape } from '../numerics/geometry/shape.js';
