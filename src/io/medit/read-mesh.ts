import type { Indices } from '../../numerics/arrays.js';
import { invalidInput } from '../../numerics/failure.js';
import { joinIndices } from '../../numerics/mesh/rows.js';
import { RawMesh, unsupportedCells } from '../raw-mesh.js';
import { SHAPES } from './keywords.js';
import { readColumns, readDimension } from './read-solution.js';
import { readSections, type Section } from './sections.js';

const NONE: Indices = new Int32Array(0);
const MARKS = ['Corners', 'Ridges', 'RequiredVertices', 'RequiredEdges', 'RequiredTriangles'];
const OTHER_CELLS = /^(Prisms|Pentahedra|Pyramids|Hexahedra)|^(Triangles|Quadrilaterals|Tetrahedra)[PQ]\d$/;

/** Parses a Medit mesh, text (.mesh) or binary (.meshb). */
export function parseMedit(bytes: Uint8Array): RawMesh {
  const raw = new RawMesh(1);
  const seen = new Set<string>();
  const marks = new Map<string, Indices>();
  const read = (section: Section): boolean => {
    const { keyword, header, rows } = section;
    const shape = SHAPES.get(keyword);
    if (shape) raw.block(shape).readTaggedRows(rows, header.size());
    else if (keyword === 'Dimension' || keyword === 'Vertices') {
      if (seen.has(keyword)) throw header.fail(`there is a second ${keyword} section`);
      if (keyword === 'Dimension') raw.spaceDimension = readDimension(section);
      else if (seen.has('Dimension')) raw.readTaggedVertices(rows, header.size());
      else throw header.fail('the Dimension must come before the Vertices');
    } else if (MARKS.includes(keyword)) {
      const length = rows.rows(header.size(), 1, keyword);
      marks.set(
        keyword,
        joinIndices(
          marks.get(keyword) ?? NONE,
          Int32Array.from({ length }, () => rows.integer() - 1),
        ),
      );
    } else if (OTHER_CELLS.test(keyword)) {
      if (header.size() !== 0) throw header.fail(unsupportedCells(keyword));
    } else if (keyword === 'SolAtVertices') {
      if (!seen.has('Vertices')) throw header.fail('this is a solution, not a mesh; give the mesh that it belongs to');
      for (const column of readColumns(section, raw.spaceDimension, header.size()))
        raw.fields.push({ name: `field${raw.fields.length + 1}`, at: 'nodes', ...column });
    } else return false;
    seen.add(keyword);
    return true;
  };
  raw.notes.push(...readSections(bytes, read));

  const marked = (keyword: string, dimension: number): { vertices: Indices; tags: Indices } => {
    const rows = marks.get(keyword) ?? NONE;
    const block = raw.blocksOf(dimension).find(({ shape }) => shape.corners === dimension + 1);
    const vertices = new Int32Array(rows.length * (dimension + 1));
    const tags = rows.map((row, i) => {
      if (!block || row >>> 0 >= block.count)
        throw invalidInput(`${keyword} has number ${row + 1}, but there are ${block?.count ?? 0} to choose from`);
      for (let k = 0; k <= dimension; k++) vertices[i * (dimension + 1) + k] = block.nodes[row * block.shape.nodes + k];
      return block.tags[row];
    });
    return { vertices, tags };
  };
  const ridges = marked('Ridges', 1);
  raw.features = {
    corners: marks.get('Corners'),
    ridges: ridges.vertices,
    ridgeLabels: ridges.tags,
    required: {
      vertices: marks.get('RequiredVertices') ?? NONE,
      edges: marked('RequiredEdges', 1).vertices,
      triangles: marked('RequiredTriangles', 2).vertices,
    },
  };
  return raw;
}
