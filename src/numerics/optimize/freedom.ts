import type { Reals } from '../arrays.js';
import type { BoundCondition } from '../fem/boundary.js';
import { evaluatorOf, type CurveEvaluator } from '../geometry/curve.js';
import type { ShapedMesh } from '../geometry/fit.js';
import { STRAIGHT } from '../geometry/geometry.js';

export const FREE = 0;
export const SLIDING = 1;
export const FIXED = 2;

/** A vertex that slides on a curve. `ends` are the two places in `facets` that hold it. */
interface Rider {
  readonly vertex: number;
  readonly ends: readonly number[];
  readonly curve: CurveEvaluator;
  /** The change of the parameter for a unit of length. */
  readonly pace: number;
}

/** How the vertices of a plane mesh may move: freely, along their line or curve, or not at all. */
export class Freedom {
  readonly kinds: Uint8Array;
  /** A unit vector for each sliding vertex. */
  readonly tangents: Float64Array;
  readonly riders: Rider[] = [];
  readonly curves: readonly CurveEvaluator[];
  private readonly point = new Float64Array(4);

  constructor(
    readonly mesh: ShapedMesh,
    conditions: readonly BoundCondition[],
    slideOnCurves: boolean,
  ) {
    const { vertexCount, facets, labels, corners, required, coordinates, geometry } = mesh;
    const kinds = (this.kinds = new Uint8Array(vertexCount));
    const tangents = (this.tangents = new Float64Array(2 * vertexCount));
    this.curves = geometry.curves.map(evaluatorOf);
    for (const held of [corners, required.vertices, required.edges, required.triangles])
      for (const vertex of held) kinds[vertex] = FIXED;
    for (const { kind, facets: prescribed } of conditions)
      if (kind === 'value')
        for (const facet of prescribed) kinds[facets[2 * facet]] = kinds[facets[2 * facet + 1]] = FIXED;

    const endsAt = new Map<number, number[]>();
    facets.forEach((vertex, end) => endsAt.set(vertex, [...(endsAt.get(vertex) ?? []), end]));
    for (const [vertex, ends] of endsAt) {
      const curve = geometry.facetCurves[ends[0] >> 1];
      const isJunction = ends.length !== 2 || labels[ends[0] >> 1] !== labels[ends[1] >> 1];
      if (isJunction || (curve !== STRAIGHT && !slideOnCurves)) kinds[vertex] = FIXED;
      if (kinds[vertex] === FIXED) continue;
      const { point } = this;
      if (curve === STRAIGHT)
        for (const axis of [0, 1])
          point[2 + axis] = coordinates[2 * facets[ends[1] ^ 1] + axis] - coordinates[2 * facets[ends[0] ^ 1] + axis];
      else this.curves[curve](geometry.facetParameters[ends[0]], point);
      const speed = Math.hypot(point[2], point[3]);
      kinds[vertex] = speed > 0 && speed < Infinity ? SLIDING : FIXED;
      if (kinds[vertex] === FIXED) continue;
      tangents.set([point[2] / speed, point[3] / speed], 2 * vertex);
      if (curve !== STRAIGHT) this.riders.push({ vertex, ends, curve: this.curves[curve], pace: 1 / speed });
    }
  }

  /** Removes from a vector at each vertex what the vertex cannot follow, in place. */
  project(vector: Float64Array): Float64Array {
    const { kinds, tangents } = this;
    for (let vertex = 0, at = 0; vertex < kinds.length; vertex++, at += 2) {
      if (kinds[vertex] === FREE) continue;
      const along = kinds[vertex] === FIXED ? 0 : vector[at] * tangents[at] + vector[at + 1] * tangents[at + 1];
      vector[at] = along * tangents[at];
      vector[at + 1] = along * tangents[at + 1];
    }
    return vector;
  }

  /** The mesh after projected shifts. Vertices on curves go as far, along the curve. */
  moved(shifts: Reals): ShapedMesh {
    const { mesh, tangents, point } = this;
    const coordinates = new Float64Array(shifts.length);
    for (let at = 0; at < shifts.length; at++) coordinates[at] = mesh.coordinates[at] + shifts[at];
    if (this.riders.length === 0) return { ...mesh, coordinates };
    const facetParameters = mesh.geometry.facetParameters.slice();
    for (const { vertex, ends, curve, pace } of this.riders) {
      const along = shifts[2 * vertex] * tangents[2 * vertex] + shifts[2 * vertex + 1] * tangents[2 * vertex + 1];
      if (along === 0) continue;
      for (const end of ends) facetParameters[end] += along * pace;
      curve(facetParameters[ends[0]], point);
      coordinates[2 * vertex] = point[0];
      coordinates[2 * vertex + 1] = point[1];
    }
    return { ...mesh, coordinates, geometry: { ...mesh.geometry, facetParameters } };
  }
}
