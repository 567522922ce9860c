import { attempt, invalidInput, type Result } from '../../failure.js';
import { pointArrays } from '../../fem/batch.js';
import { describePosition } from '../../fem/coefficient.js';
import { radialMeasure } from '../../fem/radial-measure.js';
import { sweep } from '../../fem/sweep.js';
import { compileFormulas } from '../../formula/compile.js';
import { differentiate } from '../../formula/differentiate.js';
import { parseFormula } from '../../formula/parse.js';
import type { Mesh } from '../../mesh/mesh.js';
import { onAxis, radiiOf } from './mesh.js';
import { definitionsOf, type EllipticOptions } from '../elliptic/equation.js';

/** A function's weighted norms. One whose integral diverges at the axis is `Infinity`. */
export interface WeightedNorms {
  /** ‖u‖₀,ₐ, the root of ∫y·u². */
  readonly L2: number;
  /** |u|₁,ₐ, the root of ∫u²/y + y|∇u|². */
  readonly H1: number;
  /** |u|₂,ₐ, the root of ∫u²/y³ + |∇u|²/y + y|∇²u|². */
  readonly H2: number;
  /** The largest |u| at the quadrature's points and the vertices. */
  readonly Linf: number;
}

/** An integral is taken to diverge if a tenth of it comes from radii below this share of their cell's. */
const INNERMOST = 1e-20;

function integrate(mesh: Mesh, source: string | number, options: Pick<EllipticOptions, 'define'>): WeightedNorms {
  const u = parseFormula(source, { variables: ['x', 'y'], definitions: definitionsOf(options) });
  const [ux, uy] = [differentiate(u, 'x'), differentiate(u, 'y')];
  const formulas = [u, ux, uy, differentiate(ux, 'x'), differentiate(ux, 'y'), differentiate(uy, 'y')];
  const evaluate = compileFormulas(formulas, ['x', 'y']);
  const out = pointArrays(formulas.length);
  const [values, xs, ys, xxs, xys, yys] = out;
  const [sums, innermost, densities] = [0, 1, 2].map(() => new Float64Array(3));
  let largest = 0;
  sweep({ mesh, measure: radialMeasure(mesh) }, { quadrature: 8 }, (batch) => {
    evaluate(batch.position, out, batch.count);
    for (let item = 0; item < batch.items; item++) {
      const inner = INNERMOST * Math.max(...radiiOf(mesh, batch.ids[item]));
      for (let p = batch.starts[item]; p < batch.starts[item + 1]; p++) {
        const y = batch.position[1][p];
        densities[0] = values[p] ** 2;
        densities[1] = densities[0] / y ** 2 + xs[p] ** 2 + ys[p] ** 2;
        densities[2] = densities[1] / y ** 2 + xxs[p] ** 2 + 2 * xys[p] ** 2 + yys[p] ** 2;
        if (Number.isNaN(densities[2]))
          throw invalidInput(`the function or a derivative is undefined at ${describePosition(batch, p, 2)}`);
        largest = Math.max(largest, Math.abs(values[p]));
        for (let k = 0; k < 3; k++) {
          sums[k] += batch.weights[p] * densities[k];
          if (y < inner) innermost[k] += batch.weights[p] * densities[k];
        }
      }
    }
  });
  const atVertices = new Float64Array(mesh.vertexCount);
  const position = [0, 1].map((axis) => mesh.coordinates.filter((_, i) => i % 2 === axis));
  compileFormulas([u], ['x', 'y'])(position, [atVertices], mesh.vertexCount);
  for (const value of atVertices) if (Math.abs(value) > largest) largest = Math.abs(value);
  const [L2, H1, H2] = sums.map((sum, k) => (innermost[k] > 0.1 * sum ? Infinity : Math.sqrt(sum)));
  return { L2, H1, H2, Linf: largest };
}

/** The weighted norms of a formula in x and y over a meridian mesh. */
export function weightedNorms(
  mesh: Mesh,
  formula: string | number,
  options: Pick<EllipticOptions, 'define'> = {},
): Result<WeightedNorms> {
  return attempt(() => integrate(onAxis(mesh), formula, options));
}
