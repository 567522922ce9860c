import { readAirfoil } from '../io/airfoil.js';
import { extensionOf, isAirfoilTableName } from '../io/file-names.js';
import { parseSolution } from '../io/medit/read-solution.js';
import { summarizeField, summarizeMesh, type FieldSummary, type MeshSummary, type TagSummary } from '../io/summary.js';
import { readBytes } from '../node/files.js';
import { loadMesh, loadPoly } from '../node/mesh-files.js';
import { unwrap, within } from '../numerics/failure.js';
import { rowsByTag } from '../numerics/mesh/rows.js';
import { forTerminal } from './messages.js';

interface InfoFlags {
  readonly json?: boolean;
}

/** The same facts for programs and for people. */
interface Report {
  readonly facts: object;
  readonly lines: readonly string[];
}

function reportOn(path: string): Promise<Report> {
  const extension = extensionOf(path);
  if (extension === 'poly') return reportOutline(path);
  if (extension === 'sol' || extension === 'solb') return reportSolution(path);
  return isAirfoilTableName(path) ? reportAirfoil(path) : reportMesh(path);
}

export async function infoCommand(path: string, { json = false }: InfoFlags): Promise<void> {
  const { facts, lines } = await reportOn(path);
  process.stdout.write(`${json ? JSON.stringify(facts) : forTerminal(lines.join('\n'))}\n`);
}

const short = (value: number): string => String(Number(value.toPrecision(7)));

/** Rows in aligned columns under a heading, after an empty line; nothing if there are no rows. */
function table(heading: readonly string[], rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 0) return [];
  const widths = heading.map((title, k) => rows.reduce((width, row) => Math.max(width, row[k].length), title.length));
  return [
    '',
    ...[heading, ...rows].map((row) =>
      row
        .map((cell, k) => cell.padEnd(widths[k]))
        .join('  ')
        .trimEnd(),
    ),
  ];
}

const defectLines = (defects: readonly string[]): string[] =>
  defects.length === 0
    ? ['', 'No defects.']
    : table(
        ['Defects and notes'],
        defects.map((defect) => [`- ${defect}`]),
      );

const fieldLines = (fields: readonly FieldSummary[]): string[] =>
  table(
    ['Field', 'at', 'components', 'min', 'max'],
    fields.map(({ name, degree, components, min, max }) => [
      name,
      ['cells', 'vertices', 'vertices and edges'][degree],
      ...[components, min, max].map(short),
    ]),
  );

async function reportMesh(path: string): Promise<Report> {
  const summary = summarizeMesh(await loadMesh(path));
  return { facts: { kind: 'mesh', ...summary }, lines: meshLines(summary) };
}

function meshLines(summary: MeshSummary): string[] {
  const { dimension, spaceDimension, bounds, quality, edgeLengths, required } = summary;
  const [cells, facets, cellMeasure, facetMeasure] =
    dimension === 2 ? ['triangles', 'edges', 'area', 'length'] : ['tetrahedra', 'triangles', 'volume', 'area'];
  const kind = dimension === 3 ? 'Volume' : spaceDimension === 2 ? 'Plane' : 'Surface';
  const tagRows = (tags: readonly TagSummary[]): string[][] =>
    tags.map(({ tag, name = '', count, measure }) => [String(tag), name, String(count), short(measure)]);
  const marked = [
    ['corners', summary.corners],
    ['ridges', summary.ridges],
    ...Object.entries(required).map(([nouns, count]) => [`required ${nouns}`, count]),
  ].filter(([, count]) => count !== 0);
  const tallest = Math.max(...quality.histogram);
  return [
    `${kind} mesh: ${summary.vertices} vertices, ${summary.cells} ${cells}, ${cellMeasure} ${short(summary.measure)}`,
    `Bounds: ${bounds.min.map((low, axis) => `${'xyz'[axis]} ${short(low)} to ${short(bounds.max[axis])}`).join(', ')}`,
    `Edge lengths: ${short(edgeLengths.min)} to ${short(edgeLengths.max)}`,
    ...(marked.length > 0 ? [`Marked: ${marked.map(([nouns, count]) => `${count} ${nouns}`).join(', ')}`] : []),
    ...table(['Region', 'name', cells, cellMeasure], tagRows(summary.regions)),
    ...table(['Label', 'name', facets, facetMeasure], tagRows(summary.labels)),
    ...fieldLines(summary.fields),
    ...table(
      ['Quality', cells, `mean ${quality.mean.toFixed(3)}, worst ${quality.min.toPrecision(3)}; 1 is equilateral`],
      quality.histogram.map((count, tenth) => [
        `${(tenth / 10).toFixed(1)}-${((tenth + 1) / 10).toFixed(1)}`,
        String(count),
        '#'.repeat(Math.ceil((40 * count) / tallest)),
      ]),
    ),
    ...defectLines(summary.defects),
  ];
}

async function reportSolution(path: string): Promise<Report> {
  const bytes = await readBytes(path);
  const { fields: stored, notes } = within({ file: path }, () => parseSolution(bytes));
  const fields = stored.map(summarizeField);
  const rows = stored[0].values.length / stored[0].components;
  return {
    facts: { kind: 'solution', rows, fields, defects: notes },
    lines: [`Solution: ${rows} rows`, ...fieldLines(fields), ...defectLines(notes)],
  };
}

async function reportOutline(path: string): Promise<Report> {
  const { points, labels: tags, holes, regions, notes } = await loadPoly(path);
  const labels = rowsByTag(tags).map(([tag, rows]) => ({ tag, count: rows.length }));
  return {
    facts: {
      kind: 'outline',
      points: points.length / 2,
      segments: tags.length,
      labels,
      holes,
      regions,
      defects: notes,
    },
    lines: [
      `Outline: ${points.length / 2} points, ${tags.length} segments`,
      ...table(
        ['Label', 'segments'],
        labels.map(({ tag, count }) => [String(tag), String(count)]),
      ),
      ...table(
        ['Hole at'],
        holes.map((hole) => [hole.map(short).join(', ')]),
      ),
      ...table(
        ['Region', 'at'],
        regions.map(({ tag, seed }) => [String(tag), seed.map(short).join(', ')]),
      ),
      ...defectLines(notes),
    ],
  };
}

async function reportAirfoil(path: string): Promise<Report> {
  const { name, points, notes } = unwrap(readAirfoil(await readBytes(path), { name: path }));
  const xs = points.map(([x]) => x);
  const chord = Math.max(...xs) - Math.min(...xs);
  const [first, last] = [points[0], points[points.length - 1]];
  const trailingEdgeGap = Math.hypot(first[0] - last[0], first[1] - last[1]);
  const area = points.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    return sum + (x * nextY - nextX * y) / 2;
  }, 0);
  const count = points.length - (trailingEdgeGap === 0 ? 1 : 0);
  return {
    facts: { kind: 'airfoil', name, points: count, chord, trailingEdgeGap, area, defects: notes },
    lines: [
      `Airfoil${name && ` ${name}`}: ${count} points`,
      `Chord ${short(chord)}, area ${short(area)}, trailing-edge gap ${short(trailingEdgeGap)}`,
      ...defectLines(notes),
    ],
  };
}
