import { expect, it } from 'vitest';
import { airfoil, potentialFlow, unwrap } from 'rxfem';

const biconvex = Array.from({ length: 81 }, (_, i) => {
  const x = (1 + Math.cos((Math.PI * i) / 40)) / 2;
  return [x, (i < 40 ? 0.12 : -0.12) * x * (1 - x)];
});

const diamond = [
  [1, 0],
  [0.75, 0.02],
  [0.5, 0.04],
  [0.25, 0.02],
  [0, 0],
  [0.25, -0.02],
  [0.5, -0.04],
  [0.75, -0.02],
  [1, 0],
];
const flowAround = (shape, mach) => potentialFlow({ mach, alpha: 4 }).solve(unwrap(airfoil(shape)).mesh);

it('a corner at the nose gets a warning, and a thin round nose none', () => {
  expect(unwrap(flowAround(diamond, 0)).notes.join()).toMatch(/leading edge is sharp/);
  expect(unwrap(flowAround('naca0002', 0)).notes).toEqual([]);
});

it('a nose that is too sharp is named as the cause of a flow past the model', () =>
  expect(flowAround(biconvex, 0.3).left.message).toMatch(/leading edge, which is too sharp/));
