import { grown } from '../../arrays.js';
import { cellEnergy } from './energy.js';
import { NONE, STRIDE, type Recorder, type Triangulation } from './triangulation.js';

/** A saved cell: its first half-edge, then 4 origins, 3 twins and 3 marks. */
const CELL = 11;
/** A saved vertex: its number, its hint and its point. */
const VERTEX = 2 + STRIDE;

/** Records a run of changes, so that they can be kept if they lower the energy and taken back if not. */
export class Trial implements Recorder {
  private cells = new Int32Array(64 * CELL);
  private cellsEnd = 0;
  private vertices = new Float64Array(64 * VERTEX);
  private verticesEnd = 0;
  private energyBefore = 0;
  private vertexEnd = 0;
  private edgeEnd = 0;
  private cellCount = 0;
  private freeCell = NONE;
  private changes = 0;

  constructor(private readonly mesh: Triangulation) {}

  begin(): void {
    const { mesh } = this;
    this.cellsEnd = this.verticesEnd = this.energyBefore = 0;
    ({ vertexEnd: this.vertexEnd, edgeEnd: this.edgeEnd, cellCount: this.cellCount, freeCell: this.freeCell } = mesh);
    this.changes = mesh.changes;
    mesh.recorder = this;
  }

  saveCell(edge: number): void {
    const first = edge & ~3;
    for (let at = 0; at < this.cellsEnd; at += CELL) if (this.cells[at] === first) return;
    if (this.cellsEnd === this.cells.length) this.cells = grown(this.cells, new Int32Array(2 * this.cellsEnd));
    const { cells, cellsEnd: at } = this;
    const { origins, twins, marks } = this.mesh;
    cells[at] = first;
    cells[at + 4] = origins[first + 3];
    for (let k = 0; k < 3; k++) {
      cells[at + 1 + k] = origins[first + k];
      cells[at + 5 + k] = twins[first + k];
      cells[at + 8 + k] = marks[first + k];
    }
    this.cellsEnd += CELL;
    this.energyBefore += this.energyOf(first);
  }

  saveVertex(vertex: number): void {
    const { mesh } = this;
    for (let i = mesh.gather(vertex) - 1; i >= 0; i--) this.saveCell(mesh.fan[i]);
    if (this.verticesEnd === this.vertices.length)
      this.vertices = grown(this.vertices, new Float64Array(2 * this.verticesEnd));
    const { vertices, verticesEnd: at } = this;
    vertices[at] = vertex;
    vertices[at + 1] = mesh.hints[vertex];
    for (let k = 0; k < STRIDE; k++) vertices[at + 2 + k] = mesh.points[STRIDE * vertex + k];
    this.verticesEnd += VERTEX;
  }

  /** How far the changes so far have lowered the energy. */
  gain(): number {
    let gain = this.energyBefore;
    for (let at = 0; at < this.cellsEnd; at += CELL) gain -= this.energyOf(this.cells[at]);
    return gain;
  }

  keep(): void {
    this.mesh.recorder = undefined;
  }

  undo(): void {
    const { mesh, cells, vertices } = this;
    mesh.recorder = undefined;
    for (let at = this.verticesEnd - VERTEX; at >= 0; at -= VERTEX) {
      mesh.hints[vertices[at]] = vertices[at + 1];
      for (let k = 0; k < STRIDE; k++) mesh.points[STRIDE * vertices[at] + k] = vertices[at + 2 + k];
    }
    // Latest first: a cell saved late may point at a neighbor's new side, which that neighbor's record then corrects.
    for (let at = this.cellsEnd - CELL; at >= 0; at -= CELL) {
      const first = cells[at];
      for (let k = 0; k < 4; k++) mesh.origins[first + k] = cells[at + 1 + k];
      if (cells[at + 1] === NONE) mesh.twins[first] = cells[at + 5];
      else for (let k = 0; k < 3; k++) mesh.setEdge(first + k, cells[at + 1 + k], cells[at + 5 + k], cells[at + 8 + k]);
    }
    ({ vertexEnd: mesh.vertexEnd, edgeEnd: mesh.edgeEnd, cellCount: mesh.cellCount, freeCell: mesh.freeCell } = this);
    mesh.changes = this.changes;
  }

  private energyOf(first: number): number {
    const { points, origins } = this.mesh;
    return origins[first] === NONE ? 0 : cellEnergy(points, origins[first], origins[first + 1], origins[first + 2]);
  }
}
