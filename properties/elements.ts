import fc from 'fast-check';
import { unwrap } from '../src/numerics/failure.js';
import { assemble } from '../src/numerics/fem/assemble.js';
import { Batch } from '../src/numerics/fem/batch.js';
import type { Element } from '../src/numerics/fem/element.js';
import { patternOf, slotOf } from '../src/numerics/fem/pattern.js';
import { radialMeasure } from '../src/numerics/fem/radial-measure.js';
import { addScalarForm } from '../src/numerics/fem/scalar-form.js';
import { nodeValuesOf, spaceOf, type NodalSpace } from '../src/numerics/fem/space.js';
import { quadraticNodes } from '../src/numerics/mesh/subdivision.js';
import { meshOf, type Dimension, type Mesh } from '../src/numerics/mesh/mesh.js';
import { refineUniformly } from '../src/numerics/mesh/refine.js';
import { cellNeighbors } from '../src/numerics/mesh/topology.js';
import { elliptic } from '../src/numerics/problems/elliptic.js';
import type { Problem } from '../src/numerics/problems/problem.js';
import { listOf, meshes, uniform } from './arbitraries.js';
import { demand } from './check.js';

export interface ElementLawOptions {
  /** Default 2. */
  readonly dimension?: Dimension;
  /** For an element of axisymmetric problems: meshes reach the axis y = 0, and the energy is that of mode 1. */
  readonly axisymmetric?: boolean;
}

/** Irregular meshes with y ≥ 0 that touch the axis along a side, at one vertex, or not at all. */
function meridianMeshes(): fc.Arbitrary<Mesh> {
  const placing = fc.oneof(fc.constant([0, 0]), fc.tuple(uniform(0.05, 0.8), fc.constantFrom(0, 0.3)));
  return fc.tuple(meshes({ maxSteps: 4 }), placing).map(([mesh, [turn, lift]]) => {
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const from = mesh.coordinates;
    const coordinates = from.map((value, i) =>
      i % 2 ? lift + sin * from[i - 1] + cos * value : cos * value - sin * from[i + 1],
    );
    return meshOf({ ...mesh, coordinates });
  });
}

const spaces = (element: Element, { dimension, axisymmetric }: ElementLawOptions): fc.Arbitrary<NodalSpace> =>
  (axisymmetric ? meridianMeshes() : meshes({ dimension, maxSteps: dimension === 3 ? 2 : 4 })).map((mesh) =>
    spaceOf(mesh, element),
  );

/** The basis of a cell at one point, and the point. */
function basisAt(
  space: NodalSpace,
  cell: number,
  barycentric: readonly number[],
): { values: number[]; gradients: number[]; at: number[] } {
  const { nodesPerCell, mesh } = space;
  const batch = new Batch(space, () => undefined);
  batch.add(cell, cell, { points: Float64Array.from(barycentric), weights: Float64Array.of(1) });
  const { values, gradients } = batch.basisOf(space);
  return {
    values: [...values.subarray(0, nodesPerCell)],
    gradients: [...gradients.subarray(0, nodesPerCell * mesh.spaceDimension)],
    at: batch.position.map(([coordinate]) => coordinate),
  };
}

const cellsOf = (spacesToTry: fc.Arbitrary<NodalSpace>): fc.Arbitrary<readonly [NodalSpace, number]> =>
  spacesToTry.chain((space) => fc.tuple(fc.constant(space), fc.noBias(fc.nat(space.mesh.cellCount - 1))));

/**
 * The law that the degrees of freedom are dual to the basis: at node j, function i over `nodeValue` is 1 if i = j, else 0.
 * It is taken as a limit from inside, so it covers nodes where `nodeValue` vanishes.
 */
export function isUnisolvent(element: Element, options: ElementLawOptions = {}): fc.IRawProperty<unknown> {
  return fc.property(cellsOf(spaces(element, options)), ([space, cell]) => {
    const nodes = quadraticNodes(space.mesh.dimension).slice(0, space.nodesPerCell);
    nodes.forEach((node, j) => {
      const { values, at } = basisAt(
        space,
        cell,
        node.map((share) => share + 1e-9 * (1 / node.length - share)),
      );
      const scale = element.nodeValue?.(at[0], at[1], at[2]) ?? 1;
      values.forEach((value, i) =>
        demand(
          Math.abs(value / scale - Number(i === j)) < 1e-6,
          `function ${i} has the weight ${value / scale} at node ${j}`,
        ),
      );
    });
  });
}

/** The law that each basis function has the same values on both sides of a facet. */
export function isContinuous(element: Element, options: ElementLawOptions = {}): fc.IRawProperty<unknown> {
  const shares = listOf(uniform(0.1, 1), 4);
  return fc.property(cellsOf(spaces(element, options)), shares, ([space, cell], drawn) => {
    const { mesh, cellNodes, nodesPerCell } = space;
    const width = mesh.dimension + 1;
    const verticesOf = (of: number): number[] => [...mesh.cells.subarray(of * width, (of + 1) * width)];
    for (const neighbor of cellNeighbors(mesh).subarray(cell * width, (cell + 1) * width)) {
      if (neighbor < 0) continue;
      const shared = verticesOf(cell).filter((vertex) => verticesOf(neighbor).includes(vertex));
      const total = shared.reduce((sum, _, k) => sum + drawn[k], 0);
      const jumps = new Map<number, number>();
      for (const [side, sign] of [
        [cell, 1],
        [neighbor, -1],
      ]) {
        const point = verticesOf(side).map((vertex) =>
          shared.includes(vertex) ? drawn[shared.indexOf(vertex)] / total : 0,
        );
        basisAt(space, side, point).values.forEach((value, i) => {
          const node = cellNodes[side * nodesPerCell + i];
          jumps.set(node, (jumps.get(node) ?? 0) + sign * value);
        });
      }
      for (const [node, jump] of jumps) demand(Math.abs(jump) < 1e-11, `the function of node ${node} jumps by ${jump}`);
    }
  });
}

/** The law that an element's gradients are those of its values. */
export function hasTrueGradients(element: Element, options: ElementLawOptions = {}): fc.IRawProperty<unknown> {
  const shares = listOf(uniform(0.2, 1), 4);
  return fc.property(cellsOf(spaces(element, options)), shares, ([space, cell], drawn) => {
    const { dimension } = space.mesh;
    const total = drawn.slice(0, dimension + 1).reduce((sum, share) => sum + share);
    const shifted = (towards: number, step: number): ReturnType<typeof basisAt> =>
      basisAt(
        space,
        cell,
        drawn
          .slice(0, dimension + 1)
          .map((share, k) => share / total + step * (Number(k === towards) - Number(k === 0))),
      );
    const { gradients } = shifted(0, 0);
    for (let k = 1; k <= dimension; k++) {
      const [before, after] = [shifted(k, -1e-5), shifted(k, 1e-5)];
      after.values.forEach((value, i) => {
        let missed = value - before.values[i];
        for (let axis = 0; axis < dimension; axis++)
          missed -= gradients[i * dimension + axis] * (after.at[axis] - before.at[axis]);
        demand(Math.abs(missed) < 1e-10, `the gradient of function ${i} is off by ${missed / 2e-5} along edge ${k}`);
      });
    }
  });
}

/** The dense matrix of ∫∇u·∇v with one node held, or of ∫y∇u·∇v + uv/y with the nodes held that need it. */
function stiffness(plain: NodalSpace, axisymmetric = false): number[][] {
  const space = axisymmetric ? { ...plain, measure: radialMeasure(plain.mesh) } : plain;
  const pattern = patternOf(space);
  const integrate: Parameters<typeof assemble>[1][number]['integrate'] = (batch, local) => {
    const [, ys] = batch.position;
    addScalarForm(
      batch,
      space,
      { diffusion: [ys.map(() => 1)], reaction: ys.map((y) => (axisymmetric ? y ** -2 : 0)) },
      local,
    );
  };
  const { values } = assemble(space, [{ quadrature: 2 * space.basis.degree + 2, integrate }], { pattern });
  const scales = nodeValuesOf(space);
  const isHeld = (node: number): boolean =>
    axisymmetric ? space.points[2 * node + 1] === 0 && scales?.[node] !== 0 : node === 0;
  const free = [...Array(space.nodeCount).keys()].filter((node) => !isHeld(node));
  const entry = (row: number, column: number): number => {
    const slot = slotOf(pattern, row, column);
    return pattern.columns[slot] === column ? values[slot] : 0;
  };
  return free.map((row) => free.map((column) => entry(row, column)));
}

/** The law that the stiffness matrix is symmetric, and that elimination finds only positive pivots in it. */
export function hasDefiniteStiffness(element: Element, options: ElementLawOptions = {}): fc.IRawProperty<unknown> {
  return fc.property(spaces(element, options), (space) => {
    const matrix = stiffness(space, options.axisymmetric);
    const diagonal = matrix.map((row, i) => row[i]);
    matrix.forEach((row, i) =>
      row.forEach((entry, j) =>
        demand(Math.abs(entry - matrix[j][i]) <= 1e-12 * diagonal[i], `entries (${i}, ${j}) and (${j}, ${i}) differ`),
      ),
    );
    matrix.forEach((pivotRow, k) => {
      demand(pivotRow[k] > 1e-9 * diagonal[k], `pivot ${k} is ${pivotRow[k]}`);
      for (const row of matrix.slice(k + 1))
        for (let j = k + 1; j < row.length && row[k] !== 0; j++) row[j] -= (row[k] * pivotRow[j]) / pivotRow[k];
    });
  });
}

/** The law that a solve with the element reproduces every polynomial of its degree, under any constant conductivity. */
export function passesPatchTest(
  element: Element,
  { dimension = 2 }: Pick<ElementLawOptions, 'dimension'> = {},
): fc.IRawProperty<unknown> {
  const numbers = listOf(uniform(-1, 1), 10);
  return fc.property(meshes({ dimension }), numbers, uniform(0.1, 10), (mesh, [a, b, c, d, ...second], k) => {
    const [xx, yy, zz, xy, yz, xz] = second.map((factor) => (element.degree === 2 ? factor : 0));
    const exact = (x: number, y: number, z: number): number =>
      a + x * (b + xx * x + xy * y) + y * (c + yy * y + yz * z) + z * (d + zz * z + xz * x);
    const source = -2 * (k * xx + yy + (dimension === 3 ? zz : 0));
    const conductivity = [k, 1, 1].slice(0, dimension);
    const { errors } = unwrap(
      elliptic({ element, conductivity, source, exact, boundary: [{ on: 'all', value: exact }] }).solve(mesh),
    );
    demand(
      errors !== undefined && errors.Linf < 1e-10 && errors.H1 < 1e-8,
      `the polynomial is missed by ${errors?.Linf}, its gradient by ${errors?.H1}`,
    );
  });
}

/** The law that an interpolant of smooth functions that vanish on the axis as y² converges at first order in |·|₁,ₐ. */
export function interpolatesAtFirstOrder(interpolate: (formula: string) => Problem): fc.IRawProperty<unknown> {
  return fc.property(meridianMeshes(), uniform(-1, 1), uniform(-1, 1), (mesh, a, b) => {
    const problem = interpolate(`y^2 * (1 + ${a}*x + ${b}*sin(y))`);
    const coarse = unwrap(refineUniformly(unwrap(refineUniformly(mesh))));
    const [before, after] = [coarse, unwrap(refineUniformly(coarse))].map(
      (level) => unwrap(problem.solve(level)).errors?.H1 ?? NaN,
    );
    demand(Math.log2(before / after) > 0.9, `the order is ${Math.log2(before / after)}`);
  });
}
