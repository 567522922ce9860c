import type { FlowSolution } from '../numerics/problems/potential-flow/solution.js';

/** A row for each vertex of each wall, from the trailing edge over the upper side and back along the lower. */
export const skinRows = ({ skins }: FlowSolution): Record<string, number | string>[] =>
  skins.flatMap(({ x, y, velocity, mach, pressureCoefficient, leadingEdge }, body) =>
    Array.from(x, (_, i) => ({
      ...(skins.length > 1 ? { body: body + 1 } : {}),
      side: i <= leadingEdge ? 'upper' : 'lower',
      x: x[i],
      y: y[i],
      cp: pressureCoefficient[i],
      mach: mach[i],
      speed: Math.abs(velocity[i]),
    })),
  );
