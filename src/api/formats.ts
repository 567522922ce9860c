export { createMesh, type CreatedMesh, type MeshInput } from '../numerics/mesh/create.js';
export { validate } from '../numerics/mesh/validate.js';
