import { readdirSync, readFileSync } from 'node:fs';
import { box, createMesh, edgesOf, readMesh, unwrap, validate } from 'rxfem';

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder().decode(bytes);

/** Reads a text or bytes, and checks the mesh. */
export function read(content, options = {}) {
  const file = unwrap(readMesh(typeof content === 'string' ? bytesOf(content) : content, options));
  unwrap(validate(file.mesh));
  return file;
}

const folder = new URL('fixtures/', import.meta.url);
export const fixture = (name) => new Uint8Array(readFileSync(new URL(name, folder)));
export const fixtureNames = (pattern) => readdirSync(folder).filter((name) => pattern.test(name));

export const FORMATS = [
  'gmsh',
  'gmsh-binary',
  'gmsh2',
  'gmsh2-binary',
  'medit',
  'medit-binary',
  'freefem',
  'su2',
  'vtu',
];

/** A box of two named regions. */
export function twoRegions(high) {
  const mesh = unwrap(
    box(
      high.map(() => 0),
      high,
      { cells: 2 },
    ),
  );
  const regions = mesh.regions.map((_, cell) => (2 * cell < mesh.cellCount ? 3 : 8));
  return unwrap(createMesh({ ...mesh, regions, regionNames: { 3: 'steel', 8: 'Gießharz' } })).mesh;
}

/** The surface of a box without its first side, with a region for each other side. */
export function openShell() {
  const { coordinates, facets, labels } = unwrap(box([0, 0, 0], [1, 2, 3], { cells: 1 }));
  const cells = facets.filter((_, at) => labels[Math.floor(at / 3)] > 1);
  return unwrap(createMesh({ spaceDimension: 3, coordinates, cells, regions: labels.filter((label) => label > 1) }))
    .mesh;
}

/** A field whose component k is (k + 1)(x² + 2y) + 1 at its places; on cells, at their centres. */
export function sampled(mesh, degree, components = 1, name = 'u') {
  const groups = (table, width) =>
    Array.from({ length: table.length / width }, (_, i) => [...table.slice(i * width, (i + 1) * width)]);
  const vertices = Array.from({ length: mesh.vertexCount }, (_, vertex) => [vertex]);
  const places = [
    groups(mesh.cells, mesh.dimension + 1),
    vertices,
    [...vertices, ...groups(edgesOf(mesh).vertices, 2)],
  ][degree];
  const mean = (place, axis) =>
    place.toSorted().reduce((sum, v) => sum + mesh.coordinates[v * mesh.spaceDimension + axis], 0) / place.length;
  const values = places.flatMap((place) =>
    Array.from({ length: components }, (_, k) => (k + 1) * (mean(place, 0) ** 2 + 2 * mean(place, 1)) + 1),
  );
  return { name, degree, components, values: Float64Array.from(values) };
}

export const SQUARE_MESH = `MeshVersionFormatted 2
Dimension 2
Vertices
4
0 0 0
1.5 0 0
1.5 1 0
0 1 0
Edges
4
1 2 1
2 3 2
3 4 3
4 1 4
Triangles
2
1 2 3 7
1 3 4 7
End
`;

export const SQUARE_SOL =
  'MeshVersionFormatted 2\nDimension 2\nSolAtVertices\n4\n1 3\n1 0 1\n2 0 2\n3 0 3\n4 0 4\nEnd\n';
export const SQUARE_NODE = '# a square\n4 2 1 1\n0 0 0 5 1\n1 1 0 6 1\n2 1 1 7 1\n3 0 1 8 1\n';
export const SQUARE_ELE = '2 3 1\n0 0 1 2 4.0\n1 0 2 3 5.0\n# two regions\n';
export const SQUARE_POLY =
  '4 2 0 0\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n4 1\n1 1 2 5\n2 2 3 5\n3 3 4 6\n4 4 1 6\n1\n1 .5 .5\n1\n1 .1 .2 3 0.01\n';

/** A lens with a blunt edge, in Selig's order. */
export const LENS = [
  [1, 0.002],
  [0.75, 0.05],
  [0.5, 0.08],
  [0.25, 0.07],
  [0.04, 0.03],
  [0, 0],
  [0.04, -0.02],
  [0.25, -0.04],
  [0.5, -0.03],
  [0.75, -0.01],
  [1, -0.002],
];
export const rowsOf = (points, separator = ' ') => points.map((point) => `${point.join(separator)}\n`).join('');
