import type { Indices } from '../arrays.js';
import type { ShapedMesh } from '../geometry/fit.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { separateSets, setsOf, taggingOf, type Tagging } from '../mesh/groups.js';
import { meshOf, type Mesh } from '../mesh/mesh.js';
import { joinIndices } from '../mesh/rows.js';
import { distinctTags } from '../mesh/tags.js';

interface Tagged extends Tagging {
  readonly tags: Indices;
}

/** Sets with one name become one, and so do equal tags without a name. A name keeps its tag unless that is taken. */
function mergeTags(parts: readonly Tagged[]): Tagged {
  const sets = parts.map(setsOf);
  const used = parts.map(({ tags }) => distinctTags(tags));
  const all = sets.flatMap(({ of, names }, i) => used[i].flatMap(of).map((tag) => ({ tag, name: names[tag] })));
  const taken = new Set(all.filter(({ name }) => name === undefined).map(({ tag }) => tag));
  let highest = all.reduce((most, { tag }) => Math.max(most, tag), 0);
  const byName = new Map<string, number>();
  for (const { tag, name } of all) {
    if (name === undefined || byName.has(name)) continue;
    byName.set(name, taken.has(tag) ? ++highest : tag);
    taken.add(tag);
  }
  const { tags, ...tagging } = separateSets(
    sets.flatMap(({ of, names }, i) => used[i].map((tag) => of(tag).map((set) => byName.get(names[set]) ?? set))),
    Object.fromEntries([...byName].map(([name, tag]) => [tag, name])),
  );
  let next = 0;
  const merged = used.map((own) => new Map(own.map((tag) => [tag, tags[next++]])));
  return {
    ...tagging,
    tags: joinIndices(...parts.map((part, i) => part.tags.map((tag) => merged[i].get(tag) ?? tag))),
  };
}

/** A mesh that is one region without a name is known by its place in the list, from 1. */
function regionsOf(mesh: Mesh, index: number, name?: string): Tagged {
  const { regions, regionNames } = mesh;
  const isPlain = regions.every((region) => region === regions[0]) && regionNames[regions[0]] === undefined;
  if (name === undefined && !isPlain) return { tags: regions, ...taggingOf(mesh, 'regions') };
  return { tags: regions.map(() => index + 1), names: name === undefined ? {} : { [index + 1]: name }, groups: [] };
}

function joinReals(parts: readonly ArrayLike<number>[]): Float64Array {
  const joined = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

/** Several plane meshes as one, in which they share no vertex. */
export function concatenate(meshes: readonly ShapedMesh[], names: readonly (string | undefined)[]): ShapedMesh {
  const shifted = (table: (mesh: ShapedMesh) => Indices, count = (mesh: ShapedMesh) => mesh.vertexCount): Indices => {
    let offset = 0;
    return joinIndices(
      ...meshes.map((mesh) => {
        const moved = table(mesh).map((index) => (index === STRAIGHT ? index : index + offset));
        offset += count(mesh);
        return moved;
      }),
    );
  };
  const regions = mergeTags(meshes.map((mesh, i) => regionsOf(mesh, i, names[i])));
  const labels = mergeTags(meshes.map((mesh) => ({ tags: mesh.labels, ...taggingOf(mesh, 'labels') })));
  const whole = meshOf({
    dimension: 2,
    coordinates: joinReals(meshes.map(({ coordinates }) => coordinates)),
    cells: shifted(({ cells }) => cells),
    facets: shifted(({ facets }) => facets),
    corners: shifted(({ corners }) => corners),
    required: {
      vertices: shifted(({ required }) => required.vertices),
      edges: shifted(({ required }) => required.edges),
      triangles: shifted(({ required }) => required.triangles),
    },
    regions: regions.tags,
    regionNames: regions.names,
    labels: labels.tags,
    labelNames: labels.names,
    groups: { regions: regions.groups, labels: labels.groups },
  });
  const facetCurves = shifted(
    ({ geometry }) => geometry.facetCurves,
    ({ geometry }) => geometry.curves.length,
  );
  const curves = meshes.flatMap(({ geometry }) => geometry.curves);
  const facetParameters = joinReals(meshes.map(({ geometry }) => geometry.facetParameters));
  return { ...whole, geometry: { kind: 'curves', curves, facetCurves, facetParameters } };
}
