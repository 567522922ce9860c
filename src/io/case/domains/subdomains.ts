import { either as E } from 'fp-ts';
import { Failure, unwrap, within } from '../../../numerics/failure.js';
import { joinSubdomains } from '../../../numerics/mortar/join.js';
import { flag, list, positive, section, text, variantsByKey, withKeys, type Codec } from '../codec.js';
import type { Domain, NotedMesh } from '../model.js';

/** Marks a decoded section as one that has, or can couple, subdomains. */
export const mortared = <A extends object>(decoded: A): A => Object.assign(decoded, { mortared: true });

/** An objection to a case, for `Codec.unless`: other problems would take an interface for two walls. */
export const uncoupled = ({ domain, problem }: { domain: object; problem: object }): string | false =>
  'mortared' in domain &&
  !('mortared' in problem) &&
  'only a problem of kind stokes can couple domain.subdomains; for others, use one mesh with regions';

/** Several domains side by side, each one of `variants`. */
export function subdomainsDomain(
  variants: Readonly<Record<string, Pick<Codec<Domain>, 'name' | 'schema' | 'validate'>>>,
): Codec<Domain> {
  const name = text.about(
    "The subdomain's name as a region. Default: its own regions, or its place in the list from 1.",
  );
  const parts = Object.entries(variants).map(([key, codec]) => [key, withKeys(codec, { name })] as const);
  return section(
    {
      subdomains: list(variantsByKey(Object.fromEntries(parts)), 1).about(
        'Plane domains that meet along straight sides, each with its own mesh. For kind stokes.',
      ),
    },
    {
      tolerance: positive.about("Sides this close are one interface. Default 3e-6 of the domain's size."),
      allowGaps: flag.about('Take a slender opening between subdomains for an obstacle, and not for a mistake.'),
    },
  ).map(({ subdomains, ...options }) =>
    mortared<Domain>(async (context, overrides = {}) => {
      const made: NotedMesh[] = [];
      for (const [i, [domain]] of subdomains.entries())
        made.push(
          await domain(context, overrides).catch((error: unknown) =>
            rethrowWithin(`subdomains.${i}`, error, overrides),
          ),
        );
      const names = subdomains.map(([, keys]) => keys.name);
      const joined = joinSubdomains(
        made.map(({ mesh }) => mesh),
        { ...options, names },
      );
      return { mesh: within({ key: 'subdomains' }, () => unwrap(joined)), notes: made.flatMap(({ notes }) => notes) };
    }),
  );
}

/** A failure in a mesh file or in one of the `overrides` keeps its own place. */
function rethrowWithin(key: string, error: unknown, overrides: object): never {
  if (!(error instanceof Failure) || error.place.file !== undefined || (error.place.key ?? '') in overrides)
    throw error;
  return within({ key }, () => unwrap<never>(E.left(error)));
}
