import type { Reals } from '../../arrays.js';
import { assemble } from '../../fem/assemble.js';
import { patternOf, slotOf } from '../../fem/pattern.js';
import { cellsByRegion } from '../../fem/sweep.js';
import { directSolver } from '../../linalg/direct.js';
import { unknownsOfNodes } from './blocks.js';
import { COMPONENTS, DENSITY } from './equation.js';
import { stokesTerms } from './form.js';
import { invertCoupled, levelAnchors } from './monolithic.js';
import type { StokesSystem } from './system.js';

/** Springs of this share of each node's own stiffness hold strips that touch no wall. */
const SPRING = 1e-12;

/**
 * The traction that undoes a jump with given moments if only the cells at the interfaces resist it. That is too little for
 * long waves, but right for waves shorter than those cells are deep, as where a thin layer crosses an interface.
 */
export function stripStiffness(system: StokesSystem): (moments: Reals) => Reals {
  const { equation, constraints } = system;
  const { space, interfaces } = equation;
  const { mesh, nodesPerCell, cellNodes } = space;
  const onInterface = new Uint8Array(mesh.vertexCount);
  for (const { vertices } of interfaces.flat()) for (const vertex of vertices) onInterface[vertex] = 1;
  const cells = cellsByRegion(mesh).filter(
    (cell) =>
      onInterface[mesh.cells[3 * cell]] | onInterface[mesh.cells[3 * cell + 1]] | onInterface[mesh.cells[3 * cell + 2]],
  );
  const table = Int32Array.from(
    [...cells].flatMap((cell) => [...cellNodes.subarray(cell * nodesPerCell, (cell + 1) * nodesPerCell)]),
  );
  const nodes = Int32Array.from(new Set(table)).sort();
  const places = new Int32Array(space.nodeCount).fill(-1);
  nodes.forEach((node, place) => (places[node] = place));
  const placeOf = (unknown: number): number =>
    COMPONENTS * places[Math.floor(unknown / COMPONENTS)] + (unknown % COMPONENTS);

  const nodeCount = nodes.length;
  const pattern = patternOf({ nodeCount, nodesPerCell, cellNodes: table.map((node) => places[node]) }, COMPONENTS);
  const strips = { ...space, nodeCount, cellNodes: cellNodes.map((node) => places[node]) };
  const [inCells] = stokesTerms(equation);
  const { values } = assemble(strips, [{ ...inCells, cells }], { components: COMPONENTS, pattern });
  for (let row = 0; row < pattern.size; row++)
    if (row % COMPONENTS !== DENSITY) values[slotOf(pattern, row, row)] *= 1 + SPRING;
  const walls = unknownsOfNodes(nodes).filter((unknown) => constraints.fixed[unknown]);
  const inverse = invertCoupled(equation, {
    matrix: { ...pattern, values },
    coupling: { ...system.coupling, columns: system.coupling.columns.map(placeOf) },
    nodes,
    held: [...walls, ...levelAnchors(system)].map(placeOf).filter((place) => place >= 0),
    solver: directSolver,
  });
  const sides = new Float64Array(pattern.size + system.coupling.size);
  return (moments) => {
    for (let row = 0; row < system.coupling.size; row++) sides[pattern.size + row] = -moments[row];
    return inverse(sides).subarray(pattern.size);
  };
}
