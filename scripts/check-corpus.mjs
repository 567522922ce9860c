// Reads every file that FOLDER/expected.json lists, and compares it with the facts recorded there.
//   npm run build && node scripts/check-corpus.mjs FOLDER
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cellMeasures, readAirfoil, readPoly, regionMeasures, unwrap, validate } from '../dist/index.js';
import { loadFields, loadMesh } from '../dist/node.js';

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node scripts/check-corpus.mjs FOLDER');
  process.exit(2);
}

const sum = (values) => [...values].reduce((a, b) => a + b, 0);
const tally = (keys) => [...keys].reduce((counts, key) => ({ ...counts, [key]: (counts[key] ?? 0) + 1 }), {});
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));
const column = (values, width, k) => values.filter((_, i) => i % width === k);
const extreme = (pick, values, width) =>
  Array.from({ length: width }, (_, k) => column(values, width, k).reduce((a, b) => pick(a, b)));
const notedCount = (notes, what) => Number(new RegExp(`(\\d+) ${what}`).exec(notes.join())?.[1] ?? 0);
const withoutZero = (counts) => Object.fromEntries(Object.entries(counts).filter(([tag]) => tag !== '0'));

/** Where every physical tag is 0, the elementary ones count. */
const physicalOrElementary = (physical, elementary) =>
  elementary && Object.keys(withoutZero(physical)).length === 0 ? elementary : physical;

function agree(found, expected) {
  if (typeof expected === 'number') return Math.abs(found - expected) <= 1e-11 * Math.abs(expected) + 1e-15;
  if (typeof expected !== 'object' || typeof found !== 'object') return found === expected;
  return [...Object.keys(found), ...Object.keys(expected)].every((key) => agree(found[key], expected[key]));
}

// Each of these returns { fact: [found, expected] }.

async function meshFacts(path, facts) {
  const { mesh, fields, notes, numbering } = await loadMesh(path);
  unwrap(validate(mesh));
  const { dimension, spaceDimension, coordinates } = mesh;
  const [Facets, measure, simplices] =
    dimension === 2 ? ['Edges', 'area', 'triangles'] : ['Triangles', 'volume', 'tetrahedra'];
  const regions = physicalOrElementary(
    mapValues(facts.regions, ({ cells }) => cells),
    facts.cellsPerEntity,
  );
  const labels = physicalOrElementary(facts[`listed${Facets}PerLabel`], facts.facetsPerEntity);
  const named = facts.format === 'su2' ? [...mesh.labels].map((label) => mesh.labelNames[label]) : mesh.labels;
  const repeated = facts.repeatedFacets ?? 0;
  const names = (d) =>
    Object.fromEntries((facts.physicalNames ?? []).filter(({ dim }) => dim === d).map(({ tag, name }) => [tag, name]));
  const wholeCells = mesh.regions.filter(
    (_, cell) => !numbering.cells || numbering.cells[cell] !== numbering.cells[cell - 1],
  );
  const fieldNames = (atCells) => fields.filter(({ degree }) => (degree === 0) === atCells).map(({ name }) => name);
  return {
    dimension: [dimension, facts.dimension],
    surface: [dimension < spaceDimension, facts.surface],
    nodes: [numbering.vertexCount, facts.vertices],
    vertices: [mesh.vertexCount, facts.cornerVertices ?? facts.usedVertices],
    cells: [mesh.cellCount, facts[simplices] + 2 * facts.quads],
    [measure]: [sum(cellMeasures(mesh)), facts[measure]],
    regions: [tally(wholeCells), regions],
    labelled: [sum(Object.values(withoutZero(tally(named)))), sum(Object.values(withoutZero(labels))) - repeated],
    turned: [notedCount(notes, '(clockwise|negative)'), facts.negativelyOrientedCells ?? 0],
    unlisted: [notedCount(notes, 'unlisted'), facts[`unlistedBoundary${Facets}`]],
    repeated: [notedCount(notes, 'repeated'), repeated],
    periodic: [/periodic/.test(notes.join()), facts.sections?.includes('Periodic') ?? false],
    ...(repeated === 0 && { labels: [withoutZero(tally(named)), withoutZero(labels)] }),
    ...(!facts.order && {
      bounds: [
        [Math.min, Math.max].map((pick) => extreme(pick, coordinates, spaceDimension)),
        facts.boundingBox.map((corner) => corner.slice(0, spaceDimension)),
      ],
    }),
    ...(regions !== facts.cellsPerEntity && {
      regionMeasures: [Object.fromEntries(regionMeasures(mesh)), mapValues(facts.regions, (region) => region[measure])],
    }),
    ...(facts.physicalNames && { names: [[mesh.labelNames, mesh.regionNames], [dimension - 1, dimension].map(names)] }),
    ...(facts.keywords && {
      marks: [
        [mesh.corners.length, mesh.ridges.length / 2, mesh.required.edges.length / 2],
        ['Corners', 'Ridges', 'RequiredEdges'].map((keyword) => facts.keywords[keyword] ?? 0),
      ],
    }),
    ...(facts.nodeData && {
      nodeData: [Object.fromEntries(fields.map(({ name, values }) => [name, [...values]])), facts.nodeData],
    }),
    ...(facts.pointData && {
      pointData: [fieldNames(false), facts.pointData],
      cellData: [fieldNames(true), facts.cellData.filter((name) => name !== 'Label')],
    }),
  };
}

async function solutionFacts(path, facts) {
  const { fields } = await loadFields(path, await loadMesh(path.replace(/\.sol(b?)$/, '.mesh$1')));
  const describe = ({ values, components }) => ({
    first: [...values.subarray(0, components)],
    min: extreme(Math.min, values, components),
    max: extreme(Math.max, values, components),
  });
  return {
    rows: [fields[0].values.length / fields[0].components, facts.vertices],
    fields: [fields.map(describe), facts.fields.map(({ first, min, max }) => ({ first, min, max }))],
  };
}

function airfoilFacts(path, facts) {
  const result = readAirfoil(readFileSync(path));
  // A note records how a faulty table had to be mended to measure it.
  if (facts.note) return { 'refused at a line': [result.left?.place.line > 0, true] };
  const { points } = unwrap(result);
  const xs = points.map(([x]) => x);
  const [first, last] = [points[0], points.at(-1)];
  return {
    distinctPoints: [new Set(points.map(String)).size, facts.distinctPoints],
    chord: [Math.max(...xs) - Math.min(...xs), facts.chord],
    trailingEdgeGap: [Math.hypot(first[0] - last[0], first[1] - last[1]), facts.trailingEdgeGap],
    area: [sum(points.map(([x, y], i) => points.at(i - 1)[0] * y - x * points.at(i - 1)[1])) / 2, facts.area],
  };
}

function outlineFacts(path, facts) {
  const { points, labels, holes, regions, firstIndex } = unwrap(readPoly(readFileSync(path)));
  const seeds = (list) => list.map(({ seed, tag }) => ({ seed, tag }));
  return {
    firstIndex: [firstIndex, facts.firstIndex],
    vertices: [points.length / 2, facts.vertices],
    segments: [tally(labels), facts.segmentsPerLabel],
    holes: [holes, facts.holes],
    regions: [seeds(regions), seeds(facts.regions)],
  };
}

const nodeFacts = async (path, facts) => ({ vertices: [(await loadMesh(path)).mesh.vertexCount, facts.vertices] });

const READERS = { sol: solutionFacts, solb: solutionFacts, dat: airfoilFacts, poly: outlineFacts, node: nodeFacts };

const expected = Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));
let failed = 0;
for (const [name, facts] of expected) {
  try {
    const pairs = Object.entries(await (READERS[name.split('.').at(-1)] ?? meshFacts)(join(folder, name), facts));
    const wrong = pairs.filter(([, pair]) => !agree(...pair));
    if (wrong.length > 0)
      throw new Error(
        wrong.map(([fact, pair]) => `${fact} ${pair.map((v) => JSON.stringify(v)).join(' instead of ')}`).join('; '),
      );
    console.log(`ok      ${name}: ${pairs.map(([fact]) => fact).join(', ')}`);
  } catch (error) {
    failed++;
    console.log(`FAILED  ${name}: ${error.message}`);
  }
}
console.log(`${expected.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
