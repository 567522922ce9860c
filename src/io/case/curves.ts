import type { Arc, RegionSpec, Shape } from '../../numerics/geometry/shape.js';
import { anyOf, Codec, flag, list, number, positive, section, variantsByKey, whole } from './codec.js';
import { formula, tag } from './values.js';

const pair = list(formula, 2, 2);
export const position = new Codec('a point [x, y]', pair.schema, pair.validate);

const size = positive.about('Its edges are at most this long in the first mesh.');
const shared = {
  label: anyOf(tag, list(tag, 1)).about(
    'A name or a tag; for a line or a polygon, also a list with one for each side.',
  ),
  size,
};
const closed = flag.about('Whether the curve goes smoothly round to its start. Default false.');
const center = position.about("The circle's center.");
const ends = { from: position.about('Where the arc starts.'), to: position.about('Where the arc ends.') };

/** `variantsByKey` for sections that each decode to one member of a union. */
function union<A>(variants: Readonly<Record<string, { map<B>(convert: (value: A) => B): Codec<B> }>>): Codec<A> {
  const widened = Object.entries(variants).map(([key, codec]) => [key, codec.map((value) => value)] as const);
  return variantsByKey(Object.fromEntries(widened));
}

const arc = union<Arc>({
  center: section({ ...ends, center }, { clockwise: flag.about('Default false: it turns counterclockwise.') }),
  through: section({ ...ends, through: position.about('A point on the arc between its ends.') }, {}),
});

const parametric = section(
  { x: formula.about('x as a formula in t.'), y: formula.about('y as a formula in t.') },
  { t: pair.about('The first and last t. Default [0, 1].') },
);

const shape = union<Shape>({
  line: section({ line: list(position, 2).about('Straight sides through two or more points.') }, shared),
  polygon: section({ polygon: list(position, 3).about('Straight sides that return to the first point.') }, shared),
  arc: section({ arc: arc.about('A circular arc, by its ends and its center or a point on it.') }, shared),
  circle: section(
    { circle: section({ center, radius: formula.about("The circle's radius.") }, {}).about('A whole circle.') },
    shared,
  ),
  spline: section({ spline: list(position, 2).about('A smooth cubic curve through points.') }, { closed, ...shared }),
  bspline: section(
    { bspline: list(position, 2).about('A B-spline, by its control points.') },
    {
      degree: whole(1).about('Default 3.'),
      knots: list(number).about('As many as points + degree + 1. Default: even, and clamped to the ends.'),
      weights: list(positive).about('One for each point, for a rational curve.'),
      closed,
      ...shared,
    },
  ),
  parametric: section({ parametric: parametric.about('A curve given by formulas.') }, shared),
});

const loop = anyOf(shape, list(shape, 1));

const regionKeys = { name: tag.about("The region's name or tag."), size };
const region = union<RegionSpec>({
  loop: section({ loop: loop.about('The loop around the region; smaller loops inside it are left out.') }, regionKeys),
  at: section({ at: position.about('A point in the region, which reaches to the lines around it.') }, regionKeys),
});

/** The keys of an outline of lines and curves. */
export const outlineKeys = {
  boundary: loop.about('The outer loop: one closed shape, or a list of shapes that join end to end.'),
  region: tag.about('The name or tag of what is inside the boundary and in none of the regions.'),
  holes: list(loop).about('A loop for each hole.'),
  regions: list(region).about('Parts of the domain, each by its loop or by a point in it.'),
  lines: list(shape).about('Inner lines that every mesh follows. They may end on other lines, but not cross them.'),
  points: list(position).about('Points that are vertices of every mesh.'),
};
