import type { Indices } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Mesh, TagNames } from './mesh.js';

/** A region or a label, by its name or its tag. */
export type Tag = string | number;

/** One tag, a list of them, or `all`. */
export type Selection = Tag | readonly Tag[];

/** The tags in use, in rising order. */
export const distinctTags = (tags: Indices): number[] => [...new Set(tags)].sort((a, b) => a - b);

function select(noun: string, tags: Indices, names: TagNames, selection: Selection): ReadonlySet<number> {
  const present = distinctTags(tags);
  const matching = (wanted: Tag): number[] => {
    const named = present.filter((tag) => names[tag] === wanted);
    if (named.length > 0) return named;
    if (wanted === 'all') return present;
    const numbered = present.filter((tag) => String(tag) === String(wanted));
    if (numbered.length > 0) return numbered;
    const listed = present.map((tag) => (names[tag] === undefined ? tag : `${names[tag]} (${tag})`)).join(', ');
    throw invalidInput(`the mesh has no ${noun} "${wanted}"; its ${noun}s are ${listed || 'none'}`);
  };
  return new Set([selection].flat().flatMap(matching));
}

/** The tags of the selected labels. Throws, listing those present, if the mesh lacks one. */
export const selectLabels = (mesh: Mesh, selection: Selection): ReadonlySet<number> =>
  select('label', mesh.labels, mesh.labelNames, selection);

/** The tags of the selected regions. Throws, listing those present, if the mesh lacks one. */
export const selectRegions = (mesh: Mesh, selection: Selection): ReadonlySet<number> =>
  select('region', mesh.regions, mesh.regionNames, selection);
