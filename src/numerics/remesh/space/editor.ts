import type { SurfaceGeometry } from '../../geometry/surface/geometry.js';
import { Cavity } from './cavity.js';
import { BOLD, type Rules } from './rules.js';
import { Shape } from './shape.js';
import { INSIDE, ON_LINE, type Workspace } from './workspace.js';

/** What the operations on a mesh share. */
export class Editor {
  readonly cavity: Cavity;
  readonly shape: Shape;
  rules: Rules = BOLD;

  constructor(
    readonly work: Workspace,
    geometry: SurfaceGeometry,
    curveTolerance: number,
  ) {
    this.cavity = new Cavity(work);
    this.shape = new Shape(work, geometry, curveTolerance);
  }

  /** Puts the cavity's apex, a trial vertex, on its curve or patch, and reads the metric there. Returns how far it went. */
  settleApex(): number {
    const { apex, skin, lines } = this.cavity;
    const rank = this.work.ranks[apex];
    const distance = rank === INSIDE ? 0 : this.shape.snap(apex, (rank === ON_LINE ? lines : skin).cones[0]);
    this.work.readMetric(apex);
    return distance;
  }

  keepsShape(refining: boolean): boolean {
    const { skin, lines, apex } = this.cavity;
    return this.shape.allows(skin, lines, apex, refining);
  }
}
