import { separateSets } from '../../numerics/mesh/groups.js';
import type { RawMesh } from '../raw-mesh.js';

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

  /** Tags each element by its physical groups; or with its entity, if its dimension has no group at all. */
  resolve(raw: RawMesh): void {
    const facetDimension = raw.blocksOf(3).length > 0 ? 2 : 1;
    for (let dimension = 0; dimension <= 3; dimension++) {
      const blocks = raw.blocksOf(dimension);
      const uses = new Int32Array(this.memberships.length);
      for (const { tags, count } of blocks) for (let i = 0; i < count; i++) uses[tags[i]]++;
      const sets = this.memberships.map(({ physicals }, index) => (uses[index] > 0 ? physicals : []));
      let chosen: readonly number[];
      if (sets.every(({ length }) => length === 0)) {
        // Without groups Gmsh saves every point, even the centres of arcs; only a point in a group is a corner.
        chosen = this.memberships.map(({ entity }) => (dimension === 0 ? 0 : entity));
      } else {
        const { tags, names, groups } = separateSets(sets, raw.names[dimension]);
        chosen = tags;
        if (dimension >= facetDimension) [raw.names[dimension], raw.groups[dimension]] = [names, [...groups]];
        else if (dimension > 0 && groups.length > 0)
          raw.notes.push('ridges in several physical groups have one tag for each combination of them');
      }
      for (const block of blocks) {
        for (let i = 0; i < block.count; i++) block.tags[i] = chosen[block.tags[i]];
        if (dimension === 0) block.keep((row) => block.tags[row] !== 0);
      }
    }
  }
}
