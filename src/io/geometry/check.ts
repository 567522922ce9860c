import type { Reals } from '../../numerics/arrays.js';
import { invalidInput } from '../../numerics/failure.js';
import { evaluatorOf } from '../../numerics/geometry/curve.js';
import { STRAIGHT } from '../../numerics/geometry/geometry.js';
import { boundsOf } from '../../numerics/mesh/measure.js';
import type { Mesh } from '../../numerics/mesh/mesh.js';

/** Throws unless a valid mesh lies on its geometry; a damaged file would send the remesher along a curve without end. */
export function checkOnGeometry(mesh: Mesh): void {
  const { geometry, coordinates: p, facets, spaceDimension } = mesh;
  const { min, max, diagonal } = boundsOf(mesh);
  const checkControls = (controls: Reals): void => {
    if (controls.some((value, at) => Math.abs(value - min[at % spaceDimension]) > 1000 * diagonal))
      throw invalidInput('the file is damaged: a control point is far from the mesh');
  };
  if (geometry?.kind === 'surface') [geometry.patches.controls, geometry.curves.controls].forEach(checkControls);
  if (geometry?.kind !== 'curves') return;
  const { curves, facetCurves, facetParameters } = geometry;
  for (const curve of curves) if (curve.kind === 'bspline') checkControls(curve.controls);
  const evaluators = curves.map(evaluatorOf);
  const reach = 2e-6 * Math.max(...max, ...min.map((low) => -low));
  const out = new Float64Array(4);
  facets.forEach((vertex, at) => {
    const index = facetCurves[at >> 1];
    if (index === STRAIGHT) return;
    evaluators[index](facetParameters[at], out);
    const winds =
      curves[index].kind === 'circle' && Math.abs(facetParameters[at] - facetParameters[at ^ 1]) > 2 * Math.PI;
    if (winds || !(Math.hypot(out[0] - p[2 * vertex], out[1] - p[2 * vertex + 1]) <= reach))
      throw invalidInput(`the file is damaged: facet ${(at >> 1) + 1} is not on curve ${index}`);
  });
}
