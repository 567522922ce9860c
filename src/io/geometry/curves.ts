import { either as E } from 'fp-ts';
import { attempt, invalidInput } from '../../numerics/failure.js';
import { nodesOf, type Formula } from '../../numerics/formula/formula.js';
import { KERNELS, type Operation } from '../../numerics/formula/kernels.js';
import { MAX_OPERATIONS } from '../../numerics/formula/parse.js';
import { FUNCTIONS } from '../../numerics/formula/vocabulary.js';
import type { Curve } from '../../numerics/geometry/curve.js';
import { splineOfControls } from '../../numerics/geometry/spline.js';
import { anyOf, choice, list, number, positive, section, variantsByTag, whole, type Codec } from '../case/codec.js';
import { indices, reals } from './numbers.js';

/** A number, the parameter, or an operation on earlier steps. The last step is the formula. */
type Step = number | 't' | { readonly apply: Operation; readonly to: Iterable<number> };

function stepsOf(formula: Formula): Step[] {
  const nodes = nodesOf([formula]);
  const positions = new Map(nodes.map((node, position) => [node, position]));
  return nodes.map((node) => {
    if (node.kind !== 'operation') return node.kind === 'number' ? node.value : 't';
    return { apply: node.operation, to: node.operands.map((operand) => positions.get(operand) ?? -1) };
  });
}

function arityOf(operation: Operation): number {
  const arity = operation === 'negate' ? 1 : FUNCTIONS.get(operation)?.arity;
  return typeof arity === 'number' ? arity : 2;
}

function formulaOf(steps: readonly Step[]): Formula {
  const nodes: Formula[] = [];
  for (const step of steps) {
    if (typeof step !== 'object') {
      nodes.push(step === 't' ? { kind: 'variable', name: 't' } : { kind: 'number', value: step });
      continue;
    }
    const operands = [...step.to].map((position) => nodes[position]);
    if (operands.length !== arityOf(step.apply) || !operands.every(Boolean))
      throw invalidInput(`step ${nodes.length} of a formula needs other operands`);
    nodes.push({ kind: 'operation', operation: step.apply, operands });
  }
  return nodes[nodes.length - 1];
}

/** A curve with its formulas flattened, as shared subformulas would be written many times over. */
export const storedCurve = (curve: Curve): object =>
  curve.kind === 'formula' ? { ...curve, x: stepsOf(curve.x), y: stepsOf(curve.y) } : curve;

/** Decodes with `codec`, then builds a value in a way that may throw a `Failure`. */
function built<A>(codec: Codec<A>, build: (spec: A) => Curve): Codec<Curve> {
  const objection = (spec: A): string | false => {
    const result = attempt(() => build(spec));
    return E.isLeft(result) && result.left.reason;
  };
  return codec.unless(objection).map(build);
}

const operations = Object.keys(KERNELS).filter((name): name is Operation => name in KERNELS);
const operation = section({ apply: choice(...operations), to: indices }, {});
const steps = list(anyOf(anyOf(number, choice('t')), operation), 1, MAX_OPERATIONS);

export const curveCodec = variantsByTag<Curve>('kind', {
  circle: built(section({ x: number, y: number, radius: positive }, {}), (circle) => ({ kind: 'circle', ...circle })),
  bspline: built(section({ degree: whole(1), knots: reals, controls: reals }, { weights: reals }), (spline) => {
    const { degree, knots, controls, weights } = spline;
    const points = Array.from({ length: controls.length >> 1 }, (_, i) => [controls[2 * i], controls[2 * i + 1]]);
    return splineOfControls(points, { degree, knots: [...knots], weights: weights && [...weights] });
  }),
  formula: built(section({ x: steps, y: steps, start: number, end: number }, {}), ({ x, y, start, end }) => ({
    kind: 'formula',
    x: formulaOf(x),
    y: formulaOf(y),
    start,
    end,
  })),
});
