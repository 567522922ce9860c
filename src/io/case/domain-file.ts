import { Failure, invalidInput, within } from '../../numerics/failure.js';
import { define } from '../../numerics/formula/define.js';
import { obstacleToRegenerating, regenerateMesh } from '../../numerics/generate/regenerate.js';
import type { AirfoilOptions } from '../../numerics/geometry/airfoil.js';
import type { FitOptions } from '../../numerics/geometry/fit.js';
import { dictionary } from './codec.js';
import { decode } from './decode.js';
import { parseData } from './document.js';
import { generatedDomains } from './domains/generated.js';
import type { CaseFiles, NotedMesh } from './model.js';
import { formula } from './values.js';

export type MeshingOptions = AirfoilOptions & FitOptions;

/** A new mesh of the outline of an old one. */
export function meshOfOutline({ mesh, notes }: NotedMesh, options: MeshingOptions): NotedMesh {
  const obstacle = obstacleToRegenerating(mesh);
  if (obstacle) throw invalidInput(`this mesh cannot be made anew from its outline: ${obstacle}; use rxfem remesh`);
  return { mesh: regenerateMesh(mesh, options), notes };
}

const entriesOf = (data: unknown): Record<string, unknown> => (data instanceof Object ? { ...data } : {});

/**
 * The mesh of a case file's domain, or of a file that holds only the keys of a `domain` section and `define`.
 * `overrides` replace the file's own options.
 */
export async function meshOfDomainFile(
  text: string,
  { name, files }: { readonly name: string; readonly files: CaseFiles },
  overrides: MeshingOptions,
): Promise<NotedMesh> {
  const document = within({ file: name }, () => parseData(text));
  const { define: given = {}, ...keys } = entriesOf(document.data);
  const isCase = 'domain' in keys;
  try {
    const defined = within({ key: 'define' }, () => decode(dictionary(formula), given));
    within({ key: 'define' }, () => define(defined));
    const section = isCase ? keys.domain : keys;
    const context = { files, define: defined };
    const kind = Object.keys(generatedDomains).find((key) => key in entriesOf(section));
    if (kind !== undefined) return await decode(generatedDomains[kind], section)(context, overrides);
    // The whole case format loads every problem and solver, which takes longer than most meshes.
    const first = await decode((await import('./format.js')).domain, section)(context);
    return overrides.size === undefined ? first : meshOfOutline(first, { ...overrides, define: defined });
  } catch (error) {
    if (error instanceof Failure && (error.place.key ?? '') in overrides) throw error;
    throw (await import('./case.js')).placed(error, isCase ? ['domain'] : [], document, name);
  }
}
