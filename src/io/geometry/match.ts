import Flatbush from 'flatbush';
import type { Indices, Reals } from '../../numerics/arrays.js';
import { invalidInput, type Failure } from '../../numerics/failure.js';
import { boundsOf } from '../../numerics/mesh/measure.js';
import type { Mesh } from '../../numerics/mesh/mesh.js';

/** Other programs write coordinates with seven digits or more. */
const DIGITS = 1e-6;

export const anotherMesh = (difference: string): Failure =>
  invalidInput(`this geometry was saved with another mesh: ${difference}. Use the file that was saved with this one`);

/** Recognizes saved entities in a mesh by their places, since a file format may have renumbered them. */
export class Matcher {
  /** For each vertex, and for each saved point: the first of the saved points at its place, or -1. */
  private readonly vertexPlaces: Int32Array;
  private readonly pointPlaces: Int32Array;
  private readonly vertexAt = new Map<number, number>();

  constructor(mesh: Mesh, points: Reals) {
    const { coordinates, spaceDimension: d } = mesh;
    const count = Math.floor(points.length / d);
    if (count === 0) throw anotherMesh('it has no points');
    const tree = new Flatbush(count);
    for (let i = 0; i < count; i++) tree.add(points[d * i], points[d * i + 1], points[d * i], points[d * i + 1]);
    tree.finish();
    const nearest = (p: Reals, at: number, reach: number): number => {
      let [best, least] = [-1, reach];
      for (const i of tree.search(p[at] - reach, p[at + 1] - reach, p[at] + reach, p[at + 1] + reach)) {
        const rise = d === 3 ? points[3 * i + 2] - p[at + 2] : 0;
        const gap = Math.hypot(points[d * i] - p[at], points[d * i + 1] - p[at + 1], rise);
        if (gap < least || (gap === least && (best < 0 || i < best))) [best, least] = [i, gap];
      }
      return best;
    };
    const { min, max } = boundsOf(mesh);
    const reach = DIGITS * Math.max(...max, ...min.map((low) => -low));
    this.pointPlaces = new Int32Array(count).map((_, i) => nearest(points, d * i, 0));
    this.vertexPlaces = new Int32Array(mesh.vertexCount).fill(-1);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) this.place(vertex, nearest(coordinates, d * vertex, 0));
    if (this.vertexAt.size === new Set(this.pointPlaces).size) return;
    // Digits were lost. An inner vertex may be within reach of a saved point too, so only listed ones are placed.
    for (const listed of [mesh.facets, mesh.ridges, mesh.corners, mesh.dimension < d ? mesh.cells : []])
      for (const vertex of listed)
        if (this.vertexPlaces[vertex] < 0) this.place(vertex, nearest(coordinates, d * vertex, reach));
  }

  private place(vertex: number, place: number): void {
    this.vertexPlaces[vertex] = place;
    if (place >= 0) this.vertexAt.set(place, vertex);
  }

  /** For each row of the mesh's `table`, the saved row at its place, and whether that runs the other way. */
  rows(noun: string, table: Indices, saved: Indices, width: number): { row: number; isReversed: boolean }[] {
    if (table.length !== saved.length)
      throw anotherMesh(`it has ${saved.length / width} ${noun}s, not ${table.length / width}`);
    // The two lips of a slit differ only in direction.
    const keyOf = (places: number[]): string => {
      const first = width === 2 ? 0 : places.indexOf(Math.min(...places));
      return [...places.slice(first), ...places.slice(0, first)].join();
    };
    const placesOf = (rows: Indices, row: number, places: Int32Array): number[] =>
      Array.from(rows.subarray(row * width, (row + 1) * width), (vertex) => places[vertex]);
    const known = new Map<string, number>();
    for (let row = 0; row * width < saved.length; row++) known.set(keyOf(placesOf(saved, row, this.pointPlaces)), row);
    return Array.from({ length: table.length / width }, (_, own) => {
      const places = placesOf(table, own, this.vertexPlaces);
      const forwards = known.get(keyOf(places));
      const row = forwards ?? known.get(keyOf(places.reverse()));
      if (row === undefined) throw anotherMesh(`it lacks ${noun} ${own + 1}`);
      return { row, isReversed: forwards === undefined };
    });
  }

  /** A vertex at each of the saved points, or -1. */
  vertices(saved: Indices): Int32Array {
    return new Int32Array(saved).map((point) => this.vertexAt.get(this.pointPlaces[point]) ?? -1);
  }

  /** All vertices at any of the saved points. */
  allVertices(saved: Indices): number[] {
    const places = new Set(Array.from(saved, (point) => this.pointPlaces[point]));
    return [...this.vertexPlaces.keys()].filter((vertex) => places.has(this.vertexPlaces[vertex]));
  }
}
