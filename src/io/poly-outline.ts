import { attempt, invalidInput, type Result } from '../numerics/failure.js';
import type { Outline } from '../numerics/geometry/outline.js';
import { straight } from '../numerics/geometry/strokes.js';
import { weld } from '../numerics/geometry/weld.js';
import type { PolyFile } from './poly.js';

/** The outline of a .poly file, for `generate`. As in Triangle, a part without a seed is region 0 if others have one. */
export function outlineOfPoly({ points, segments, labels, holes, regions, firstIndex }: PolyFile): Result<Outline> {
  return attempt(() => {
    if (labels.length === 0) throw invalidInput('it has no segments, so it encloses nothing');
    const all = Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i], points[2 * i + 1]]);
    const strokes = Array.from(labels, (label, i) => {
      const [from, to] = [segments[2 * i], segments[2 * i + 1]];
      const name = `segment ${i + firstIndex} (points ${from + firstIndex}, ${to + firstIndex})`;
      return { ...straight(all[from], all[to]), label, name, zones: [] };
    });
    return {
      ...weld(strokes, all),
      zones: [
        ...holes.map((seed, i) => ({ seed, name: `hole ${i + firstIndex}` })),
        ...regions.map(({ seed, tag, maxArea }, i) => ({
          seed,
          region: tag,
          maxArea,
          name: `region ${i + firstIndex}`,
        })),
      ],
      fill: regions.length > 0 ? 0 : 1,
      regionNames: {},
    };
  });
}
