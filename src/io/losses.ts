import type { Field } from '../numerics/mesh/field.js';
import { compoundGroups } from '../numerics/mesh/groups.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import type { MeshContent } from './mesh-file.js';
import { pickComponents } from './place-fields.js';
import { listed } from './text.js';

type Part =
  | 'fields'
  | 'groups'
  | 'regions'
  | 'labels'
  | 'region names'
  | 'label names'
  | 'corners'
  | 'ridges'
  | 'required entities';

/** One note on those of the `lost` parts that the mesh has. */
export function lossNotes(format: string, { mesh, fields = [] }: MeshContent, lost: readonly Part[]): string[] {
  const named = (names: Mesh['labelNames']): string =>
    listed(Object.entries(names).map(([tag, name]) => `${tag} = ${name}`));
  const details: Record<Part, () => string | boolean> = {
    fields: () => listed(fields.map(({ name }) => name)),
    groups: () =>
      listed([mesh.groups?.regions, mesh.groups?.labels].flatMap(compoundGroups).map(({ tag, name }) => name ?? tag)),
    regions: () => mesh.regions.some((region) => region !== mesh.regions[0]),
    labels: () => mesh.labels.some((label) => label !== 0),
    'region names': () => named(mesh.regionNames),
    'label names': () => named(mesh.labelNames),
    corners: () => mesh.corners.length > 0,
    ridges: () => mesh.ridges.length > 0,
    'required entities': () => Object.values(mesh.required).some(({ length }) => length > 0),
  };
  const present = lost.flatMap((part) => {
    const detail = details[part]();
    return detail === true ? [part] : detail ? [`${part} (${detail})`] : [];
  });
  return present.length > 0 ? [`the ${format} file does not keep: ${present.join('; ')}`] : [];
}

/** The fields, with each whose number of components is not `allowed` split into scalars. */
export function splitOddFields(fields: readonly Field[], allowed: readonly number[], notes: string[]): Field[] {
  const odd = fields.filter(({ components }) => !allowed.includes(components));
  if (odd.length > 0) notes.push(`written as one scalar for each component: ${listed(odd.map(({ name }) => name))}`);
  return fields.flatMap((field) =>
    odd.includes(field)
      ? Array.from({ length: field.components }, (_, k) => ({
          ...pickComponents(field, [k]),
          name: `${field.name}[${k}]`,
        }))
      : [field],
  );
}
