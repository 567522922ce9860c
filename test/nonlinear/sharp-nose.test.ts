import { expect, it } from 'vitest';
import { airfoil, potentialFlow, unwrap } from 'rxfem';

const biconvex = Array.from({ length: 81 }, (_, i) => {
  const x = (1 + Math.cos((Math.PI * i) / 40)) / 2;
  return [x, (i < 40 ? 0.12 : -0.12) * x * (1 - x)];
});

const flowAround = (shape, mach) => potentialFlow({ mach, alpha: 4 }).solve(unwrap(airfoil(shape)).mesh);

it('a pointed nose gets a warning, and a thin round nose none', () => {
  expect(unwrap(flowAround(biconvex, 0)).notes.join()).toMatch(/leading edge is sharp/);
  expect(unwrap(flowAround('naca0002', 0)).notes).toEqual([]);
});

it('a nose that is too sharp is named as the cause of a flow past the model', () =>
  expect(flowAround(biconvex, 0.3).left.message).toMatch(/round the sharp leading edge/));
