import { checkMetric } from '../numerics/metric/check.js';
import { gradeMetric, type GradationOptions } from '../numerics/metric/gradation.js';
import type { Sized } from './snapshot.js';
import { stage, type Stage } from './stage.js';

/** A metric made for the least error needs little grading: at 1.5, a thin front's error is half as large again. */
const LOOP_GRADATION = 3;

/**
 * Bounds how fast the metric's sizes grow from vertex to vertex; it never enlarges one. Takes the ratio β, by default
 * 3, or options. From the next iteration on, `buildMetric` allows for the vertices that this adds.
 *
 * @example pipe(buildMetric(), grade(1.5), remesh())
 */
export function grade(options: number | GradationOptions = {}): Stage<Sized, Pick<Sized, 'metric' | 'memory'>> {
  const given = typeof options === 'number' ? { ratio: options } : options;
  const gradation = { ...given, ratio: given.ratio ?? LOOP_GRADATION };
  return stage(({ mesh, metric, memory }: Sized) => {
    checkMetric(mesh, metric);
    return { metric: gradeMetric(mesh, metric, gradation), memory: { ...memory, gradation } };
  });
}
