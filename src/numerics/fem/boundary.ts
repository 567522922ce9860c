import { invalidInput, within } from '../failure.js';
import type { Definitions } from '../formula/parse.js';
import { setsOf, taggingOf } from '../mesh/groups.js';
import type { Mesh } from '../mesh/mesh.js';
import { outsideInner, selectLabels, type Selection } from '../mesh/tags.js';
import { cellNeighbors, facetSides } from '../mesh/topology.js';
import { samplerOf, type Coefficient, type Sampler, type SamplerOptions } from './coefficient.js';

/** A condition on labelled sides or inner lines. It has one of `value`, `flux` and `robin`. */
export interface BoundaryCondition {
  /** Labels, or `all`: whatever part of the outer boundary no other condition names. */
  readonly on: Selection;
  readonly value?: Coefficient;
  /** k ∂u/∂n with n outwards, so a positive flux adds heat. On an inner line, a source along it. */
  readonly flux?: Coefficient;
  /** k ∂u/∂n = −robin·(u − ambient). */
  readonly robin?: Coefficient;
  /** Default 0. */
  readonly ambient?: Coefficient;
}

/** A condition on the facets of one mesh. */
export type BoundCondition = { readonly facets: readonly number[] } & (
  | { readonly kind: 'value'; readonly value: Sampler }
  | { readonly kind: 'flux'; readonly flux: Sampler }
  | { readonly kind: 'robin'; readonly robin: Sampler; readonly ambient: Sampler }
);

/**
 * The facets of each entry of `boundary`. Throws if the mesh lacks a label, or if two entries name one label, unless
 * they `combine`.
 */
export function facetsOfConditions<C extends { readonly on: Selection }>(
  mesh: Mesh,
  conditions: readonly C[],
  combine: (first: C, second: C) => boolean = () => false,
): number[][] {
  const allIsALabel = Object.values(setsOf(taggingOf(mesh, 'labels')).names).includes('all');
  const isRest = conditions.map(({ on }) => !allIsALabel && [on].flat().includes('all'));
  const groups = conditions.map(({ on }, i) =>
    within({ key: `boundary.${i}.on` }, () =>
      [on].flat().flatMap((tag) => (isRest[i] && tag === 'all' ? [] : [selectLabels(mesh, tag)])),
    ),
  );
  const named = conditions.map((condition, i) => {
    const rivals = groups.filter((_, other) => other !== i && !combine(condition, conditions[other])).flat();
    return new Set(groups[i].flatMap((group) => outsideInner(group, rivals)));
  });
  conditions.forEach((condition, i) => {
    for (let earlier = 0; earlier < i; earlier++) {
      const shared = isRest[i] && isRest[earlier] ? 'all' : [...named[i]].find((label) => named[earlier].has(label));
      if (shared === undefined || combine(conditions[earlier], condition)) continue;
      const name = shared === 'all' ? shared : (mesh.labelNames[shared] ?? shared);
      throw invalidInput(`"${name}" already has a condition, in entry ${earlier}; keep one`, {
        key: `boundary.${i}.on`,
      });
    }
  });
  const taken = new Set(named.flatMap((labels) => [...labels]));
  const isOuter = (facet: number): boolean => cellNeighbors(mesh)[facetSides(mesh)[facet]] < 0;
  return named.map((labels, i) =>
    [...mesh.labels.keys()].filter(
      (facet) => labels.has(mesh.labels[facet]) || (isRest[i] && !taken.has(mesh.labels[facet]) && isOuter(facet)),
    ),
  );
}

/** The regions from which facets are integrated. */
export function regionsBeside(mesh: Mesh, facets: readonly number[]): number[] {
  const sides = facetSides(mesh);
  return [...new Set(facets.map((facet) => mesh.regions[Math.floor(sides[facet] / (mesh.dimension + 1))]))];
}

function kindOf(condition: BoundaryCondition, index: number): BoundCondition['kind'] {
  const kinds = (['value', 'flux', 'robin'] as const).filter((kind) => condition[kind] !== undefined);
  const place = { key: `boundary.${index}` };
  if (kinds.length !== 1) throw invalidInput('a condition needs exactly one of `value`, `flux` and `robin`', place);
  if (condition.ambient !== undefined && kinds[0] !== 'robin') throw invalidInput('`ambient` goes with `robin`', place);
  return kinds[0];
}

/** Finds the facets of a scalar problem's conditions. A flux and a Robin condition on one label add up. */
export function bindConditions(
  mesh: Mesh,
  conditions: readonly BoundaryCondition[] = [],
  definitions?: Definitions,
): BoundCondition[] {
  const kinds = conditions.map(kindOf);
  const addUp = (a: BoundaryCondition, b: BoundaryCondition): boolean =>
    a.value === undefined && b.value === undefined && (a.flux === undefined) !== (b.flux === undefined);
  return facetsOfConditions(mesh, conditions, addUp).map((facets, i) => {
    const regions = regionsBeside(mesh, facets);
    const bind = (name: Exclude<keyof BoundaryCondition, 'on'>, sign?: SamplerOptions['sign']): Sampler =>
      samplerOf(mesh, conditions[i][name] ?? 0, { key: `boundary.${i}.${name}`, definitions, sign, regions });
    const kind = kinds[i];
    if (kind === 'value') return { kind, facets, value: bind('value') };
    if (kind === 'flux') return { kind, facets, flux: bind('flux') };
    return { kind, facets, robin: bind('robin', 'non-negative'), ambient: bind('ambient') };
  });
}
