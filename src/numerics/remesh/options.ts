import type { Mesh } from '../mesh/mesh.js';
import type { TensorInterpolation } from '../metric/interpolation.js';
import type { Observed } from '../progress.js';

export interface RemeshOptions extends Observed {
  /**
   * For a mesh that carries no geometry yet: turns above this many degrees are corners, and 0 keeps the shape as it is
   * meshed. Default 40.
   */
  readonly cornerAngle?: number;
  /** The largest distance between a curved facet and its curve or surface, in the mesh's units. Default: no bound. */
  readonly curveTolerance?: number;
  /** Sizes from curvature: on curved boundaries and surfaces, this many edges to a full turn. Default: no bound. */
  readonly edgesPerCircle?: number;
  /** How the metric varies between the given mesh's vertices. Default `log-euclidean`. */
  readonly interpolation?: TensorInterpolation;
  /** A metric that asks for more cells is refused. Default 20,000,000. */
  readonly maxCells?: number;
}

export interface Remeshed {
  readonly mesh: Mesh;
  /** What could not be done as asked. */
  readonly notes: readonly string[];
}

/** A note with these words tells of a change of shape, which later remeshings keep. Other notes are of one mesh. */
export const TOUCHING = 'touch or cross';

/** The result of a further pass, with the notes of the one before that still hold. */
export function afterPass(before: Remeshed, made: Remeshed): Remeshed {
  const lasting = before.notes.filter((note) => note.includes(TOUCHING));
  return { mesh: made.mesh, notes: [...new Set([...lasting, ...made.notes])] };
}
