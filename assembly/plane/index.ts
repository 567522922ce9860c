// The kernels of the plane remesher, in AssemblyScript: the passes over the cells.
// src/numerics/remesh/plane/ calls them, does the work along the lines, and copies the result out.
export {
  allocateBackground,
  inputCells,
  inputCoordinates,
  inputNeighbors,
  inputRegions,
  inputTensors,
  sample,
  weights,
} from './background';
export { copyInput } from './copy';
export { canFlip, settleAround, settleLongEdges } from './delaunay';
export { flip } from './edits';
export { cellsAsked, firstBelowRoundOff, measureFit } from './fit';
export { beginFront, finishFront, startFrontAt } from './front';
export {
  countEdge,
  deviation,
  distance,
  edgeAhead,
  endParameter,
  followsCurve,
  holdLine,
  probeBetween,
  setLine,
  allocateLines,
  startParameter,
} from './lines';
export { edgeLength, fractionAt, turnsLeft } from './measures';
export { beginRepair, isFaulty, mend, nextFault } from './mend';
export { relax } from './relax';
export { removeVertex } from './remove';
export { canSplit, insertProbe, isProbeResolved, splitAtProbe } from './split';
export { thinOut } from './thin';
export { energyOf } from './trial';
export {
  addCell,
  addVertex,
  edgeAt,
  edgeBetween,
  fan,
  gather,
  hints,
  kinds,
  marks,
  mesh,
  origins,
  pending,
  points,
  removeCell,
  setEdge,
  twins,
} from './triangulation';
