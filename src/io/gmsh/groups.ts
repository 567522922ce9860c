import type { RawMesh } from '../raw-mesh.js';
import { listed } from '../text.js';

interface Membership {
  readonly entity: number;
  readonly physicals: readonly number[];
}

/**
 * An element is in one elementary entity and in any number of physical groups, but gets one tag. While a file is
 * parsed, the tag of an element is the index of its membership; `resolve` then chooses.
 */
export class Groups {
  private readonly memberships: Membership[] = [];
  private readonly indices = new Map<string, number>();

  indexOf(entity: number, groups: readonly number[]): number {
    // A negative physical tag only reverses the entity.
    const physicals = [...new Set(groups.map(Math.abs))].filter((tag) => tag !== 0);
    const key = [entity, ...physicals].join();
    const index = this.indices.get(key) ?? this.memberships.push({ entity, physicals }) - 1;
    this.indices.set(key, index);
    return index;
  }

  /** The membership `index` with one more group. */
  joined(index: number, physical: number): number {
    const { entity, physicals } = this.memberships[index];
    return this.indexOf(entity, [...physicals, physical]);
  }

  groupCount(index: number): number {
    return this.memberships[index].physicals.length;
  }

  /** Tags each element with its smallest physical group; or with its entity, if its dimension has no group at all. */
  resolve(raw: RawMesh): void {
    for (let dimension = 0; dimension <= 3; dimension++) {
      const blocks = raw.blocksOf(dimension);
      const uses = new Int32Array(this.memberships.length);
      for (const { tags, count } of blocks) for (let i = 0; i < count; i++) uses[tags[i]]++;
      const sizes = new Map<number, number>();
      this.memberships.forEach(({ physicals }, index) => {
        if (uses[index] > 0) for (const tag of physicals) sizes.set(tag, (sizes.get(tag) ?? 0) + uses[index]);
      });
      const displaced = new Set<string | number>();
      const chosen = this.memberships.map(({ entity, physicals }, index) => {
        if (uses[index] === 0) return 0;
        // Without groups Gmsh saves every point, even the centres of arcs; only a point in a group is a corner.
        if (sizes.size === 0) return dimension === 0 ? 0 : entity;
        const [smallest = 0, ...others] = physicals.toSorted((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
        for (const tag of others) displaced.add(raw.names[dimension][tag] ?? tag);
        return smallest;
      });
      for (const block of blocks) {
        for (let i = 0; i < block.count; i++) block.tags[i] = chosen[block.tags[i]];
        if (dimension === 0) block.keep((row) => block.tags[row] !== 0);
      }
      if (dimension > 0 && displaced.size > 0)
        raw.notes.push(`elements in several physical groups keep the smallest, and leave ${listed(displaced)}`);
    }
  }
}
