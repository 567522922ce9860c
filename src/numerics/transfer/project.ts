import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { assemble } from '../fem/assemble.js';
import { BATCH_SIZE } from '../fem/batch.js';
import { lagrange } from '../fem/lagrange.js';
import { patternOf } from '../fem/pattern.js';
import { simplexRule } from '../fem/quadrature.js';
import { addScalarForm } from '../fem/scalar-form.js';
import { spaceOf } from '../fem/space.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import { multiply, type SparseMatrix } from '../linalg/sparse.js';
import { dot } from '../linalg/vectors.js';
import type { Field } from '../mesh/field.js';
import { cellMeasures } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { keepInRange } from './keep-range.js';
import { layoutOf, valueIn } from './layout.js';
import { integrateOverlaps } from './overlap.js';

/** The matrix ∫φᵢφⱼ and the vector ∫φᵢ. */
function massOf(mesh: Mesh, degree: Field['degree']): { matrix: SparseMatrix; masses: Reals } {
  if (degree === 0) {
    const masses = cellMeasures(mesh);
    const rowStarts = Int32Array.from({ length: mesh.cellCount + 1 }, (_, row) => row);
    return { matrix: { size: mesh.cellCount, rowStarts, columns: rowStarts.subarray(0, -1), values: masses }, masses };
  }
  const space = spaceOf({ ...mesh, geometry: undefined }, lagrange(degree));
  const pattern = patternOf(space);
  const ones = new Float64Array(BATCH_SIZE).fill(1);
  const { values, vector } = assemble(
    space,
    [
      {
        quadrature: 2 * degree,
        integrate: (batch, local) => addScalarForm(batch, space, { reaction: ones, source: ones }, local),
      },
    ],
    { pattern },
  );
  return { matrix: { ...pattern, values }, masses: vector };
}

/** Scaled by its diagonal, a mass matrix is well conditioned on any mesh. */
function solveMass(matrix: SparseMatrix, rightSide: Reals): Reals {
  const { size, rowStarts, columns, values } = matrix;
  const diagonal = Float64Array.from({ length: size }, (_, row) => values[columns.indexOf(row, rowStarts[row])]);
  return conjugateGradients((vector, image) => multiply(matrix, vector, image), rightSide, {
    tolerance: 1e-13,
    precondition: (vector, image) => vector.forEach((value, row) => (image[row] = value / diagonal[row])),
  }).solution;
}

export function checkProjectable(mesh: Mesh): void {
  if (mesh.spaceDimension !== 2)
    throw invalidInput('conservative transfer is for plane meshes only; use interpolation on tetrahedra and surfaces');
}

/**
 * The L2 projection of a field onto another plane mesh, as a correction to its interpolant there. The interpolant
 * stands in where a curved boundary leaves `to` uncovered, and a constant then restores the integral.
 */
export function projectField(from: Mesh, field: Field, to: Mesh, interpolant: Field, keepRange: boolean): Field {
  checkProjectable(from);
  const { degree, components } = field;
  const source = layoutOf(from, degree);
  const target = layoutOf(to, degree);
  const { nodeCount, nodesPerCell, cellNodes } = target;
  const defects = Array.from({ length: components }, () => new Float64Array(nodeCount));
  integrateOverlaps(from, to, simplexRule(2, 2 * degree), (weight, fromCell, inFrom, toCell, inTo) => {
    const oldShares = source.shares(inFrom);
    const shares = target.shares(inTo);
    for (let c = 0; c < components; c++) {
      const missed = valueIn(source, field, fromCell, oldShares, c) - valueIn(target, interpolant, toCell, shares, c);
      for (let k = 0; k < nodesPerCell; k++)
        defects[c][cellNodes[toCell * nodesPerCell + k]] += weight * missed * shares[k];
    }
  });

  const oldMasses = massOf(from, degree).masses;
  const { matrix, masses } = massOf(to, degree);
  const area = masses.reduce((sum, mass) => sum + mass, 0);
  const values = new Float64Array(interpolant.values.length);
  defects.forEach((defect, c) => {
    const old = oldMasses.map((_, node) => field.values[node * components + c]);
    const projected = solveMass(matrix, defect).map(
      (change, node) => interpolant.values[node * components + c] + change,
    );
    const shift = (dot(oldMasses, old) - dot(masses, projected)) / area;
    for (let node = 0; node < nodeCount; node++) projected[node] += shift;
    if (keepRange)
      keepInRange(
        projected,
        masses,
        matrix,
        old.reduce((a, b) => Math.min(a, b)),
        old.reduce((a, b) => Math.max(a, b)),
      );
    projected.forEach((value, node) => (values[node * components + c] = value));
  });
  return { ...field, values };
}
