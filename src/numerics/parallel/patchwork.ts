// What the parts know, each about its own ground: a mesh with the solution and the metric that were found on it.
import type { Indices } from '../arrays.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { tensorWidth, type Metric } from '../metric/metric.js';
import { expTensor, logTensor, mapTensors } from '../metric/tensor.js';
import { interpolateFields } from '../transfer/interpolate.js';
import { layoutOf } from '../transfer/layout.js';
import { Cuts } from './cuts.js';
import { indicesWhere, joinExcerpts } from './excerpts.js';
import { insideOf, pieceOf } from './pieces.js';

export interface Patch {
  readonly mesh: Mesh;
  /** The solution's. */
  readonly fields: readonly Field[];
  readonly logMetric: Field;
}

/** A metric as a field that interpolates as the remeshers do. */
export const logarithmOf = ({ dimension, tensors }: Metric): Field => ({
  name: 'metric',
  degree: 1,
  components: tensorWidth(dimension),
  values: mapTensors(dimension, tensors, logTensor),
});

/** A patch's metric at the vertices of another mesh. */
export function metricOn(mesh: Mesh, source: Pick<Patch, 'mesh' | 'logMetric'>): Metric {
  const [{ values }] = interpolateFields(source.mesh, [source.logMetric], mesh);
  return { dimension: mesh.spaceDimension, tensors: mapTensors(mesh.spaceDimension, values, expTensor) };
}

interface Source {
  readonly patch: Patch;
  readonly cells: Indices;
}

/** The patch on a mesh that consists of the sources' cells, in their order. */
function patchOn(mesh: Mesh, sources: readonly Source[]): Patch {
  const gather = (fieldOf: (patch: Patch) => Field): Field => {
    const field = fieldOf(sources[0].patch);
    const { degree, components } = field;
    const { nodeCount, nodesPerCell, cellNodes } = layoutOf(mesh, degree);
    const values = new Float64Array(nodeCount * components);
    let at = 0;
    for (const { patch, cells } of sources) {
      const [from, given] = [layoutOf(patch.mesh, degree).cellNodes, fieldOf(patch).values];
      for (let row = 0; row < cells.length; row++)
        for (let k = 0; k < nodesPerCell; k++, at++)
          for (let c = 0; c < components; c++)
            values[cellNodes[at] * components + c] = given[from[cells[row] * nodesPerCell + k] * components + c];
    }
    return { ...field, values };
  };
  const fields = sources[0].patch.fields.map((_, f) => gather((patch) => patch.fields[f]));
  return { mesh, fields, logMetric: gather((patch) => patch.logMetric) };
}

/** Keeps the cells that are marked with 1. */
export function trimmed(patch: Patch, marks: Indices): Patch {
  const bare = { ...patch.mesh, geometry: undefined };
  const cells = indicesWhere(marks.length, (cell) => marks[cell] === 1);
  return patchOn(pieceOf(new Cuts(bare, marks), 1).mesh, [{ patch, cells }]);
}

/** The patches side by side. They overlap a little, so the mesh serves only for looking values up. */
export function stitched(patches: readonly Patch[]): Patch {
  let count = 0;
  const excerpts = patches.map(({ mesh }) => ({
    ...insideOf(
      mesh,
      new Int32Array(mesh.vertexCount).map(() => count++),
    ),
    facets: mesh.labels.map((_, facet) => facet),
  }));
  const sources = patches.map((patch, part) => ({ patch, cells: excerpts[part].cells }));
  return patchOn(joinExcerpts(patches[0].mesh, excerpts, count), sources);
}
