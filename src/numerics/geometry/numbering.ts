import { invalidInput } from '../failure.js';
import type { TagNames } from '../mesh/mesh.js';
import type { Tag } from '../mesh/tags.js';

/** A tag for each entry: numbers stand, and each new name, like each gap, takes the lowest tag that is unused. */
export function numberTags(noun: string, given: readonly (Tag | undefined)[]): { tags: number[]; names: TagNames } {
  const entries = given.map((tag) => (typeof tag === 'string' && /^-?\d+$/.test(tag) ? Number(tag) : tag));
  const used = new Set(entries);
  const byName = new Map<string, number>();
  let latest = 0;
  const tags = entries.map((entry) => {
    if (typeof entry === 'number') {
      if (entry !== (entry | 0)) throw invalidInput(`a ${noun} must be a name or a whole number, not ${entry}`);
      return entry;
    }
    const known = entry === undefined ? undefined : byName.get(entry);
    if (known !== undefined) return known;
    do latest++;
    while (used.has(latest));
    if (entry !== undefined) byName.set(entry, latest);
    return latest;
  });
  return { tags, names: Object.fromEntries([...byName].map(([name, tag]) => [tag, name])) };
}
