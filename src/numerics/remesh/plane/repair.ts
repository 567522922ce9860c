import { NONE } from './layout.js';
import type { Triangulation } from './triangulation.js';
import type { Work } from './work.js';

const ROUNDS = 3;
/** Faults to work on for each cell of the mesh, and besides; some cannot be mended, where the metric turns too fast. */
const EFFORT = 0.003;
const LEAST_EFFORT = 60;

/** Works on the poor cells and the edges outside the unit range, worst first, keeping only what lowers the energy. */
export function repair({ mesh }: Work): void {
  mesh.beginRepair();
  // Where little has changed, most faults have resisted a repair before.
  let effort = LEAST_EFFORT + Math.min(EFFORT * mesh.cellCount, LEAST_EFFORT + EFFORT * mesh.changes);
  for (let round = 0; round < ROUNDS && effort > 0; round++) {
    let mended = false;
    for (const { first } of faultsOf(mesh)) {
      if (!mesh.isFaulty(first)) continue;
      if (effort-- <= 0) break;
      if (mesh.mend(first)) mended = true;
    }
    if (!mended) break;
  }
}

function faultsOf(mesh: Triangulation): { first: number }[] {
  const faults: { first: number; energy: number }[] = [];
  for (let first = mesh.nextFault(0); first !== NONE; first = mesh.nextFault(first + 4))
    faults.push({ first, energy: mesh.energyOf(first) });
  return faults.sort((a, b) => b.energy - a.energy || a.first - b.first);
}
