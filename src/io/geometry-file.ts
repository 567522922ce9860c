import type { Indices } from '../numerics/arrays.js';
import { attempt, invalidInput, unwrap, within, type Result } from '../numerics/failure.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { validate } from '../numerics/mesh/validate.js';
import { choice, list, section, variantsByTag, type Codec } from './case/codec.js';
import { decode } from './case/decode.js';
import { checkOnGeometry } from './geometry/check.js';
import { curveCodec, storedCurve } from './geometry/curves.js';
import { anotherMesh, Matcher } from './geometry/match.js';
import { indices, reals } from './geometry/numbers.js';
import type { ReadOptions } from './mesh-file.js';
import { decodeText } from './text.js';

const FORMAT = 'rxfem-geometry';
const VERSION = 1;

/** The triangles of a mesh in space that lie on its surface. */
const surfaceTriangles = (mesh: Mesh): Indices => (mesh.dimension === 3 ? mesh.facets : mesh.cells);

/** The geometry that a mesh carries, as the bytes of a JSON file, with the places of the entities that lie on it. */
export function writeGeometry(mesh: Mesh): Result<Uint8Array> {
  return attempt(() => {
    const { geometry, coordinates, spaceDimension: d } = mesh;
    if (!geometry) throw invalidInput('this mesh carries no geometry; one is fitted when it is first remeshed');
    const numbers = new Map<number, number>();
    const renumbered = (table: Indices): number[] =>
      Array.from(table, (vertex) => numbers.get(vertex) ?? numbers.set(vertex, numbers.size).size - 1);
    const shape =
      geometry.kind === 'curves'
        ? { ...geometry, curves: geometry.curves.map(storedCurve), facets: renumbered(mesh.facets) }
        : {
            ...geometry,
            triangles: renumbered(surfaceTriangles(mesh)),
            facets: mesh.dimension === 2 ? renumbered(mesh.facets) : [],
            ridges: renumbered(mesh.ridges),
            ridgeLabels: mesh.ridgeLabels,
          };
    const corners = renumbered(mesh.corners);
    const points = [...numbers.keys()].flatMap((vertex) => [...coordinates.subarray(d * vertex, d * (vertex + 1))]);
    const plain = (_: string, value: unknown): unknown =>
      value instanceof Float64Array || value instanceof Int32Array ? [...value] : value;
    const text = JSON.stringify({ format: FORMAT, version: VERSION, ...shape, corners, points }, plain);
    return new TextEncoder().encode(`${text}\n`);
  });
}

type Restore = (mesh: Mesh) => Mesh;

const common = { format: choice(FORMAT), version: choice(VERSION), points: reals, corners: indices, facets: indices };

const cornersOf = (mesh: Mesh, matcher: Matcher, saved: Indices): Indices =>
  Int32Array.from(new Set([...mesh.corners, ...matcher.allVertices(saved)])).sort();

const plane = section({ ...common, curves: list(curveCodec), facetCurves: indices, facetParameters: reals }, {})
  .unless(
    ({ facets, facetCurves, facetParameters }) =>
      (facets.length !== 2 * facetCurves.length || facets.length !== facetParameters.length) &&
      'facets, facetCurves and facetParameters must list the same facets',
  )
  .map((saved): Restore => (mesh) => {
    if (mesh.spaceDimension !== 2) throw anotherMesh('it is in the plane');
    const matcher = new Matcher(mesh, saved.points);
    const matches = matcher.rows('facet', mesh.facets, saved.facets, 2);
    const facetCurves = Int32Array.from(matches, ({ row }) => saved.facetCurves[row]);
    const facetParameters = new Float64Array(mesh.facets.length).map((_, at) => {
      const { row, isReversed } = matches[at >> 1];
      return saved.facetParameters[2 * row + ((at & 1) ^ Number(isReversed))];
    });
    const geometry = { kind: 'curves', curves: saved.curves, facetCurves, facetParameters } as const;
    return { ...mesh, corners: cornersOf(mesh, matcher, saved.corners), geometry };
  });

const cubics = (points: number): Codec<{ controls: Float64Array<ArrayBuffer>; owners: Int32Array<ArrayBuffer> }> =>
  section({ controls: reals, owners: indices }, {}).unless(
    ({ controls, owners }) => controls.length !== 3 * points * owners.length && `needs ${points} points for each owner`,
  );

const surfaceKeys = { triangles: indices, trianglePatches: indices, ridges: indices, ridgeLabels: indices };
const surface = section({ ...common, ...surfaceKeys, patches: cubics(10), curves: cubics(4), lineCurves: indices }, {})
  .unless(({ triangles, trianglePatches, facets, ridges, lineCurves, patches, curves }) => {
    const areKnown = (used: Indices, owners: Indices): boolean => {
      const known = new Set([-1, ...owners]);
      return used.every((owner) => known.has(owner));
    };
    if (triangles.length !== 3 * trianglePatches.length || !areKnown(trianglePatches, patches.owners))
      return 'trianglePatches must name a patch for each triangle';
    const fits = facets.length + ridges.length === 2 * lineCurves.length && areKnown(lineCurves, curves.owners);
    return !fits && 'lineCurves must name a curve for each facet and ridge';
  })
  .map((saved): Restore => (mesh) => {
    if (mesh.spaceDimension !== 3) throw anotherMesh('it is in space');
    const matcher = new Matcher(mesh, saved.points);
    const triangles = matcher.rows('triangle', surfaceTriangles(mesh), saved.triangles, 3);
    const facets = mesh.dimension === 2 ? matcher.rows('facet', mesh.facets, saved.facets, 2) : [];
    const lineCurves = saved.lineCurves.map((curve, line) =>
      facets[line] ? saved.lineCurves[facets[line].row] : curve,
    );
    const trianglePatches = Int32Array.from(triangles, ({ row }) => saved.trianglePatches[row]);
    return {
      ...mesh,
      ridges: matcher.vertices(saved.ridges),
      ridgeLabels: saved.ridgeLabels,
      corners: cornersOf(mesh, matcher, saved.corners),
      geometry: { kind: 'surface', patches: saved.patches, curves: saved.curves, trianglePatches, lineCurves },
    };
  });

const geometryFile = variantsByTag('kind', { curves: plane, surface });

function parse(text: string): unknown {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw invalidInput('this is not a whole geometry file: it is not valid JSON');
  }
  if (!(data instanceof Object && 'format' in data && data.format === FORMAT && 'version' in data))
    throw invalidInput('this is not a geometry file that rxfem saved');
  if (data.version !== VERSION)
    throw invalidInput(`this geometry file is not of version ${VERSION}; a later rxfem saved it, so upgrade`);
  return data;
}

/** Gives a mesh back the geometry that was saved with it. It may have been through any file format in between. */
export function readGeometry(bytes: Uint8Array, mesh: Mesh, { name }: ReadOptions = {}): Result<Mesh> {
  return attempt(() =>
    within({ file: name }, () => {
      const restored = unwrap(validate(decode(geometryFile, parse(decodeText(bytes)))(mesh)));
      checkOnGeometry(restored);
      return restored;
    }),
  );
}
