import type { Mesh } from '../mesh/mesh.js';
import type { Bends } from './bends.js';
import type { CellPoints } from './element.js';
import { EDGE_ENDS } from './lagrange.js';
import type { Rule } from './quadrature.js';
import { barycentricGradients } from './simplex-map.js';
import type { Space, Support } from './space.js';

/** The most points in a batch: enough to hide the cost of interpreting formulas, and few enough to stay in the cache. */
export const BATCH_SIZE = 512;

/** Arrays with a number for each point of a batch. */
export const pointArrays = (count: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(BATCH_SIZE));

/** A space's basis at the points of a batch, laid out as `Basis` says. */
interface BasisValues {
  readonly values: Float64Array;
  readonly gradients: Float64Array;
}

/**
 * Quadrature points of several items (cells, or sides of cells) in one region. It hands itself to `visit` whenever it
 * is full, and is then reused.
 */
export class Batch implements CellPoints {
  readonly mesh: Mesh;
  readonly bends?: Bends;
  count = 0;
  items = 0;
  region = 0;
  /** Item i has the points from `starts[i]` up to `starts[i + 1]`. */
  readonly starts = new Int32Array(BATCH_SIZE + 1);
  /** The number that each item was added under: in a sweep, its cell or facet. */
  readonly ids = new Int32Array(BATCH_SIZE);
  readonly cells = new Int32Array(BATCH_SIZE);
  /** They include the item's measure. */
  readonly weights = new Float64Array(BATCH_SIZE);
  readonly position = pointArrays(3);
  /** On sides: the unit normal out of the cell, by axis. */
  readonly normal = pointArrays(3);
  readonly barycentric: Float64Array;
  readonly barycentricGradients: Float64Array;

  private readonly corners = new Float64Array(12);
  private readonly tangents = new Float64Array(12);
  private readonly slopes = new Float64Array(12);
  private readonly bases = new Map<Space, BasisValues & { fresh: boolean }>();

  constructor(
    private readonly support: Support,
    private readonly visit: (batch: Batch) => void,
  ) {
    const { mesh, bends } = support;
    this.mesh = mesh;
    this.bends = bends;
    this.barycentric = new Float64Array(BATCH_SIZE * (mesh.dimension + 1));
    this.barycentricGradients = new Float64Array(this.barycentric.length * mesh.spaceDimension);
  }

  /** Adds an item: the points of `rule` in a cell. With `side`, they lie on that side and integrate over it. */
  add(id: number, cell: number, rule: Rule, side = -1): void {
    const { mesh } = this;
    if (this.count + rule.weights.length > BATCH_SIZE || mesh.regions[cell] !== this.region) this.flush();
    this.region = mesh.regions[cell];
    const bends = this.bends?.curved[cell] ? this.bends : undefined;
    if (mesh.spaceDimension === 2 && !bends && side < 0) this.placeInTriangle(cell, rule);
    else this.place(cell, rule, side, bends);
    this.ids[this.items++] = id;
    this.starts[this.items] = this.count += rule.weights.length;
  }

  /** Visits what has been added, and empties the batch. */
  flush(): void {
    if (this.items === 0) return;
    this.support.measure?.weigh(this.count, this.position, this.weights);
    this.visit(this);
    this.count = this.items = 0;
    for (const basis of this.bases.values()) basis.fresh = false;
  }

  /** The basis of a space on this mesh, at these points. */
  basisOf(space: Space): BasisValues {
    let basis = this.bases.get(space);
    if (!basis) {
      const values = new Float64Array(BATCH_SIZE * space.nodesPerCell);
      basis = { values, gradients: new Float64Array(values.length * this.mesh.spaceDimension), fresh: false };
      this.bases.set(space, basis);
    }
    if (!basis.fresh) space.basis.evaluate(this, basis.values, basis.gradients);
    basis.fresh = true;
    return basis;
  }

  /** The smallest height of the cell at a point. */
  heightAt(p: number): number {
    const { dimension, spaceDimension: axes } = this.mesh;
    let steepest = 0;
    for (let k = 0, at = p * (dimension + 1) * axes; k <= dimension; k++) {
      let squared = 0;
      for (let axis = 0; axis < axes; axis++) squared += this.barycentricGradients[at++] ** 2;
      steepest = Math.max(steepest, squared);
    }
    return 1 / Math.sqrt(steepest);
  }

  private place(cell: number, { points, weights }: Rule, side: number, bends?: Bends): void {
    const { mesh, corners, slopes, barycentric, barycentricGradients: gradients } = this;
    const { cells, coordinates, spaceDimension: axes } = mesh;
    const width = mesh.dimension + 1;
    const block = width * axes;
    for (let k = 0; k < width; k++) {
      const from = cells[cell * width + k] * axes;
      for (let axis = 0; axis < axes; axis++) corners[k * axes + axis] = coordinates[from + axis];
    }
    let measure = barycentricGradients(mesh, corners, slopes);
    const xs = this.position[0];
    const ys = this.position[1];
    const zs = this.position[2];
    for (let q = 0, p = this.count; q < weights.length; q++, p++) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let k = 0; k < width; k++) {
        const share = points[q * width + k];
        barycentric[p * width + k] = share;
        x += share * corners[k * axes];
        y += share * corners[k * axes + 1];
        if (axes === 3) z += share * corners[k * axes + 2];
      }
      xs[p] = x;
      ys[p] = y;
      zs[p] = z;
      if (bends) measure = this.bend(bends, cell, p);
      for (let i = 0; i < block; i++) gradients[p * block + i] = slopes[i];
      this.cells[p] = cell;
      this.weights[p] = weights[q] * measure;
      if (side >= 0) this.restrictToSide(side, p);
    }
  }

  /** `place` for a straight triangle in the plane, where its short loops would take most of the time. */
  private placeInTriangle(cell: number, { points, weights }: Rule): void {
    const { mesh, corners, slopes, barycentric, barycentricGradients: gradients } = this;
    const { cells, coordinates } = mesh;
    const ax = (corners[0] = coordinates[2 * cells[3 * cell]]);
    const ay = (corners[1] = coordinates[2 * cells[3 * cell] + 1]);
    const bx = (corners[2] = coordinates[2 * cells[3 * cell + 1]]);
    const by = (corners[3] = coordinates[2 * cells[3 * cell + 1] + 1]);
    const cx = (corners[4] = coordinates[2 * cells[3 * cell + 2]]);
    const cy = (corners[5] = coordinates[2 * cells[3 * cell + 2] + 1]);
    const measure = barycentricGradients(mesh, corners, slopes);
    const xs = this.position[0];
    const ys = this.position[1];
    for (let q = 0, p = this.count; q < weights.length; q++, p++) {
      const a = (barycentric[3 * p] = points[3 * q]);
      const b = (barycentric[3 * p + 1] = points[3 * q + 1]);
      const c = (barycentric[3 * p + 2] = points[3 * q + 2]);
      xs[p] = a * ax + b * bx + c * cx;
      ys[p] = a * ay + b * by + c * cy;
      gradients[6 * p] = slopes[0];
      gradients[6 * p + 1] = slopes[1];
      gradients[6 * p + 2] = slopes[2];
      gradients[6 * p + 3] = slopes[3];
      gradients[6 * p + 4] = slopes[4];
      gradients[6 * p + 5] = slopes[5];
      this.cells[p] = cell;
      this.weights[p] = weights[q] * measure;
    }
  }

  /** Moves a point to its place in a curved cell, and returns the measure of the simplex that is tangent there. */
  private bend({ offsets, cellEdges }: Bends, cell: number, p: number): number {
    const { mesh, tangents, barycentric } = this;
    const { dimension, spaceDimension: axes } = mesh;
    const ends = EDGE_ENDS[dimension];
    tangents.set(this.corners);
    for (let e = 0; e < ends.length; e += 2) {
      const edge = cellEdges[(cell * ends.length + e) / 2];
      const first = barycentric[p * (dimension + 1) + ends[e]];
      const second = barycentric[p * (dimension + 1) + ends[e + 1]];
      for (let axis = 0; axis < axes; axis++) {
        const offset = 4 * offsets[edge * axes + axis];
        this.position[axis][p] += first * second * offset;
        tangents[ends[e] * axes + axis] += second * offset;
        tangents[ends[e + 1] * axes + axis] += first * offset;
      }
    }
    return barycentricGradients(mesh, tangents, this.slopes);
  }

  /** |side| = dimension·|cell|·|∇λ|, where λ vanishes on the side. */
  private restrictToSide(side: number, p: number): void {
    const { dimension, spaceDimension: axes } = this.mesh;
    let squared = 0;
    for (let axis = 0; axis < axes; axis++) squared += this.slopes[side * axes + axis] ** 2;
    const slope = Math.sqrt(squared);
    for (let axis = 0; axis < axes; axis++) this.normal[axis][p] = -this.slopes[side * axes + axis] / slope;
    this.weights[p] *= dimension * slope;
  }
}
