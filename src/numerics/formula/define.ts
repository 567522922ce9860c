import { invalidInput, limitExceeded, within } from '../failure.js';
import type { Formula } from './formula.js';
import { parseFormula, type Definitions } from './parse.js';

const MAX_DEFINITIONS = 1000;

const RESERVED = ['x', 'y', 'z', 'pi', 'true', 'false', 'null', 'this'];

/** A curve's parameter and a functional's arguments. They are ordinary names to those who define them. */
const OCCASIONAL_VARIABLES = ['t', 'u', 'ux', 'uy', 'uz'];

/** Named numbers and formulas, as users write them. */
export type Defined = Readonly<Record<string, number | string>>;

/** Parses named numbers and formulas, each of which may use those before it. A failure's key is the name. */
export function define(sources: Defined): Definitions {
  const names = Object.keys(sources);
  if (names.length > MAX_DEFINITIONS) throw limitExceeded(`there may be ${MAX_DEFINITIONS} definitions at most`);
  const variables = ['x', 'y', 'z', ...OCCASIONAL_VARIABLES.filter((name) => !names.includes(name))];
  let definitions: Record<string, Formula> = {};
  for (const name of names) {
    within({ key: name }, () => {
      if (RESERVED.includes(name)) throw invalidInput(`${name} has a meaning already; choose another name`);
      if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name))
        throw invalidInput('a name is a letter followed by letters, digits or underscores');
      definitions = { ...definitions, [name]: parseFormula(sources[name], { variables, definitions }) };
    });
  }
  return definitions;
}
