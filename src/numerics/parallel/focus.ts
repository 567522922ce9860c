// Turns the ordinary sizing of a whole mesh towards one part of it.
import type { Indices, Reals } from '../arrays.js';
import { createLocator } from '../mesh/locate.js';
import type { Mesh } from '../mesh/mesh.js';
import { pickRows } from '../mesh/rows.js';
import { predictedVertices } from '../metric/complexity.js';
import { gradeMetric } from '../metric/gradation.js';
import { tensorWidth, type Metric } from '../metric/metric.js';
import { Cuts } from './cuts.js';
import { indicesWhere, pickIndices } from './excerpts.js';
import { CUT, cellsAround, pieceOf, verticesOfCells } from './pieces.js';

/** Bank and Holst's factor on the errors outside a part. */
const OUTSIDE_WEIGHT = 1e-6;
/** Layers of cells around a part that count in full, since errors are large where sizes change. */
const HALO = 1;
/** The ratio of neighboring sizes on the way from a part to the coarse mesh. */
const OUTER_GRADATION = 1.6;
/** Scales the coarse metric within a part, where it is to have no say. */
const NO_FLOOR = 1e-4;

/** For each cell, the mark of the coarse cell in which its middle lies. */
export function cellsWithin(mesh: Mesh, coarse: Mesh, marks: Indices): Indices {
  if (mesh.cells === coarse.cells) return marks;
  const { cells, coordinates, spaceDimension: axes } = mesh;
  const width = mesh.dimension + 1;
  const locator = createLocator(coarse);
  const [middle, weights] = [new Float64Array(axes), new Float64Array(width)];
  const hints = new Int32Array(mesh.vertexCount).fill(-1);
  const inside = new Int32Array(mesh.cellCount);
  for (let cell = 0, at = 0, found = 0; cell < inside.length; cell++, at += width) {
    for (let axis = 0; axis < axes; axis++) middle[axis] = 0;
    for (let k = 0; k < width; k++) {
      for (let axis = 0; axis < axes; axis++) middle[axis] += coordinates[cells[at + k] * axes + axis] / width;
      if (hints[cells[at + k]] >= 0) found = hints[cells[at + k]];
    }
    found = locator.locate(middle, weights, found);
    for (let k = 0; k < width; k++) hints[cells[at + k]] = found;
    inside[cell] = marks[found];
  }
  return inside;
}

/** The vertices that a piece adds to the whole mesh, once it is a unit mesh and its cuts are gone. */
export function ownVertices(piece: Mesh, metric: Metric): number {
  const kept = indicesWhere(piece.labels.length, (facet) => piece.labels[facet] !== CUT);
  const facets = pickIndices(piece.facets, piece.dimension, kept);
  return predictedVertices({ ...piece, facets }, metric);
}

/** A part of a mesh, with its halo. */
export class Focus {
  /** The vertices of the part's cells, in rising order. */
  private readonly own: Indices;
  /** 1 for the cells of the part and its halo. */
  readonly cells: Indices;
  /** The part's cells as a mesh, without geometry. */
  readonly piece: Mesh;
  /** About how many vertices a metric has in all, for each that it has within the part. */
  readonly spill: number;
  /** The factor on the error at each vertex. */
  readonly weights: Reals;

  constructor(
    private readonly mesh: Mesh,
    inside: Indices,
  ) {
    this.own = verticesOfCells(mesh, inside);
    this.cells = cellsAround(mesh, this.own, HALO);
    this.piece = pieceOf(new Cuts({ ...mesh, geometry: undefined }, inside), 1).mesh;
    const near = verticesOfCells(mesh, this.cells);
    this.spill = near.length / this.own.length;
    const weights = (this.weights = new Float64Array(mesh.vertexCount).fill(OUTSIDE_WEIGHT));
    for (const vertex of near) weights[vertex] = 1;
  }

  /** The vertices that a metric of the whole mesh asks for within the part. */
  verticesOf({ dimension, tensors }: Metric): number {
    return ownVertices(this.piece, { dimension, tensors: pickRows(tensors, tensorWidth(dimension), this.own) });
  }

  /** The coarse mesh's metric outside, which keeps a remesher from coarsening that away, and next to none inside. */
  floor({ dimension, tensors }: Metric): Metric {
    const width = tensorWidth(dimension);
    const floor = tensors.slice();
    for (const vertex of this.own) for (let k = 0; k < width; k++) floor[vertex * width + k] *= NO_FLOOR;
    return { dimension, tensors: floor };
  }

  /** Lets sizes grow gently from the part outwards, and changes none within it. */
  eased(metric: Metric): Metric {
    const { mesh, weights } = this;
    const width = tensorWidth(metric.dimension);
    const far = indicesWhere(mesh.vertexCount, (vertex) => weights[vertex] < 1);
    const graded = gradeMetric(mesh, metric, { ratio: OUTER_GRADATION, growth: 'physical' }).tensors;
    const tensors = metric.tensors.slice();
    for (const vertex of far) tensors.set(graded.subarray(vertex * width, (vertex + 1) * width), vertex * width);
    return { ...metric, tensors };
  }
}
