import fc from 'fast-check';
import type { Reals } from '../src/numerics/arrays.js';
import { unwrap } from '../src/numerics/failure.js';
import { vertexField, type Field } from '../src/numerics/mesh/field.js';
import { cellMeasures } from '../src/numerics/mesh/measure.js';
import type { Mesh } from '../src/numerics/mesh/mesh.js';
import { remeshToMetric } from '../src/numerics/remesh/remesh.js';
import { meshesWithMetrics, uniform } from './arbitraries.js';
import { demand } from './check.js';

function integral(mesh: Mesh, values: Reals): number {
  const areas = cellMeasures(mesh);
  let sum = 0;
  mesh.cells.forEach((vertex, at) => (sum += (areas[Math.floor(at / 3)] * values[vertex]) / 3));
  return sum;
}

/** The law that a transfer keeps the integral of a rough field, on the way to an adapted plane mesh and back. */
export function keepsIntegrals(transfer: (from: Mesh, field: Field, to: Mesh) => Field): fc.IRawProperty<unknown> {
  return fc.property(meshesWithMetrics({ sizes: [0.05, 0.8] }), uniform(5, 50), ({ mesh, metric }, wave) => {
    const adapted = unwrap(remeshToMetric(mesh, metric)).mesh;
    const start = Float64Array.from({ length: mesh.vertexCount }, (_, vertex) => 2 + Math.sin(wave * vertex));
    const there = transfer(mesh, vertexField('u', start), adapted);
    const back = transfer(adapted, there, mesh);
    const wanted = integral(mesh, start);
    for (const found of [integral(adapted, there.values), integral(mesh, back.values)])
      demand(Math.abs(found / wanted - 1) < 1e-12, `the integral went from ${wanted} to ${found}`);
  });
}
