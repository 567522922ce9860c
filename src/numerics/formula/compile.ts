import type { Reals } from '../arrays.js';
import type { Formula } from './formula.js';
import { programOf, type Program } from './program.js';

/** Sets `outputs[f][i]` to formula f at the point `inputs[0][i], inputs[1][i], …`, for each i below `count`. */
export type CompiledFormulas = (inputs: readonly Reals[], outputs: readonly Float64Array[], count: number) => void;

/** Points evaluated together: enough to hide the cost of dispatch, few enough to stay in the first cache. */
const BLOCK = 128;

/** A register for each step. One is used again once its value has been read for the last time. */
function allocateRegisters({ steps, results }: Program): Float64Array[] {
  const lastUse = new Int32Array(steps.length);
  steps.forEach((step, position) => {
    if (step.kind === 'kernel') for (const operand of step.operands) lastUse[operand] = position;
  });
  for (const result of results) lastUse[result] = steps.length;
  const registers: Float64Array[] = [];
  const free: Float64Array[] = [];
  steps.forEach((step, position) => {
    if (step.kind !== 'kernel') {
      registers.push(new Float64Array(BLOCK).fill(step.kind === 'number' ? step.value : 0));
      return;
    }
    for (const operand of new Set(step.operands))
      if (lastUse[operand] === position && steps[operand].kind === 'kernel') free.push(registers[operand]);
    registers.push(free.pop() ?? new Float64Array(BLOCK));
  });
  return registers;
}

/**
 * Prepares formulas for evaluation at many points at once; what they have in common is computed once.
 * Where a formula is undefined its value is NaN, which the caller must check for.
 */
export function compileFormulas(formulas: readonly Formula[], variables: readonly string[]): CompiledFormulas {
  const program = programOf(formulas, variables);
  const registers = allocateRegisters(program);
  const loads = program.steps.flatMap((step, position) =>
    step.kind === 'input' ? [{ input: step.input, register: registers[position] }] : [],
  );
  const instructions = program.steps.flatMap((step, position) => {
    if (step.kind !== 'kernel') return [];
    const [a, b = a, c = a] = step.operands.map((operand) => registers[operand]);
    return [{ kernel: step.kernel, out: registers[position], a, b, c }];
  });
  const results = program.results.map((result) => registers[result]);

  return (inputs, outputs, count) => {
    for (let start = 0; start < count; start += BLOCK) {
      const size = Math.min(BLOCK, count - start);
      for (const { input, register } of loads) {
        const source = inputs[input];
        for (let i = 0; i < size; i++) register[i] = source[start + i];
      }
      for (const { kernel, out, a, b, c } of instructions) kernel(out, size, a, b, c);
      for (let f = 0; f < results.length; f++) {
        const register = results[f];
        const target = outputs[f];
        for (let i = 0; i < size; i++) target[start + i] = register[i];
      }
    }
  };
}
