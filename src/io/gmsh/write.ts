import type { Indices } from '../../numerics/arrays.js';
import { invalidInput } from '../../numerics/failure.js';
import type { Field } from '../../numerics/mesh/field.js';
import { setsOf, taggingOf } from '../../numerics/mesh/groups.js';
import { boundsOf } from '../../numerics/mesh/measure.js';
import type { Mesh } from '../../numerics/mesh/mesh.js';
import { rowsByTag } from '../../numerics/mesh/rows.js';
import { ByteBuffer } from '../bytes/byte-buffer.js';
import { BinarySink, TextSink, putPoint, type NumberSink } from '../bytes/sink.js';
import { lossNotes, splitOddFields } from '../losses.js';
import type { MeshContent, Written } from '../mesh-file.js';
import { nodalMesh, owningCells, type Elements, type NodalMesh } from '../nodal-mesh.js';
import { pickComponents } from '../place-fields.js';
import { listed, printable } from '../text.js';
import { GMSH_QUADRATIC, LINEAR_TYPES, QUADRATIC_TYPES } from './element-types.js';

/** The elements of one dimension and tag. The tag is their entity's, and unless groups overlap, their one physical tag. */
interface Entity {
  readonly elements: Elements;
  readonly tag: number;
  readonly physicals: readonly number[];
  readonly type: number;
  readonly rows: readonly number[];
}

/** From the mesh's dimension downwards. */
const KINDS = ['regions', 'labels'] as const;

class Printer {
  readonly out = new ByteBuffer();
  readonly sink: NumberSink;

  constructor(readonly binary: boolean) {
    this.sink = binary ? new BinarySink(this.out, 8) : new TextSink(this.out);
  }

  /** `head` is text in both forms. */
  section(name: string, head: string, putData?: () => void): void {
    this.out.text(`$${name}\n${head}`);
    putData?.();
    this.out.text(`${putData && this.binary ? '\n' : ''}$End${name}\n`);
  }

  row(integers: readonly number[], sizes: readonly number[] = []): void {
    for (const value of integers) this.sink.integer(value);
    for (const value of sizes) this.sink.size(value);
    this.sink.endRow();
  }
}

export function printGmsh(content: MeshContent, version: 2.2 | 4.1, binary: boolean): Written {
  const { mesh, fields: given = [] } = content;
  const notes = lossNotes('Gmsh', content, [
    'corners',
    ...(mesh.dimension === 2 ? ['ridges' as const] : []),
    'required entities',
  ]);
  const fields = splitOddFields(given, [1, 2, 3, 6, 9], notes).map((field) =>
    field.components === 6 ? pickComponents(field, [0, 1, 3, 1, 2, 4, 3, 4, 5]) : field,
  );
  const nodal = nodalMesh(mesh, fields, GMSH_QUADRATIC);
  const entities = nodal.elements.flatMap((elements) => entitiesOf(mesh, elements, nodal.quadratic));

  const printer = new Printer(binary);
  printer.section('MeshFormat', `${version} ${Number(binary)} 8\n`, binary ? () => printer.sink.integer(1) : undefined);
  const names = namesOf(mesh, notes);
  if (names.length > 0) printer.section('PhysicalNames', `${names.length}\n${names.join('')}`);
  (version === 4.1 ? putVersion4 : putVersion2)(printer, nodal, entities);
  for (const field of nodal.fields) putField(printer, field, mesh, entities, notes);
  return { bytes: printer.out.finish(), notes: [...new Set(notes)] };
}

function entitiesOf(mesh: Mesh, elements: Elements, quadratic: boolean): Entity[] {
  const type = (quadratic ? QUADRATIC_TYPES : LINEAR_TYPES)[elements.dimension];
  const kind = KINDS.at(mesh.dimension - elements.dimension);
  const sets = kind && setsOf(taggingOf(mesh, kind));
  return rowsByTag(elements.tags).map(([tag, rows]) => {
    const physicals = sets?.of(tag) ?? [tag];
    const negative = [tag, ...physicals].find((own) => own < 0);
    if (negative) throw invalidInput(`Gmsh's tags cannot be negative, but the mesh has ${negative}; use Medit or VTU`);
    return { elements, tag, physicals, type, rows };
  });
}

function namesOf(mesh: Mesh, notes: string[]): string[] {
  return KINDS.toReversed().flatMap((kind, step) =>
    Object.entries(setsOf(taggingOf(mesh, kind)).names).map(
      ([tag, name]) => `${mesh.dimension - 1 + step} ${tag} ${quotedName(name, notes)}\n`,
    ),
  );
}

/** The format has no way to escape a character. */
function quotedName(name: string, notes: string[]): string {
  const safe = printable(name).replaceAll('"', "'");
  if (safe !== name) notes.push(`Gmsh's names hold no quotes or line breaks, so one is now ${listed([safe])}`);
  return `"${safe}"`;
}

const countOf = (entities: readonly Entity[]): number => entities.reduce((sum, { rows }) => sum + rows.length, 0);

function putVersion2(printer: Printer, { points }: NodalMesh, entities: readonly Entity[]): void {
  const { sink, binary } = printer;
  printer.section('Nodes', `${points.length / 3}\n`, () => {
    for (let node = 0; 3 * node < points.length; node++) {
      sink.integer(node + 1);
      putPoint(sink, points, 3, node, 3);
      sink.endRow();
    }
  });
  // An element is repeated for each further group. The copies are numbered last, since fields name the originals.
  const total = entities.reduce((sum, { rows, physicals }) => sum + rows.length * physicals.length, 0);
  printer.section('Elements', `${total}\n`, () => {
    let [id, copyId] = [0, countOf(entities)];
    for (const { elements, tag, physicals, type, rows } of entities) {
      const { nodes, width } = elements;
      if (binary) printer.row([type, rows.length * physicals.length, 2]);
      const heads = physicals.map((physical) => (binary ? [physical, tag] : [type, 2, physical, tag]));
      for (const row of rows)
        for (let copy = 0; copy < heads.length; copy++) {
          sink.integer(copy === 0 ? ++id : ++copyId);
          for (const value of heads[copy]) sink.integer(value);
          for (let k = 0; k < width; k++) sink.integer(nodes[row * width + k] + 1);
          sink.endRow();
        }
    }
  });
}

function putVersion4(printer: Printer, { points }: NodalMesh, entities: readonly Entity[]): void {
  const { sink } = printer;
  const nodeCount = points.length / 3;
  const { min, max } = boundsOf({ coordinates: points, spaceDimension: 3 });
  const byDimension = [0, 1, 2, 3].map((d) => entities.filter(({ elements }) => elements.dimension === d));
  printer.section('Entities', '', () => {
    printer.row(
      [],
      byDimension.map(({ length }) => length),
    );
    for (const { tag, physicals } of byDimension.flat()) {
      sink.integer(tag);
      for (const bound of [...min, ...max]) sink.real(bound);
      sink.size(physicals.length);
      printer.row(physicals, [0]);
    }
  });
  printer.section('Nodes', '', () => {
    printer.row([], [1, nodeCount, 1, nodeCount]);
    printer.row([entities[0].elements.dimension, entities[0].tag, 0], [nodeCount]);
    for (let node = 1; node <= nodeCount; node++) {
      sink.size(node);
      sink.endRow();
    }
    for (let node = 0; node < nodeCount; node++) {
      putPoint(sink, points, 3, node, 3);
      sink.endRow();
    }
  });
  printer.section('Elements', '', () => {
    printer.row([], [entities.length, countOf(entities), 1, countOf(entities)]);
    let id = 0;
    for (const { elements, tag, type, rows } of entities) {
      const { dimension, nodes, width } = elements;
      printer.row([dimension, tag, type], [rows.length]);
      for (const row of rows) {
        sink.size(++id);
        for (let k = 0; k < width; k++) sink.size(nodes[row * width + k] + 1);
        sink.endRow();
      }
    }
  });
}

function putField(printer: Printer, field: Field, mesh: Mesh, entities: readonly Entity[], notes: string[]): void {
  const { sink } = printer;
  const { name, degree, components, values } = field;
  let rows: readonly number[] | undefined;
  if (degree === 0) {
    const owners = new Map<Elements, Indices>();
    rows = entities.flatMap(({ elements, rows }) => {
      const cells = owners.get(elements) ?? owningCells(mesh, elements);
      owners.set(elements, cells);
      return rows.map((row) => cells[row]);
    });
  }
  const count = rows?.length ?? values.length / components;
  const head = `1\n${quotedName(name, notes)}\n1\n0\n3\n0\n${components}\n${count}\n`;
  printer.section(rows ? 'ElementData' : 'NodeData', head, () => {
    for (let i = 0; i < count; i++) {
      sink.integer(i + 1);
      putPoint(sink, values, components, rows ? rows[i] : i, components);
      sink.endRow();
    }
  });
}
