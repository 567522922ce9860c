import type { Reals } from '../../arrays.js';
import { invalidInput, within } from '../../failure.js';
import { pointArrays } from '../../fem/batch.js';
import { byRegion, type Places } from '../../fem/coefficient.js';
import { compileFormulas, type CompiledFormulas } from '../../formula/compile.js';
import { differentiate } from '../../formula/differentiate.js';
import { variablesOf } from '../../formula/formula.js';
import { parseFormula, type Definitions } from '../../formula/parse.js';
import type { Mesh } from '../../mesh/mesh.js';

/** Where a functional is evaluated. In the plane, z and uz are 0. The object is reused, so do not keep it. */
export type FunctionalPoint = Readonly<Record<'x' | 'y' | 'z' | 'u' | 'ux' | 'uy' | 'uz' | 'region', number>>;

/** F and its derivatives in (u, ux, uy), or in space (u, ux, uy, uz). */
export interface FunctionalFunctions {
  /** Without it, the line search lowers the residual instead of the energy, and there is no `energy` output. */
  value?(point: FunctionalPoint): number;
  /** D_F. */
  gradient(point: FunctionalPoint): ArrayLike<number>;
  /** The rows of D_FF, which is symmetric. */
  hessian(point: FunctionalPoint): ArrayLike<ArrayLike<number>>;
}

/** F(x, y, z, u, ux, uy, uz): a formula, one for each region (`all` stands for those not named), or functions. */
export type Functional = string | Readonly<Record<string, string>> | FunctionalFunctions;

/** F and its derivatives at the points of a batch; they are not checked to be finite. */
export interface DensityValues {
  readonly value: Float64Array;
  /** In u, then in each of its derivatives. */
  readonly gradient: readonly Float64Array[];
  /** The lower triangle by rows: entry (i, j) is at i·(i + 1)/2 + j. */
  readonly hessian: readonly Float64Array[];
}

/** A functional's integrand on a mesh. `solution` holds u and its derivatives, as `sample` writes them. */
export interface Density {
  readonly hasValue: boolean;
  /** Whether F depends on the gradient of u alone. */
  readonly ofGradient: boolean;
  /** The arrays are the density's own, and last until the next call. */
  at(places: Places, solution: readonly Reals[]): DensityValues;
  /** F's partial derivatives along the axes of space, with u and its gradient held; absent for functions. */
  slopes?(places: Places, solution: readonly Reals[]): readonly Reals[];
}

const VARIABLES = ['x', 'y', 'z', 'u', 'ux', 'uy', 'uz'];

function emptyValues(size: number): DensityValues {
  return { value: pointArrays(1)[0], gradient: pointArrays(size), hessian: pointArrays((size * (size + 1)) / 2) };
}

function formulaDensity(text: string, size: number, definitions: Definitions): Required<Density> {
  const axes = VARIABLES.slice(0, size - 1);
  const unknowns = VARIABLES.slice(3, 3 + size);
  const formula = parseFormula(text, { variables: [...axes, ...unknowns], definitions });
  const used = [...variablesOf(formula)];
  if (!used.some((name) => unknowns.includes(name))) throw invalidInput(`it must depend on ${unknowns.join(' or ')}`);
  const gradient = unknowns.map((name) => differentiate(formula, name));
  const hessian = gradient.flatMap((entry, i) => unknowns.slice(0, i + 1).map((name) => differentiate(entry, name)));
  const evaluate = compileFormulas([formula, ...gradient, ...hessian], VARIABLES);
  const values = emptyValues(size);
  const outputs = [values.value, ...values.gradient, ...values.hessian];
  const slopes = pointArrays(axes.length);
  let evaluateSlopes: CompiledFormulas | undefined;
  return {
    hasValue: true,
    ofGradient: used.every((name) => VARIABLES.indexOf(name) > 3),
    at({ position, count }, solution) {
      evaluate([...position, ...solution], outputs, count);
      return values;
    },
    slopes({ position, count }, solution) {
      evaluateSlopes ??= compileFormulas(
        axes.map((axis) => differentiate(formula, axis)),
        VARIABLES,
      );
      evaluateSlopes([...position, ...solution], slopes, count);
      return slopes;
    },
  };
}

function functionDensity(functions: FunctionalFunctions, size: number): Density {
  const values = emptyValues(size);
  const point = { x: 0, y: 0, z: 0, u: 0, ux: 0, uy: 0, uz: 0, region: 0 };
  return {
    hasValue: functions.value !== undefined,
    ofGradient: false,
    at({ position: [xs, ys, zs], count, region }, [us, uxs, uys, uzs]) {
      point.region = region;
      for (let p = 0; p < count; p++) {
        [point.x, point.y, point.z] = [xs[p], ys[p], zs[p]];
        [point.u, point.ux, point.uy, point.uz] = [us[p], uxs[p], uys[p], size === 4 ? uzs[p] : 0];
        values.value[p] = functions.value?.(point) ?? 0;
        const gradient = functions.gradient(point);
        const hessian = functions.hessian(point);
        if (gradient.length !== size || hessian.length !== size || hessian[size - 1].length !== size)
          throw invalidInput(`its gradient must have ${size} entries, and its hessian ${size} rows of ${size}`, {
            key: 'functional',
          });
        for (let i = 0, at = 0; i < size; i++) {
          values.gradient[i][p] = gradient[i];
          for (let j = 0; j <= i; j++) values.hessian[at++][p] = hessian[i][j];
        }
      }
      return values;
    },
  };
}

const areFunctions = (functional: Exclude<Functional, string>): functional is FunctionalFunctions =>
  Object.values(functional).some((entry) => typeof entry === 'function') || typeof functional.gradient === 'function';

/** Prepares a functional for evaluation on a mesh. Throws if a formula is wrong or the regions do not match. */
export function densityOf(mesh: Mesh, functional: Functional, definitions: Definitions): Density {
  const size = 1 + mesh.spaceDimension;
  return within({ key: 'functional' }, () => {
    if (typeof functional === 'string') return formulaDensity(functional, size, definitions);
    if (areFunctions(functional)) {
      if (typeof functional.gradient === 'function' && typeof functional.hessian === 'function')
        return functionDensity(functional, size);
      throw invalidInput('as functions, it needs `gradient` and `hessian`');
    }
    const pieces = byRegion(mesh, functional, (text) => formulaDensity(text, size, definitions));
    const [first] = pieces.values();
    return {
      hasValue: true,
      ofGradient: [...pieces.values()].every((piece) => piece.ofGradient),
      at: (places, solution) => (pieces.get(places.region) ?? first).at(places, solution),
      slopes: (places, solution) => (pieces.get(places.region) ?? first).slopes(places, solution),
    };
  });
}
