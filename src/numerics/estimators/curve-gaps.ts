import type { Reals } from '../arrays.js';
import { bendsOf } from '../fem/bends.js';
import { edgeOffsets } from '../fem/edge-offsets.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';
import { estimateOf, type Estimate } from './estimator.js';

/** An equation of degree 1 in the plane, posed on cells that follow the curves. Absent if there are none. */
export function onCurvedCells(equation: EllipticEquation): EllipticEquation | undefined {
  const { space, quadrature } = equation;
  const bends = space.basis.degree === 1 && space.mesh.spaceDimension === 2 ? bendsOf(space.mesh) : undefined;
  if (!bends) return undefined;
  const cells = Math.max(quadrature.cells, 2);
  return { ...equation, space: { ...space, bends }, uniform: false, quadrature: { ...quadrature, cells } };
}

/** For each cell, the area between its sides and their curves: 2/3 of chord × height. */
function gapAreas(mesh: Mesh): Reals {
  const { coordinates: xy } = mesh;
  const { vertices, ofCells } = edgesOf(mesh);
  const offsets = edgeOffsets(mesh);
  const areas = new Float64Array(mesh.cellCount);
  if (!offsets) return areas;
  for (let at = 0; at < ofCells.length; at++) {
    const edge = 2 * ofCells[at];
    const a = 2 * vertices[edge];
    const b = 2 * vertices[edge + 1];
    const spanned = (xy[b] - xy[a]) * offsets[edge + 1] - (xy[b + 1] - xy[a + 1]) * offsets[edge];
    areas[Math.floor(at / 3)] += (2 / 3) * Math.abs(spanned);
  }
  return areas;
}

/** Raises an estimate to `total`, and lays the rise on the cells along the curves. */
export function withGapError(mesh: Mesh, straight: Estimate, total: number): Estimate {
  if (!(total > straight.total)) return straight;
  const { power, indicators } = straight;
  const areas = gapAreas(mesh);
  const widest = areas.reduce((most, area) => Math.max(most, area));
  if (widest === 0) return straight;
  if (power !== Infinity) {
    const perArea = (total ** power - straight.total ** power) / areas.reduce((sum, area) => sum + area);
    const raised = indicators.map((value, cell) => (value ** power + perArea * areas[cell]) ** (1 / power));
    return estimateOf({ ...straight, indicators: raised });
  }
  // An area goes as h³, and the error as h².
  const raised = indicators.map((value, cell) => value + (total - straight.total) * (areas[cell] / widest) ** (2 / 3));
  const largest = raised.reduce((most, value) => Math.max(most, value));
  return estimateOf({ ...straight, indicators: raised.map((value) => (value / largest) * total) });
}
