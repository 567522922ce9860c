import fc from 'fast-check';
import { unwrap } from '../src/numerics/failure.js';
import { labelMeasures, regionMeasures } from '../src/numerics/mesh/measure.js';
import type { Mesh } from '../src/numerics/mesh/mesh.js';
import { validate } from '../src/numerics/mesh/validate.js';
import type { Metric } from '../src/numerics/metric/metric.js';
import { meshesWithMetrics, type MeshOptions, type MetricOptions } from './arbitraries.js';
import { demand } from './check.js';

/** The implementation under test. */
export type Remesher = (mesh: Mesh, metric: Metric) => Mesh;

type RemeshingLaw = fc.IProperty<[{ mesh: Mesh; metric: Metric }]>;

function lawOf(
  remesh: Remesher,
  options: MeshOptions & MetricOptions,
  check: (a: Mesh, b: Mesh) => void,
): RemeshingLaw {
  return fc.property(meshesWithMetrics(options), ({ mesh, metric }) => check(mesh, remesh(mesh, metric)));
}

function demandSame(noun: string, before: ReadonlyMap<number, number>, after: ReadonlyMap<number, number>): void {
  for (const tag of new Set([...before.keys(), ...after.keys()])) {
    const [was, is] = [before.get(tag) ?? 0, after.get(tag) ?? 0];
    demand(Math.abs(is - was) <= 1e-10 * was, `${noun} ${tag} measured ${was}, and now measures ${is}`);
  }
}

/** The law that remeshing gives a mesh that passes `validate`. */
export const remeshingKeepsValidity = (remesh: Remesher, options: MeshOptions & MetricOptions = {}): RemeshingLaw =>
  lawOf(remesh, options, (_, after) => void unwrap(validate(after)));

/** The law that each label of a polygon or polyhedron keeps its length or area, and its name. */
export const remeshingKeepsLabels = (remesh: Remesher, options: MeshOptions & MetricOptions = {}): RemeshingLaw =>
  lawOf(remesh, options, (before, after) => {
    demandSame('label', labelMeasures(before), labelMeasures(after));
    for (const [tag, name] of Object.entries(before.labelNames))
      demand(after.labelNames[Number(tag)] === name, `label ${tag} has lost its name, ${name}`);
  });

/** The law that each region of a polygon or polyhedron keeps its area or volume. */
export const remeshingKeepsRegions = (remesh: Remesher, options: MeshOptions & MetricOptions = {}): RemeshingLaw =>
  lawOf(remesh, options, (before, after) => demandSame('region', regionMeasures(before), regionMeasures(after)));
