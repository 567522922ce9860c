import { choice, list, section } from '../codec.js';
import { coefficient, selection } from '../values.js';

const condition = section(
  { on: selection.about('Labels, or "all" for whatever part of the outer boundary no other entry names.') },
  {
    value: coefficient.about('The value of the solution there.'),
    flux: coefficient.about('k ∂u/∂n, with n outwards. On an inner line, a source along it.'),
    robin: coefficient.about('The factor in k ∂u/∂n = −robin·(u − ambient).'),
    ambient: coefficient.about('Goes with robin. Default 0.'),
  },
).unless(
  ({ value, flux, robin }) =>
    [value, flux, robin].filter((given) => given !== undefined).length !== 1 &&
    'needs exactly one of value, flux and robin',
);

/** The keys that problems with one unknown function share. */
export const scalarKeys = {
  boundary: list(condition).about('Conditions on sides and inner lines. Sides that are not named have no flux.'),
  exact: coefficient.about('The exact solution. It serves only to report errors.'),
};

export const degree = choice(1, 2).about('Of the elements. Default 1.');
