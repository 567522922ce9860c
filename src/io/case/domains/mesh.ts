import { withPlaneGeometry } from '../../../numerics/geometry/fit.js';
import { withSurfaceGeometry } from '../../../numerics/geometry/surface/fit.js';
import { between, section, text, type Codec } from '../codec.js';
import type { Domain } from '../model.js';

export const meshDomain: Codec<Domain> = section(
  { mesh: text.about('A mesh file, by a path relative to the case file.') },
  { cornerAngle: between(0, 180).about('Turns above this many degrees are corners; 0 keeps the polygon. Default 40.') },
).map<Domain>(({ mesh: path, cornerAngle }) => async ({ files }) => {
  const { mesh, notes } = await files.mesh(path);
  const fit = mesh.spaceDimension === 2 ? withPlaneGeometry : withSurfaceGeometry;
  return { mesh: fit(mesh, { cornerAngle }), notes };
});
