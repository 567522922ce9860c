// io-ts types for what checkpoints and jobs hold. They check and never copy, so what was shared stays shared.
import * as t from 'io-ts';
import type { Formula } from '../numerics/formula/formula.js';
import { KERNELS } from '../numerics/formula/kernels.js';
import type { Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';

/** A type for the values that pass a test. */
export const guarded = <A>(name: string, is: (value: unknown) => value is A): t.Type<A> =>
  new t.Type(name, is, (value, context) => (is(value) ? t.success(value) : t.failure(value, context)), t.identity);

export const reals = guarded('an array of reals', (value) => value instanceof Float64Array);
export const indices = guarded('an array of integers', (value) => value instanceof Int32Array);
export const count = guarded(
  'a whole number',
  (value): value is number => Number.isSafeInteger(value) && Number(value) >= 0,
);
export const figures = t.record(t.string, t.number);

const formulaNode = t.union([
  t.type({ kind: t.literal('number'), value: t.number }),
  t.type({ kind: t.literal('variable'), name: t.string }),
  t.type({ kind: t.literal('operation'), operation: t.keyof(KERNELS), operands: t.UnknownArray }),
]);

/** Subformulas may be shared many times over, so each is looked at once. */
const formula = guarded('a formula', (root): root is Formula => {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (!formulaNode.is(node)) return false;
    if (node.kind === 'operation') for (const operand of node.operands) nodes.add(operand);
  }
  return true;
});

const curve = t.union([
  t.intersection([
    t.type({ kind: t.literal('bspline'), degree: count, knots: reals, controls: reals }),
    t.partial({ weights: reals }),
  ]),
  t.type({ kind: t.literal('circle'), x: t.number, y: t.number, radius: t.number }),
  t.type({ kind: t.literal('formula'), x: formula, y: formula, start: t.number, end: t.number }),
]);
const cubics = t.type({ controls: reals, owners: indices });
const geometry = t.union([
  t.type({ kind: t.literal('curves'), curves: t.array(curve), facetCurves: indices, facetParameters: reals }),
  t.type({
    kind: t.literal('surface'),
    patches: cubics,
    curves: cubics,
    trianglePatches: indices,
    lineCurves: indices,
  }),
]);

export const dimension = t.union([t.literal(2), t.literal(3)]);
export const names = t.record(t.string, t.string);
const tagGroups = t.array(
  t.intersection([t.type({ tag: t.number, members: t.array(t.number) }), t.partial({ name: t.string })]),
);
const meshShape = t.intersection([
  t.type({
    dimension,
    spaceDimension: dimension,
    vertexCount: count,
    cellCount: count,
    coordinates: reals,
    cells: indices,
    regions: indices,
    facets: indices,
    labels: indices,
    ridges: indices,
    ridgeLabels: indices,
    corners: indices,
    required: t.type({ vertices: indices, edges: indices, triangles: indices }),
    regionNames: names,
    labelNames: names,
  }),
  t.partial({ geometry, groups: t.type({ regions: tagGroups, labels: tagGroups }) }),
]);

/** Whether the arrays have the mesh's counts, and name only its vertices. */
function isCoherent(mesh: Mesh): boolean {
  const { dimension, spaceDimension, vertexCount, cellCount, cells, facets, ridges, corners, required } = mesh;
  for (const table of [cells, facets, ridges, corners, required.vertices, required.edges, required.triangles])
    for (let at = 0; at < table.length; at++) if (table[at] < 0 || table[at] >= vertexCount) return false;
  return (
    mesh.coordinates.length === vertexCount * spaceDimension &&
    cells.length === cellCount * (dimension + 1) &&
    mesh.regions.length === cellCount &&
    facets.length === mesh.labels.length * dimension &&
    ridges.length === 2 * mesh.ridgeLabels.length
  );
}

export const mesh = guarded('a mesh', (value): value is Mesh => meshShape.is(value) && isCoherent(value));

export const degree = t.union([t.literal(0), t.literal(1), t.literal(2)]);
export const field: t.Type<Field> = t.type({ name: t.string, degree, components: count, values: reals });
