import { invalidInput } from '../../../numerics/failure.js';
import { obstacleToRegenerating, regenerateMesh } from '../../../numerics/generate/regenerate.js';
import type { Domain, MeshingOptions, NotedMesh } from '../model.js';

/** A new mesh of the outline of an old one. */
export function meshOfOutline({ mesh, notes }: NotedMesh, options: MeshingOptions): NotedMesh {
  const obstacle = obstacleToRegenerating(mesh);
  if (obstacle) throw invalidInput(`this mesh cannot be made anew from its outline: ${obstacle}; use rxfem remesh`);
  return { mesh: regenerateMesh(mesh, options), notes };
}

/** Lets a domain that brings its own mesh take another size. */
export const resizable =
  (domain: Domain): Domain =>
  async (context, overrides) => {
    const first = await domain(context);
    return overrides?.size === undefined ? first : meshOfOutline(first, { ...overrides, define: context.define });
  };
