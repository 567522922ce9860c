// What the parts know, each about its own ground: a mesh with the solution and the metric that were found on it.
import type { Indices } from '../arrays.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { pickRows } from '../mesh/rows.js';
import { rowsByValue } from '../mesh/topology.js';
import type { Metric } from '../metric/metric.js';
import { exponentialOf, type MeshMetric } from '../transfer/carry-metric.js';
import { interpolateSources } from '../transfer/interpolate.js';
import { layoutOf } from '../transfer/layout.js';
import { Cuts } from './cuts.js';
import { indicesWhere, pickIndices } from './excerpts.js';
import { cellsWithin } from './focus.js';
import { pieceOf } from './pieces.js';

export interface Patch extends MeshMetric {
  /** The solution's. */
  readonly fields: readonly Field[];
}

/** A field of `whole` on `piece`, which consists of its given cells. */
function fieldOnPiece(field: Field, whole: Mesh, piece: Mesh, cells: Indices): Field {
  const { degree, components, values } = field;
  const { nodeCount, nodesPerCell, cellNodes } = layoutOf(piece, degree);
  const origins = new Int32Array(nodeCount);
  placeIndices(pickIndices(layoutOf(whole, degree).cellNodes, nodesPerCell, cells), cellNodes, origins);
  return { ...field, values: pickRows(values, components, origins) };
}

function placeIndices(indices: Indices, places: Indices, target: Int32Array): void {
  for (let at = 0; at < indices.length; at++) target[places[at]] = indices[at];
}

/** Keeps the cells that are marked with 1. */
export function trimmed(patch: Patch, marks: Indices): Patch {
  const cells = indicesWhere(marks.length, (cell) => marks[cell] === 1);
  const { mesh } = pieceOf(new Cuts({ ...patch.mesh, geometry: undefined }, marks), 1);
  const kept = (field: Field): Field => fieldOnPiece(field, patch.mesh, mesh, cells);
  return { mesh, fields: patch.fields.map(kept), logMetric: kept(patch.logMetric) };
}

/** The patches of all parts. They overlap, and each is believed only within its own part. */
export class Patchwork {
  constructor(
    private readonly coarse: Mesh,
    private readonly coarseOwners: Indices,
    private readonly patches: readonly Patch[],
  ) {}

  /** The part of each cell of a mesh. */
  ownersOf(mesh: Mesh): Indices {
    return cellsWithin(mesh, this.coarse, this.coarseOwners);
  }

  metricOn(mesh: Mesh): Metric {
    return exponentialOf(
      mesh,
      this.read(mesh, this.ownersOf(mesh), ({ logMetric }) => [logMetric]),
    );
  }

  solutionOn(mesh: Mesh, owners: Indices): Field[] {
    return this.read(mesh, owners, ({ fields }) => fields);
  }

  private read(mesh: Mesh, owners: Indices, fieldsOf: (patch: Patch) => readonly Field[]): Field[] {
    const { starts, items } = rowsByValue(owners, 1, this.patches.length);
    const sources = this.patches.map((patch, part) => ({
      mesh: patch.mesh,
      fields: fieldsOf(patch),
      serves: items.subarray(starts[part], starts[part + 1]),
    }));
    return interpolateSources(sources, mesh);
  }
}
