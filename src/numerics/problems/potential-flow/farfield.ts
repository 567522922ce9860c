import type { Reals } from '../../arrays.js';
import { pointAt, type Point } from '../../geometry/point.js';
import type { Mesh } from '../../mesh/mesh.js';

/** Each vertex's share of the mass that leaves through the far field. From a stream function, these add up to zero. */
function outflow(mesh: Mesh, farfield: readonly number[], streamFunction: (point: Point) => number): Reals {
  const load = new Float64Array(mesh.vertexCount);
  const values = farfield.map((vertex) => streamFunction(pointAt(mesh, vertex)));
  const count = farfield.length;
  farfield.forEach((vertex, i) => (load[vertex] = (values[(i + 1) % count] - values[(i + count - 1) % count]) / 2));
  return load;
}

export const streamOutflow = (mesh: Mesh, farfield: readonly number[], [c, s]: Point): Reals =>
  outflow(mesh, farfield, ([x, y]) => c * y - s * x);

/** Of a unit vortex in the flow linearized about the free stream: ψ = β/(2π)·ln √(ξ² + β²η²), with β² = 1 − M². */
export function vortexOutflow(mesh: Mesh, farfield: readonly number[], [c, s]: Point, mach: number, at: Point): Reals {
  const beta = Math.sqrt(1 - mach * mach);
  return outflow(mesh, farfield, ([x, y]) => {
    const [dx, dy] = [x - at[0], y - at[1]];
    return (beta / (2 * Math.PI)) * Math.log(Math.hypot(c * dx + s * dy, beta * (c * dy - s * dx)));
  });
}
