import { Visitor, parseSync } from 'rolldown/utils';

/**
 * In Node 20, `{ ...a, b }` gives every result a hidden class of its own, and V8 then discards the compiled code of the
 * functions that get such objects, again and again. A literal that starts with its prototype shares one.
 */
export const stableSpreads = {
  name: 'stable-spreads',
  renderChunk(code, { fileName }) {
    const openings = [0];
    const ObjectExpression = ({ start, properties }) => {
      if (properties[0]?.type === 'SpreadElement') openings.push(start + 1);
    };
    new Visitor({ ObjectExpression }).visit(parseSync(fileName, code).program);
    return openings.map((from, i) => code.slice(from, openings[i + 1])).join(' __proto__: Object.prototype,');
  },
};
