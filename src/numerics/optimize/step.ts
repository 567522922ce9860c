import { cachedBy, type Reals } from '../arrays.js';
import { checkChoice } from '../checks.js';
import { invalidInput } from '../failure.js';
import { withPlaneGeometry, type ShapedMesh } from '../geometry/fit.js';
import { dot } from '../linalg/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import type { Problem, Solution } from '../problems/problem.js';
import { lbfgsDirection, polakRibiereDirection, type Secant } from './direction.js';
import { flipEdges } from './flips.js';
import { Freedom } from './freedom.js';
import { Landscape, solvedOn, type Move, type Position } from './landscape.js';
import type { LineSearch } from './line-search.js';
import { floorsOf, type Floors } from './quality-floor.js';
import { ellipticScaling, errorEnergies, type Scaling } from './scaling.js';
import { variationalOn, type Variational } from './variational.js';

export interface OptimizeGridOptions {
  /** Default `lbfgs`. */
  readonly descent?: 'lbfgs' | 'polak-ribiere';
  /** The matrix S by which gradients are scaled. Default `elliptic`. */
  readonly scaling?: 'elliptic' | 'identity';
  /** Default `wolfe`. */
  readonly lineSearch?: LineSearch;
  /** The least quality, 4√3·area ÷ Σ side², from 0 to 0.9. Cells that start below it keep half of theirs. Default 0.1. */
  readonly minQuality?: number;
  /** Also flip the edges that lower the energy, before each step; for degree 1. Default false. */
  readonly flips?: boolean;
}

/** What the scaling matrix is made of. It is renewed now and then. */
interface Reference {
  readonly mesh: ShapedMesh;
  readonly energies: Reals;
}

/** What the optimizer knows of its earlier steps, as plain data. */
export interface DescentMemory {
  /** Of the mesh that the last step gave. With any other mesh, the optimizer starts afresh. */
  readonly coordinates: Reals;
  readonly steps: number;
  readonly floors: Floors;
  readonly barrierWeight: number;
  readonly reference: Reference;
  readonly secants: readonly Secant[];
  readonly last?: {
    readonly gradient: Reals;
    readonly direction: Reals;
    readonly shifts: Reals;
    readonly fall: number;
  };
}

const SECANTS = 10;
const STEPS_A_SCALING = 10;
/** The barrier's weight, as a share of the mean error energy of a cell. */
const BARRIER_SHARE = 1e-3;

function checkOptions({ descent, scaling, lineSearch, minQuality = 0 }: OptimizeGridOptions): void {
  checkChoice('descent', descent, ['lbfgs', 'polak-ribiere']);
  checkChoice('scaling', scaling, ['elliptic', 'identity']);
  checkChoice('lineSearch', lineSearch, ['wolfe', 'dichotomy', 'fibonacci']);
  if (!(minQuality >= 0 && minQuality <= 0.9))
    throw invalidInput(`must be from 0 to 0.9, not ${minQuality}`, { key: 'minQuality' });
}

const referenceAt = (variational: Variational, { mesh, space, weights }: Position): Reference => ({
  mesh,
  energies: errorEnergies(variational, space, weights),
});

function recalled(variational: Variational, here: Position, minQuality: number, memory?: DescentMemory): DescentMemory {
  const { coordinates } = here.mesh;
  if (memory?.coordinates.length === coordinates.length && memory.coordinates.every((x, at) => x === coordinates[at]))
    return memory.steps % STEPS_A_SCALING === 0 ? { ...memory, reference: referenceAt(variational, here) } : memory;
  const reference = referenceAt(variational, here);
  const mean = reference.energies.reduce((a, b) => a + b) / here.mesh.cellCount;
  const barrierWeight = BARRIER_SHARE * mean;
  return { coordinates, steps: 0, floors: floorsOf(here.mesh, minQuality), barrierWeight, reference, secants: [] };
}

/** The length of a step along `direction` that changes no edge by more than a third. */
function cautiousLength(mesh: Mesh, direction: Reals): number {
  const { vertices } = edgesOf(mesh);
  const { coordinates: p } = mesh;
  let strain = 0;
  for (let i = 0; i < vertices.length; i += 2) {
    const a = 2 * vertices[i];
    const b = 2 * vertices[i + 1];
    const change = (direction[a] - direction[b]) ** 2 + (direction[a + 1] - direction[b + 1]) ** 2;
    strain = Math.max(strain, change / ((p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2));
  }
  return 1 / (3 * Math.sqrt(strain));
}

const scalingCache = new WeakMap<Reference, Scaling>();

/** One accepted move, trying plainer directions when the method's own fails. */
function moveFrom(
  variational: Variational,
  here: Position,
  memory: DescentMemory,
  options: OptimizeGridOptions,
): { move: Move; memory: DescentMemory } | undefined {
  const { descent = 'lbfgs', lineSearch = 'wolfe' } = options;
  const { floors, barrierWeight, reference, last } = memory;
  // Cells of degree 2 bend with their curves, which the gradient leaves out.
  const slides = here.space.basis.degree === 1;
  const freedomOn = (mesh: ShapedMesh, onCurves = slides): Freedom =>
    new Freedom(mesh, variational.conditions, onCurves);
  const scaling: Scaling =
    options.scaling === 'identity'
      ? (gradient) => gradient.slice()
      : cachedBy(scalingCache, reference, () => ellipticScaling(freedomOn(reference.mesh), reference.energies));
  const freedom = freedomOn(here.mesh);
  const landscape = new Landscape(variational, here, freedom, floors, barrierWeight);
  const { gradient } = landscape;

  let { secants } = memory;
  if (last && descent === 'lbfgs') {
    const change = gradient.map((entry, at) => entry - last.gradient[at]);
    if (dot(change, last.shifts) > 0) secants = [...secants, { step: last.shifts, change }].slice(-SECANTS);
  }
  const along = (on: Landscape, unprojected: Float64Array, first?: number): ReturnType<typeof moveFrom> => {
    const direction = on.freedom.project(unprojected);
    const length = first ?? cautiousLength(here.mesh, direction);
    const move = on.descend(direction, length, lineSearch, descent === 'lbfgs' ? 0.9 : 0.2);
    if (!move) return undefined;
    const taken = { gradient, direction, shifts: move.shifts, fall: move.length * dot(on.gradient, direction) };
    return { move, memory: { ...memory, secants, last: taken } };
  };
  const steepest = (on: Landscape): ReturnType<typeof moveFrom> =>
    along(
      on,
      scaling(on.gradient).map((entry) => -entry),
    );

  let found: ReturnType<typeof moveFrom>;
  if (secants.length > 0) found = along(landscape, lbfgsDirection(gradient, secants, scaling), 1);
  else if (last && descent === 'polak-ribiere') {
    const direction = freedom.project(polakRibiereDirection(gradient, last, scaling));
    found = along(landscape, direction, Math.abs(last.fall / dot(gradient, direction)));
  }
  if (found) return found;
  secants = [];
  // The barrier and the slivers can each pull against the energy itself.
  return (
    steepest(landscape) ??
    steepest(new Landscape(variational, here, freedom, floors, 0)) ??
    (freedom.riders.length > 0
      ? steepest(new Landscape(variational, here, freedomOn(here.mesh, false), floors, 0))
      : undefined)
  );
}

/** A mesh on which the problem's solution has less energy, or undefined if none is found nearby. */
export function gridStep(
  problem: Problem,
  given: { readonly mesh: Mesh; readonly solution: Solution; readonly memory?: DescentMemory },
  options: OptimizeGridOptions,
): { readonly mesh: Mesh; readonly memory: DescentMemory } | undefined {
  checkOptions(options);
  const variational = variationalOn(given.mesh, problem);
  const mesh = withPlaneGeometry(given.mesh);
  const space = variational.spaceOn(mesh);
  if (options.flips && space.basis.degree > 1)
    throw invalidInput('edges can be flipped for degree 1 only', { key: 'flips' });
  const { fields, outputs } = given.solution;
  if (fields[0]?.values.length !== space.nodeCount || !Number.isFinite(outputs.energy))
    throw invalidInput('the snapshot holds no solution of the problem whose nodes are to be moved');
  let here: Position = { mesh, space, weights: fields[0].values, energy: outputs.energy };
  const memory = recalled(variational, here, options.minQuality ?? 0.1, given.memory);

  const flipped = options.flips ? flipEdges(variational, mesh, here.weights, memory.floors) : mesh;
  if (flipped !== mesh) here = solvedOn(variational, flipped, here.weights);
  const found = moveFrom(variational, here, memory, options);
  const next = found?.move ?? here;
  if (!(next.energy < outputs.energy - 1e-12 * Math.abs(outputs.energy))) return undefined;
  const kept = found?.memory ?? { ...memory, secants: [], last: undefined };
  return { mesh: next.mesh, memory: { ...kept, coordinates: next.mesh.coordinates, steps: memory.steps + 1 } };
}
