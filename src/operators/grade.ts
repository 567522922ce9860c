import { checkMetric } from '../numerics/metric/check.js';
import { gradeMetric, type GradationOptions } from '../numerics/metric/gradation.js';
import type { Sized } from './snapshot.js';
import { stage, type Stage } from './stage.js';

/**
 * Bounds how fast the metric's sizes grow from vertex to vertex; it never enlarges one. Takes the ratio β, or options.
 * From the next iteration on, `buildMetric` allows for the vertices that this adds.
 *
 * @example pipe(buildMetric(), grade(1.5), remesh())
 */
export function grade(options: number | GradationOptions = {}): Stage<Sized, Pick<Sized, 'metric' | 'memory'>> {
  const gradation = typeof options === 'number' ? { ratio: options } : options;
  return stage(({ mesh, metric, memory }: Sized) => {
    checkMetric(mesh, metric);
    return { metric: gradeMetric(mesh, metric, gradation), memory: { ...memory, gradation } };
  });
}
