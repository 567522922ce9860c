import type { Indices } from '../../numerics/arrays.js';
import { attempt, invalidInput, within, type Result } from '../../numerics/failure.js';
import type { Field } from '../../numerics/mesh/field.js';
import type { Dimension } from '../../numerics/mesh/mesh.js';
import { pickRows } from '../../numerics/mesh/rows.js';
import { checkComponents, type NumberSource } from '../bytes/source.js';
import { TextScanner, parseNumber } from '../bytes/text-scanner.js';
import type { FileNumbering, MeshContent, ReadOptions } from '../mesh-file.js';
import { inPlane, notesOnValues } from '../place-fields.js';
import { componentsOfTypes } from './keywords.js';
import { readSections, type Section } from './sections.js';

export interface FieldsFile {
  /** Named `field1`, `field2`… as the format has no names. */
  readonly fields: readonly Field[];
  readonly notes: readonly string[];
}

/** The mesh that values belong to; a `MeshFile` also tells how its own file was numbered. */
export type FieldsTarget = Pick<MeshContent, 'mesh'> & { readonly numbering?: FileNumbering };

export function readDimension({ header }: Section): Dimension {
  const dimension = header.integer();
  if (dimension !== 2 && dimension !== 3) throw header.fail(`the Dimension is ${dimension}, but must be 2 or 3`);
  return dimension;
}

/** The fields of a SolAt… section, after its count. */
export function readColumns(
  section: Section,
  dimension: number,
  count: number,
): Pick<Field, 'components' | 'values'>[] {
  const { header, rows } = section;
  const widths = Array.from({ length: checkComponents(header, header.integer()) }, () => {
    const type = header.integer();
    if (type < 1 || type > 4)
      throw header.fail(`a field has type ${type}; types are 1 (scalar), 2 (vector), 3 and 4 (tensors)`);
    return componentsOfTypes(dimension)[type - 1];
  });
  const width = widths.reduce((a, b) => a + b);
  rows.rows(count, width, 'rows of values');
  const columns = widths.map((components) => ({ components, values: new Float64Array(count * components) }));
  for (let row = 0; row < count; row++) {
    if (rows instanceof TextScanner) refuseShortTable(rows, row, count);
    for (const { components, values } of columns)
      for (let k = 0; k < components; k++) values[row * components + k] = rows.real();
  }
  return columns;
}

function refuseShortTable(text: TextScanner, row: number, count: number): void {
  const LETTER_A = 65;
  if (text.hasMore() && (text.bytes[text.at] < LETTER_A || parseNumber(text.peek()) !== undefined)) return;
  throw text.fail(`${count} rows of values are declared, but there are only ${row}`);
}

/** Reads a Medit solution or metric, text (.sol) or binary (.solb), and follows any renumbering of its mesh. */
export function readFields(bytes: Uint8Array, target: FieldsTarget, { name }: ReadOptions = {}): Result<FieldsFile> {
  return attempt(() => within({ file: name }, () => parseSolution(bytes, target)));
}

/** Without a target, the fields are left as they are stored. */
export function parseSolution(bytes: Uint8Array, target?: FieldsTarget): FieldsFile {
  const fields: Field[] = [];
  const notes: string[] = [];
  let dimension = target?.mesh.spaceDimension ?? 3;
  const atCells = ['SolAtTriangles', 'SolAtTetrahedra'].filter((_, i) => !target || target.mesh.dimension === i + 2);
  const skipped = readSections(bytes, (section) => {
    const { keyword, header } = section;
    if (keyword === 'Dimension') dimension = readDimension(section);
    if (keyword !== 'SolAtVertices' && !atCells.includes(keyword)) return keyword === 'Dimension';
    const degree = keyword === 'SolAtVertices' ? 1 : 0;
    const count = header.size();
    const rows = target && rowsInUse(header, target, degree, count);
    const spaceDimension = target?.mesh.spaceDimension ?? dimension;
    for (const { components, values } of readColumns(section, dimension, count)) {
      if (components > 1 && dimension < spaceDimension)
        throw invalidInput('its vectors or tensors have Dimension 2, but the mesh lies in three dimensions');
      const placed = rows ? pickRows(values, components, rows) : values;
      const field: Field = { name: `field${fields.length + 1}`, degree, components, values: placed };
      fields.push(dimension > spaceDimension ? inPlane(field, notes) : field);
    }
    return true;
  });
  if (fields.length === 0) throw invalidInput('it has no SolAtVertices section; is it a Medit .sol file?');
  return { fields, notes: [...skipped, ...notes, ...notesOnValues(fields)] };
}

/** The row of each vertex or cell, unless they are the same. A table may follow the mesh's file, or the mended mesh. */
function rowsInUse(
  source: NumberSource,
  { mesh, numbering }: FieldsTarget,
  degree: 0 | 1,
  count: number,
): Indices | undefined {
  const [nouns, key] = degree === 0 ? (['cells', 'cellCount'] as const) : (['vertices', 'vertexCount'] as const);
  if (count === numbering?.[key]) return numbering[nouns];
  if (count === mesh[key]) return undefined;
  throw source.fail(`it has ${count} rows, but the mesh has ${(numbering ?? mesh)[key]} ${nouns}`);
}
