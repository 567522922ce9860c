import type { Indices } from '../arrays.js';
import type { Mesh } from './mesh.js';

type Kept = Pick<Mesh, 'corners' | 'required' | 'regionNames' | 'labelNames' | 'groups'>;

/** What a new mesh takes over from the old, whose surviving vertices have the new `numbers`. */
export function keptEntities({ corners, required, regionNames, labelNames, groups }: Mesh, numbers: Indices): Kept {
  const renumbered = (vertices: Indices): Indices => vertices.map((vertex) => numbers[vertex]);
  return {
    corners: renumbered(corners),
    required: {
      vertices: renumbered(required.vertices),
      edges: renumbered(required.edges),
      triangles: renumbered(required.triangles),
    },
    regionNames,
    labelNames,
    groups,
  };
}
