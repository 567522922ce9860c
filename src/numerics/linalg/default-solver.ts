import { analyzeDirect } from './direct.js';
import type { LinearSolver } from './solver.js';

/** The solver that problems use unless they are given another. */
export const defaultSolver: LinearSolver = { analyze: analyzeDirect };
