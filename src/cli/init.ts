import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeAtomically } from '../node/files.js';
import { invalidInput } from '../numerics/failure.js';
import { say } from './messages.js';
import { schemaText } from './schema.js';

const SCHEMA = 'rxfem-case.schema.json';

const STARTER = `# yaml-language-server: $schema=${SCHEMA}
# Steady heat in an L-shaped plate. Run it with "rxfem run", then open report.html in the results.

domain:
  # Or "mesh: FILE", "box: [[0, 0], [1, 1]]", "airfoil: naca2412", "curves", "poly" or "subdomains".
  polygon: [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]
  labels: [base, cooled, wall, wall, cooled, wall] # one for each side, starting at the first point
  size: 0.25 # of the first mesh only

# Numbers and formulas in x and y, for use in later ones.
define:
  power: 400
  heater: power * exp(-40 * ((x - 0.5)^2 + (y - 1.2)^2))

problem:
  kind: elliptic # -div(conductivity grad u) + convection . grad u + reaction u = source
  conductivity: 1 # a number, a formula, or one for each region: { steel: 50, foam: 0.03 }
  source: heater
  degree: 1 # or 2
  boundary: # sides that are not named are insulated
    - { on: base, value: 20 }
    - { on: cooled, robin: 5, ambient: 15 }

# Leave this section out for a single solve.
adapt:
  norm: H1 # or L2, L1, Linf
  error: 0.25 # or a budget, as in "vertices: 5000"
`;

export async function initCommand(name: string): Promise<void> {
  const path = /\.ya?ml$/i.test(name) ? name : `${name}.yaml`;
  if (existsSync(path)) throw invalidInput('this file exists already; choose another name', { file: path });
  await writeAtomically(join(dirname(path), SCHEMA), schemaText());
  await writeAtomically(path, STARTER);
  say(`wrote ${path}, and ${SCHEMA} beside it for your editor; next: rxfem run ${path}`);
}
