import { cachedBy, type Indices } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { taggingOf, type Tagging } from './groups.js';
import type { Mesh, TagGroup } from './mesh.js';

/** A region or a label, by its name or its tag. */
export type Tag = string | number;

/** One tag, a list of them, or `all`. */
export type Selection = Tag | readonly Tag[];

/** The tags in use, in rising order. */
export const distinctTags = (tags: Indices): number[] => [...new Set(tags)].sort((a, b) => a - b);

const tagCache = new WeakMap<Indices, readonly number[]>();

/** `distinctTags` of a mesh's regions or labels, which never change. */
export const tagsInUse = (tags: Indices): readonly number[] => cachedBy(tagCache, tags, () => distinctTags(tags));

function select(noun: string, tags: Indices, { names, groups }: Tagging, selection: Selection): ReadonlySet<number> {
  const present = tagsInUse(tags);
  const having = (test: (known: Omit<TagGroup, 'members'>) => boolean): number[] => {
    const grouped = new Set(groups.filter(test).flatMap(({ members }) => members));
    return present.filter((tag) => grouped.has(tag) || test({ tag, name: names[tag] }));
  };
  const matching = (wanted: Tag): readonly number[] => {
    const named = having(({ name }) => name === wanted);
    if (named.length > 0) return named;
    if (wanted === 'all') return present;
    const numbered = having(({ tag }) => String(tag) === String(wanted));
    if (numbered.length > 0) return numbered;
    const known = [...present.map((tag) => ({ tag, name: names[tag] })), ...groups];
    const listed = [...new Set(known.map(({ tag, name }) => (name === undefined ? tag : `${name} (${tag})`)))].join(
      ', ',
    );
    throw invalidInput(`the mesh has no ${noun} "${wanted}"; its ${noun}s are ${listed || 'none'}`);
  };
  return new Set([selection].flat().flatMap(matching));
}

/** The tags of the selected labels. Throws, listing those present, if the mesh lacks one. */
export const selectLabels = (mesh: Mesh, selection: Selection): ReadonlySet<number> =>
  select('label', mesh.labels, taggingOf(mesh, 'labels'), selection);

/** The tags of the selected regions. Throws, listing those present, if the mesh lacks one. */
export const selectRegions = (mesh: Mesh, selection: Selection): ReadonlySet<number> =>
  select('region', mesh.regions, taggingOf(mesh, 'regions'), selection);

/** The tags of a group, less those of any `rivals` that lie within it: of two nested groups, the inner one counts. */
export function outsideInner(group: ReadonlySet<number>, rivals: readonly ReadonlySet<number>[]): number[] {
  const inner = rivals.filter((rival) => rival.size < group.size && [...rival].every((tag) => group.has(tag)));
  return [...group].filter((tag) => !inner.some((rival) => rival.has(tag)));
}
