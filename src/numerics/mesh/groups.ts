// A cell has one region and a facet one label, but a file may put either in several sets. Overlapping sets are cut into
// disjoint parts, each with a tag, and live on as groups of those tags.
import type { Mesh, TagGroup, TagGroups, TagNames } from './mesh.js';

/** What the regions or the labels of a mesh are known by. */
export interface Tagging {
  readonly names: TagNames;
  readonly groups: readonly TagGroup[];
}

export const taggingOf = (mesh: Mesh, kind: keyof TagGroups): Tagging => ({
  names: kind === 'regions' ? mesh.regionNames : mesh.labelNames,
  groups: mesh.groups?.[kind] ?? [],
});

const MAX_SHOWN = 8;

const abridged = (items: readonly (string | number)[]): readonly (string | number)[] =>
  items.length > MAX_SHOWN ? [...items.slice(0, MAX_SHOWN), '…'] : items;

function partName(sets: readonly number[], names: TagNames): string {
  const joined = abridged(sets.map((set) => names[set] ?? set)).join('+');
  return sets.length === 1 ? `rest-of-${joined}` : joined;
}

/**
 * A tag for each membership, which lists the sets that some elements are in; 0 if it is empty. Only a part that is a
 * whole set has that set's tag and name, so that even where the groups are lost, neither can select too little.
 */
export function separateSets(
  memberships: readonly (readonly number[])[],
  setNames: TagNames,
): Tagging & { readonly tags: readonly number[] } {
  const sorted = memberships.map((sets) => [...new Set(sets)].sort((a, b) => a - b));
  const parts = new Map(sorted.map((sets) => [sets.join(), sets]));
  const partCounts = new Map<number, number>();
  for (const sets of parts.values()) for (const set of sets) partCounts.set(set, (partCounts.get(set) ?? 0) + 1);

  const names: Record<number, string> = {};
  const tagOfPart = new Map<string, number>();
  const members = new Map<number, number[]>();
  let free = 0;
  for (const [key, sets] of parts) {
    if (sets.length === 0) continue;
    const whole = sets.find((set) => partCounts.get(set) === 1);
    if (whole === undefined) while (partCounts.has(++free) || free in setNames);
    const tag = whole ?? free;
    const name = whole === undefined ? partName(sets, setNames) : setNames[whole];
    tagOfPart.set(key, tag);
    if (name !== undefined) names[tag] = name;
    if (sets.length === 1 && whole !== undefined) continue;
    for (const set of sets) if (!members.get(set)?.push(tag)) members.set(set, [tag]);
  }
  const groups = [...members]
    .sort(([a], [b]) => a - b)
    .map(([tag, own]) => ({
      tag,
      ...(tag in setNames && { name: setNames[tag] }),
      members: own.sort((a, b) => a - b),
    }));
  return { tags: sorted.map((sets) => tagOfPart.get(sets.join()) ?? 0), names, groups };
}

/** Undoes `separateSets`: the sets that a tag's elements are in, and the names of the sets. */
export function setsOf({ names, groups }: Tagging): { of(tag: number): readonly number[]; readonly names: TagNames } {
  const sets = new Map<number, number[]>();
  for (const { tag, members } of groups)
    for (const member of members) if (!sets.get(member)?.push(tag)) sets.set(member, [tag]);
  const ofPlainTags = Object.entries(names).filter(([tag]) => !sets.has(Number(tag)));
  const ofGroups = groups.flatMap(({ tag, name }) => (name === undefined ? [] : [[tag, name] as const]));
  return { of: (tag) => sets.get(tag) ?? [tag], names: Object.fromEntries([...ofPlainTags, ...ofGroups]) };
}

/** The groups that are not also a tag of the mesh. */
export const compoundGroups = (groups: readonly TagGroup[] = []): TagGroup[] =>
  groups.filter(({ tag, members }) => !members.includes(tag));

/** As `ends (3) = left + rest-of-ends`. */
function describeGroup({ tag, name, members }: TagGroup, names: TagNames): string {
  const parts = abridged(members.map((member) => names[member] ?? member));
  return `${name === undefined ? tag : `${name} (${tag})`} = ${parts.join(' + ')}`;
}

export function notesOnGroups(mesh: Mesh): string[] {
  return (['regions', 'labels'] as const).flatMap((kind) => {
    const { names, groups } = taggingOf(mesh, kind);
    const described = abridged(compoundGroups(groups).map((group) => describeGroup(group, names)));
    return described.length > 0 ? [`${kind} overlap, and each selects all its parts: ${described.join('; ')}`] : [];
  });
}

/** The mesh once some facets, by their indices, have `further` labels. */
export function withFurtherLabels(mesh: Mesh, further: ReadonlyMap<number, readonly number[]>): Mesh {
  if (further.size === 0) return mesh;
  const sets = setsOf(taggingOf(mesh, 'labels'));
  const memberships = Array.from(mesh.labels, (label, facet) =>
    label === 0 ? [] : [label, ...(further.get(facet) ?? [])].flatMap(sets.of),
  );
  const { tags, names, groups } = separateSets(memberships, sets.names);
  const regions = mesh.groups?.regions ?? [];
  return { ...mesh, labels: Int32Array.from(tags), labelNames: names, groups: { regions, labels: groups } };
}
