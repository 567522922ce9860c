// The laws that users can try on their own work. The others in this folder guard only rxfem's inner parts.
export { meshes, meshesWithMetrics, metricFields, tensors } from './arbitraries.js';
export type { MeshOptions, MetricOptions, TensorOptions } from './arbitraries.js';
export { checkLaw, type CheckOptions } from './check.js';
export { hasDefiniteStiffness, hasTrueGradients, isContinuous, isUnisolvent, passesPatchTest } from './elements.js';
export type { ElementLawOptions } from './elements.js';
export { fillsPolygons, polygons } from './geometry.js';
export { recoveryIsExactForQuadratics } from './interpolation-error.js';
export { gradationBoundsGrowth, gradationNeverEnlarges, type Grader } from './metric.js';
export { interpolationMeetsItsEnds, intersectionContainsBoth } from './metric.js';
export { functionalSystems, jacobianMatchesDifferences, type DifferentiableSystem } from './nonlinear.js';
export { energyFallsWithError, keepsDomainAndConnectivity, lowersEnergy, type NodeMover } from './optimal-grids.js';
export { remeshingKeepsLabels, remeshingKeepsRegions, remeshingKeepsValidity, type Remesher } from './remesh.js';
export { snapshots } from './snapshots.js';
export { isDeterministic, keepsItsInput } from './stages.js';
export { keepsIntegrals } from './transfer.js';
