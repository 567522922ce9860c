// Dense kernels of the multifrontal solver, in AssemblyScript.
//
// A front is a square matrix of f64, stored by columns. An eliminated column stays unscaled, with its pivot d on the
// diagonal, so each pivot subtracts column · row / d from what follows. A symmetric front uses its lower triangle only.
export { eliminateWithPivoting } from './pivoting';
export { eliminateSymmetric } from './symmetric';
export { addUpdate, clear, packUpdate } from './updates';
