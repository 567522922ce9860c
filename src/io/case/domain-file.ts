import { Failure, within } from '../../numerics/failure.js';
import { define } from '../../numerics/formula/define.js';
import { dictionary } from './codec.js';
import { decode } from './decode.js';
import { entriesOf, parseData, placed } from './document.js';
import { generatedDomains } from './domains/generated.js';
import type { CaseFiles, MeshingOptions, NotedMesh } from './model.js';
import { formula } from './values.js';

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
    const kind = Object.keys(generatedDomains).find((key) => key in entriesOf(section));
    // The whole case format loads every problem and solver, which takes longer than most meshes.
    const codec = kind === undefined ? (await import('./format.js')).domain : generatedDomains[kind];
    return await decode(codec, section)({ files, define: defined }, overrides);
  } catch (error) {
    if (error instanceof Failure && (error.place.key ?? '') in overrides) throw error;
    throw placed(error, isCase ? ['domain'] : [], document, name);
  }
}
