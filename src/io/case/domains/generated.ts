import { either as E } from 'fp-ts';
import { unwrap, within } from '../../../numerics/failure.js';
import { generate } from '../../../numerics/generate/generate.js';
import type { GenerateOptions } from '../../../numerics/generate/options.js';
import { polygon } from '../../../numerics/generate/polygon.js';
import { airfoil, type AirfoilOptions } from '../../../numerics/generate/airfoil.js';
import { isNacaName } from '../../../numerics/geometry/naca.js';
import { outline } from '../../../numerics/geometry/outline-of-shapes.js';
import { readAirfoil } from '../../airfoil.js';
import { withExtension } from '../../file-names.js';
import { outlineOfPoly } from '../../poly-outline.js';
import { readPoly } from '../../poly.js';
import { above, anyOf, between, list, positive, section, text, type Codec } from '../codec.js';
import { outlineKeys, position } from '../curves.js';
import type { CaseFiles, Domain, NotedMesh } from '../model.js';
import { formula, planePoint, tag } from '../values.js';

const generateKeys = {
  size: formula.about("The first mesh's size: a number, or a formula in x and y. Default: a tenth of the diagonal."),
  gradation: above(1).about("The largest ratio of neighboring edges' lengths in the first mesh. Default 1.5."),
  maxTurn: between(1, 90).about('The most degrees that a curve turns along one edge of the first mesh. Default 30.'),
  curveTolerance: positive.about('The largest distance between an edge of the first mesh and its curve.'),
};

/** The mesh of the air around a NACA section, or around the table in a file. */
export async function airfoilMesh(name: string, files: CaseFiles, options: AirfoilOptions): Promise<NotedMesh> {
  if (isNacaName(name)) return unwrap(airfoil(name, options));
  const table = unwrap(readAirfoil(await files.bytes(name), { name }));
  const { mesh, notes } = unwrap(airfoil(table.points, options));
  return { mesh, notes: [...table.notes, ...notes] };
}

/** The mesh of a .poly file, whose points may be in the .node file beside it. */
export async function polyMesh(name: string, files: CaseFiles, options: GenerateOptions): Promise<NotedMesh> {
  const bytes = await files.bytes(name);
  const node = await files.bytes(withExtension(name, 'node')).catch(() => undefined);
  const poly = unwrap(readPoly(bytes, { name, node }));
  const shape = within({ file: name }, () => unwrap(outlineOfPoly(poly)));
  return { mesh: unwrap(generate(shape, options)), notes: poly.notes };
}

const polygonDomain = section(
  { polygon: list(position, 3).about("The polygon's corners, in either direction.") },
  { labels: list(tag).about('A name or a tag for each side. Default 1, 2, …'), ...generateKeys },
).map(({ polygon: points, ...options }): Domain => async ({ define }, overrides) => ({
  mesh: unwrap(polygon(points, { ...options, define, ...overrides })),
  notes: [],
}));

const curvesDomain = section(
  { curves: section({}, outlineKeys).about('Loops of lines and curves, with holes, regions and inner lines.') },
  generateKeys,
).map(({ curves, ...options }): Domain => async ({ define }, overrides) => {
  const shape = within({ key: 'curves' }, () => unwrap(outline({ ...curves, define })));
  const made = generate(shape, { ...options, define, ...overrides });
  // Some mistakes in the curves show only now, among those in the options.
  const isInCurves = E.isLeft(made) && (made.left.place.key ?? '').split('.')[0] in outlineKeys;
  return { mesh: within(isInCurves ? { key: 'curves' } : {}, () => unwrap(made)), notes: [] };
});

const airfoilDomain = section(
  {
    airfoil: anyOf(text, list(planePoint, 5)).about(
      'A NACA four-digit name such as naca0012, the path of a table, or its points.',
    ),
  },
  {
    farfield: between(1, 1e6).about("The far field's radius, in chords. Default 30."),
    ...generateKeys,
    size: formula.about("The first mesh's size. Default: 600 to 900 triangles, finest at the nose and the tail."),
  },
).map(({ airfoil: shape, ...own }): Domain => async ({ define, files }, overrides) => {
  const options = { ...own, define, ...overrides };
  return typeof shape === 'string' ? airfoilMesh(shape, files, options) : unwrap(airfoil(shape, options));
});

const polyDomain = section(
  { poly: text.about("The path of an outline in Triangle's .poly format.") },
  generateKeys,
).map(
  ({ poly, ...options }): Domain =>
    ({ define, files }, overrides) =>
      polyMesh(poly, files, { ...options, define, ...overrides }),
);

/** By the key that picks each. */
export const generatedDomains: Readonly<Record<string, Codec<Domain>>> = {
  polygon: polygonDomain,
  curves: curvesDomain,
  airfoil: airfoilDomain,
  poly: polyDomain,
};
