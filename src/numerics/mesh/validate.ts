import type { Indices } from '../arrays.js';
import { attempt, invalidInput, type Result } from '../failure.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { cellsWith, checkConformity, checkCoordinates, checkIndices, checkLength, flatCell } from './check-cells.js';
import { checkDimensions, type OpenSides } from './check-cells.js';
import { BOUNDARY, INNER, sideKinds } from './facets.js';
import type { Mesh } from './mesh.js';
import { BY_INDEX, describeCell } from './naming.js';
import { cellOrientation, runsAlong, sideVertices } from './orientation.js';
import { cellsAtVertices, facetSides } from './topology.js';

/**
 * The mesh itself if it is all that `Mesh` promises, or else its first defect. Orientation is decided exactly.
 * Parts that touch with distinct vertices, such as the lips of a slit, are valid; parts that overlap are not.
 */
export function validate(mesh: Mesh): Result<Mesh> {
  return attempt(() => {
    checkArrays(mesh);
    const { cells, coordinates, dimension, spaceDimension } = mesh;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const orientation = cellOrientation(coordinates, spaceDimension, cells, dimension + 1, cell);
      if (orientation === 0) throw flatCell(mesh, cell, BY_INDEX);
      if (orientation < 0) throw invalidInput(`${describeCell(mesh, cell, BY_INDEX)} is negatively oriented`);
    }
    const { starts } = cellsAtVertices(mesh);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
      if (starts[vertex] === starts[vertex + 1]) throw invalidInput(`vertex ${vertex} is in no cell`);
    checkFacets(mesh, checkConformity(mesh, BY_INDEX));
    checkFeatures(mesh, 'ridge', mesh.ridges, 2);
    checkFeatures(mesh, 'corner', mesh.corners, 1);
    checkFeatures(mesh, 'required vertex', mesh.required.vertices, 1);
    checkFeatures(mesh, 'required edge', mesh.required.edges, 2);
    checkFeatures(mesh, 'required triangle', mesh.required.triangles, 3);
    checkCurves(mesh);
    return mesh;
  });
}

function checkArrays(mesh: Mesh): void {
  const { dimension, spaceDimension, vertexCount, cellCount } = mesh;
  checkDimensions(dimension, spaceDimension);
  if (cellCount === 0) throw invalidInput('the mesh has no cells');
  checkLength('coordinates', mesh.coordinates, vertexCount * spaceDimension, 'coordinates');
  checkLength('cells', mesh.cells, cellCount * (dimension + 1), 'vertices of cells');
  checkLength('regions', mesh.regions, cellCount, 'cells');
  checkCoordinates(mesh.coordinates, spaceDimension, BY_INDEX);
  checkIndices('cell', mesh.cells, dimension + 1, vertexCount);
  checkIndices('facet', mesh.facets, dimension, vertexCount);
  checkLength('labels', mesh.labels, mesh.facets.length / dimension, 'facets');
  checkLength('ridgeLabels', mesh.ridgeLabels, mesh.ridges.length / 2, 'ridges');
  if (spaceDimension === 2 && mesh.ridges.length > 0) throw invalidInput('a plane mesh has facets, not ridges');
}

function checkFacets(mesh: Mesh, open: OpenSides): void {
  const { dimension, facets } = mesh;
  const kinds = sideKinds(mesh, open);
  const listed = new Uint8Array(kinds.length);
  facetSides(mesh).forEach((side, facet) => {
    const at = facet * dimension;
    const refuse = (defect: string): never => {
      throw invalidInput(`facet ${facet} (vertices ${facets.subarray(at, at + dimension).join(', ')}) ${defect}`);
    };
    if (side < 0) refuse('is not a side of any cell');
    if (listed[side]++ > 0) refuse('is listed twice');
    if (kinds[side] === BOUNDARY && !runsAlong(mesh, side, facets[at], facets[at + 1])) refuse('faces inwards');
  });
  for (let side = 0; side < kinds.length; side++) {
    if (kinds[side] === INNER || listed[side]) continue;
    const cell = describeCell(mesh, Math.floor(side / (dimension + 1)), BY_INDEX);
    const where = kinds[side] === BOUNDARY ? 'the boundary' : 'an interface';
    throw invalidInput(`side ${sideVertices(mesh, [side]).join(', ')} of ${cell} is on ${where}, but is not a facet`);
  }
}

function checkFeatures(mesh: Mesh, noun: string, table: Indices, width: number): void {
  checkIndices(noun, table, width, mesh.vertexCount);
  const seen = new Set<string>();
  for (let at = 0; at < table.length; at += width) {
    const vertices = [...table.subarray(at, at + width)].sort((a, b) => a - b);
    const key = vertices.join(', ');
    if (cellsWith(mesh, vertices).length === 0) throw invalidInput(`the ${noun} ${key} is in no cell`);
    if (seen.has(key)) throw invalidInput(`the ${noun} ${key} is listed twice`);
    seen.add(key);
  }
}

function checkCurves({ geometry, labels, spaceDimension }: Mesh): void {
  if (geometry?.kind !== 'curves') return;
  if (spaceDimension !== 2) throw invalidInput('only a plane mesh can have plane curves as its geometry');
  checkLength('facetCurves', geometry.facetCurves, labels.length, 'facets');
  checkLength('facetParameters', geometry.facetParameters, 2 * labels.length, 'ends of facets');
  geometry.facetCurves.forEach((curve, facet) => {
    if (curve === STRAIGHT) return;
    if (curve < 0 || curve >= geometry.curves.length)
      throw invalidInput(`facet ${facet} lies on curve ${curve}, but there are ${geometry.curves.length} curves`);
    if (!Number.isFinite(geometry.facetParameters[2 * facet] + geometry.facetParameters[2 * facet + 1]))
      throw invalidInput(`facet ${facet} has no finite parameters on its curve`);
  });
}
