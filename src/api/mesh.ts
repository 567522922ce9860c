export type { Indices, Reals } from '../numerics/arrays.js';
export { box, type BoxOptions } from '../numerics/mesh/box.js';
export { vertexField, type Field } from '../numerics/mesh/field.js';
export { cellMeasures, labelMeasures, regionMeasures } from '../numerics/mesh/measure.js';
export type { Dimension, Mesh } from '../numerics/mesh/mesh.js';
export type { Selection, Tag } from '../numerics/mesh/tags.js';
export { cellNeighbors, edgesOf } from '../numerics/mesh/topology.js';
