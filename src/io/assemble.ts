import type { Indices, Reals } from '../numerics/arrays.js';
import { invalidInput } from '../numerics/failure.js';
import { mendMesh } from '../numerics/mesh/create.js';
import { boundsOf } from '../numerics/mesh/measure.js';
import { meshOf, type Dimension, type Mesh } from '../numerics/mesh/mesh.js';
import { counted } from '../numerics/mesh/naming.js';
import { joinIndices } from '../numerics/mesh/rows.js';
import type { MeshFile } from './mesh-file.js';
import { placeFields } from './place-fields.js';
import { namesInUse, type ElementBlock, type RawMesh } from './raw-mesh.js';
import { simplicesOf, type Simplices } from './simplices.js';
import { listed } from './text.js';

/** Triangles whose z varies by less than this share of their extent lie in a plane; CAD programs leave such noise. */
const FLAT = 1e-12;

/** Makes a valid mesh of what a parser found, the same way for every format. */
export function assemble(raw: RawMesh): MeshFile {
  const dimension = raw.blocksOf(3).length > 0 ? 3 : 2;
  const blocks = raw.blocksOf(dimension);
  if (blocks.length === 0) throw invalidInput(NO_CELLS);
  if (dimension > raw.spaceDimension) throw invalidInput('it has tetrahedra, but only 2 coordinates for each vertex');
  checkNodes(raw);
  const notes = [...raw.notes, ...shapeNotes(blocks)];
  const cells = simplicesOf(raw, dimension);
  const draft = draftOf(raw, dimension, cells, notes);
  const naming = {
    vertex: (index: number) => raw.nodeIds?.[index] ?? index + raw.firstIndex,
    cell: (index: number) => cells.ids[index],
  };
  const { mesh, keptVertices, notes: mending } = mendMesh(draft, naming, higherOrderNodes(raw, blocks));
  notes.push(...mending);
  if (raw.hasVertexTags && draft.labels.length === 0 && mesh.labels.length > 0)
    notes.push('tags on vertices are not kept; only listed edges or faces give labels');
  const fields = placeFields(raw, mesh, keptVertices, cells.ids, notes);
  const cellCount = blocks.reduce((sum, { count }) => sum + count, 0);
  const numbering = {
    vertexCount: raw.nodeCount,
    cellCount,
    ...(keptVertices ? { vertices: keptVertices } : {}),
    ...(cellCount < mesh.cellCount ? { cells: ranksOf(cells.ids) } : {}),
  };
  return { mesh, fields, notes, numbering };
}

const NO_CELLS =
  'it has no triangles, quadrilaterals or tetrahedra (once a model has physical groups, Gmsh saves only their elements)';

function checkNodes(raw: RawMesh): void {
  const { nodeCount, firstIndex } = raw;
  const outside = (table: Indices, length: number): number => {
    for (let i = 0; i < length; i++) if (table[i] >>> 0 >= nodeCount) return i;
    return -1;
  };
  const range =
    nodeCount === 0 ? 'it has no vertices' : `the vertices are ${firstIndex} to ${nodeCount - 1 + firstIndex}`;
  for (const { shape, count, nodes, ids } of raw.blocks.values()) {
    const at = outside(nodes, count * shape.nodes);
    if (at < 0) continue;
    const element = `${shape.name} ${ids[Math.floor(at / shape.nodes)]}`;
    throw invalidInput(`${element} has vertex ${nodes[at] + firstIndex}, but ${range}`);
  }
  for (const marked of [raw.features.corners, raw.features.required?.vertices]) {
    const at = marked ? outside(marked, marked.length) : -1;
    if (marked && at >= 0)
      throw invalidInput(`vertex ${marked[at] + firstIndex} is a corner or required, but ${range}`);
  }
}

function shapeNotes(blocks: readonly ElementBlock[]): string[] {
  const total = (test: (block: ElementBlock) => boolean): number =>
    blocks.filter(test).reduce((sum, { count }) => sum + count, 0);
  const curved = total(({ shape }) => shape.nodes > shape.corners);
  const split = total(({ shape }) => shape.corners > shape.dimension + 1);
  return [
    ...(curved > 0 ? [`reduced ${counted(curved, 'cell')} of second or higher order to straight sides`] : []),
    ...(split > 0 ? [`split ${counted(split, 'quadrilateral')} into triangles`] : []),
  ];
}

function draftOf(raw: RawMesh, dimension: Dimension, cells: Simplices, notes: string[]): Mesh {
  const flat = dimension === 2 ? flattened(raw, cells.vertices, notes) : undefined;
  const spaceDimension = flat ? 2 : raw.spaceDimension;
  const facets = simplicesOf(raw, dimension - 1);
  const lines = dimension === 3 ? simplicesOf(raw, 1) : undefined;
  const { corners = new Int32Array(0), ridges, ridgeLabels, required } = raw.features;
  const lostNames = raw.names.slice(0, dimension - 1).flatMap((names) => Object.values(names));
  if (lostNames.length > 0) notes.push(`the names of corners and ridges are not kept: ${listed(lostNames)}`);
  return meshOf({
    dimension,
    spaceDimension,
    coordinates: flat ?? raw.coordinates,
    cells: cells.vertices,
    regions: cells.tags,
    facets: facets.vertices,
    labels: facets.tags,
    ...(spaceDimension === 3 ? { ridges: lines?.vertices ?? ridges, ridgeLabels: lines?.tags ?? ridgeLabels } : {}),
    corners: joinIndices(corners, simplicesOf(raw, 0).vertices),
    required,
    regionNames: namesInUse(raw.names[dimension], cells.tags),
    labelNames: namesInUse(raw.names[dimension - 1], facets.tags),
    groups: { regions: raw.groups[dimension], labels: raw.groups[dimension - 1] },
  });
}

/** The x and y of triangles that are stored with a constant z. */
function flattened(raw: RawMesh, cells: Indices, notes: string[]): Reals | undefined {
  const { coordinates, spaceDimension, nodeCount } = raw;
  if (spaceDimension === 2) return undefined;
  const z = coordinates[3 * cells[0] + 2];
  const { diagonal } = boundsOf(raw);
  const slack = FLAT * diagonal + 4 * Number.EPSILON * Math.abs(z);
  if (!Number.isFinite(slack)) return undefined;
  for (let i = 0; i < cells.length; i++) if (!(Math.abs(coordinates[3 * cells[i] + 2] - z) <= slack)) return undefined;
  if (Math.abs(z) > slack) notes.push(`the mesh lies in the plane z = ${z}, and is read as a plane mesh without z`);
  const plane = new Float64Array(2 * nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    plane[2 * node] = coordinates[3 * node];
    plane[2 * node + 1] = coordinates[3 * node + 1];
  }
  return plane;
}

/** The number of nodes that are in cells, but never as a corner. */
function higherOrderNodes(raw: RawMesh, blocks: readonly ElementBlock[]): number {
  if (blocks.every(({ shape }) => shape.nodes === shape.corners)) return 0;
  const [CORNER, FURTHER] = [1, 2];
  const roles = new Uint8Array(raw.nodeCount);
  for (const { shape, count, nodes } of blocks)
    for (let i = 0; i < count * shape.nodes; i++) roles[nodes[i]] |= i % shape.nodes < shape.corners ? CORNER : FURTHER;
  return roles.reduce((sum, role) => sum + (role === FURTHER ? 1 : 0), 0);
}

/** Counts the elements from 0; the halves of one are adjacent. */
function ranksOf(ids: Indices): Indices {
  let rank = -1;
  return ids.map((id, i) => (id === ids[i - 1] ? rank : ++rank));
}
