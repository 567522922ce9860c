import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Mesh } from './mesh.js';
import { describeVertex } from './naming.js';
import { edgesOf } from './topology.js';

/** Named values on a mesh. */
export interface Field {
  readonly name: string;
  /**
   * 0: a value for each cell. 1: for each vertex. 2: for each vertex, then for the middle of each edge of `edgesOf`.
   */
  readonly degree: 0 | 1 | 2;
  /** Numbers at each place, stored together: 1 for a scalar. Symmetric tensors are in the order of `Metric`. */
  readonly components: number;
  readonly values: Reals;
}

/** A scalar field with a value at each vertex. */
export const vertexField = (name: string, values: Reals): Field => ({ name, degree: 1, components: 1, values });

/** The fields with these names; without names, all that have values at the vertices. */
export function chosenFields(all: readonly Field[], names?: readonly string[]): readonly Field[] {
  if (!names) return all.filter(({ degree }) => degree > 0);
  return names.map((wanted) => {
    const found = all.find(({ name }) => name === wanted);
    if (found) return found;
    const present = all.map(({ name }) => name).join(', ');
    throw invalidInput(`there is no field "${wanted}"; the fields are ${present}`, { key: 'fields' });
  });
}

/** Throws unless the field has its components at each of the mesh's places for its degree. */
export function checkFieldSize(mesh: Mesh, { name, degree, components, values }: Field): void {
  if (![0, 1, 2].includes(degree)) throw invalidInput(`the field "${name}" has degree ${degree}, not 0, 1 or 2`);
  const places = degree === 0 ? mesh.cellCount : mesh.vertexCount + (degree === 2 ? edgesOf(mesh).count : 0);
  if (!Number.isInteger(components) || components < 1 || values.length !== places * components)
    throw invalidInput(`the field "${name}" has ${values.length} values, but its mesh needs ${places} × ${components}`);
}

/** Throws unless the field fits the mesh and is finite. */
export function checkField(mesh: Mesh, field: Field): void {
  checkFieldSize(mesh, field);
  const { name, degree, components, values } = field;
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    const node = Math.floor(i / components);
    const atNode = node < mesh.vertexCount ? describeVertex(mesh, node) : 'the middle of an edge';
    const place = degree === 0 ? `in cell ${node + 1} (counted from 1)` : `at ${atNode}`;
    throw invalidInput(`the field "${name}" is ${values[i]} ${place}`);
  }
}
