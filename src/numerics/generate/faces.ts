import { invalidInput } from '../failure.js';
import type { Outline } from '../geometry/outline.js';
import { describePoint } from '../geometry/point.js';
import { leftOf } from '../geometry/segments.js';
import { triangleOf } from '../mesh/half-edges.js';
import { FRAME, NONE, type Triangulation } from './triangulation.js';

/** A connected part of the plane that no piece of the outline crosses. */
export interface Face {
  /** Absent outside the domain. */
  readonly region?: number;
  readonly size: number;
  readonly maxArea?: number;
  readonly area: number;
}

interface Flooded {
  /** The zones whose pieces enclose it. */
  readonly zones: readonly number[];
  readonly area: number;
}

/** Numbers the faces in `mesh.faces`, from the outside inwards. */
function flood(mesh: Triangulation, zonesOfWall: (wall: number) => readonly number[]): Flooded[] {
  const { points, origins, twins, walls, faces } = mesh;
  faces.fill(NONE);
  const flooded: Flooded[] = [];
  const doors: { start: number; from: readonly number[]; crossed: readonly number[] }[] = [
    { start: triangleOf(mesh.leaving[0]), from: [], crossed: [] },
  ];
  for (const { start, from, crossed } of doors) {
    if (faces[start] >= 0) continue;
    const zones = [...from, ...crossed].filter((zone) => from.includes(zone) !== crossed.includes(zone));
    const members = [start];
    let area = 0;
    faces[start] = flooded.length;
    for (const triangle of members) {
      const apex = 2 * origins[3 * triangle + 2];
      area += leftOf(points, origins[3 * triangle], origins[3 * triangle + 1], points[apex], points[apex + 1]) / 2;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const beyond = triangleOf(twins[edge]);
        if (twins[edge] < 0 || faces[beyond] >= 0) continue;
        if (walls[edge] >= 0) doors.push({ start: beyond, from: zones, crossed: zonesOfWall(walls[edge]) });
        else {
          faces[beyond] = flooded.length;
          members.push(beyond);
        }
      }
    }
    flooded.push({ zones, area });
  }
  return flooded;
}

/** The faces of a triangulated outline. Each belongs to the zone of its seed, or else the smallest zone around it. */
export function facesOf(mesh: Triangulation, outline: Outline, pieceOfWall: ArrayLike<number>): Face[] {
  const flooded = flood(mesh, (wall) => outline.pieces[pieceOfWall[wall]].zones);
  const zoneAreas = new Float64Array(outline.zones.length);
  for (const { zones, area } of flooded) for (const zone of zones) zoneAreas[zone] += area;
  const owners = flooded.map(({ zones }) => zones.toSorted((a, b) => zoneAreas[a] - zoneAreas[b] || b - a).at(0));
  const isHole = (zone?: number): boolean => zone !== undefined && outline.zones[zone].region === undefined;
  const isWithin = (zone: number, other: number): boolean => !isHole(other) && zoneAreas[zone] <= zoneAreas[other];
  const isAround = new Set(
    flooded.flatMap(({ zones }) => zones.filter((zone) => zones.some((other) => isWithin(zone, other)))),
  );
  outline.zones.forEach(({ seed, name }, zone) => {
    if (!seed && isHole(zone) && !isAround.has(zone))
      throw invalidInput('this hole is outside the domain, or around it', { key: name });
  });
  outline.zones.forEach(({ seed, region, name, key }, zone) => {
    if (!seed) return;
    const triangle = mesh.locate(triangleOf(mesh.leaving[FRAME]), seed[0], seed[1], false);
    const face = triangle < 0 ? 0 : mesh.faces[triangle];
    if (face === 0 && region !== undefined)
      throw invalidInput(`the point ${describePoint(seed[0], seed[1])} of ${name} is outside the outline`, { key });
    if (!isHole(zone) && isHole(owners[face]) && outline.fill === undefined)
      throw invalidInput(`the point ${describePoint(seed[0], seed[1])} of ${name} is in a hole`, { key });
    if (face > 0 && !isHole(owners[face])) owners[face] = zone;
  });
  const faces = flooded.map(({ area }, face): Face => {
    const owner = owners[face];
    if (owner === undefined) return { area, size: Infinity, region: face > 0 ? outline.fill : undefined };
    const { region, size = Infinity, maxArea } = outline.zones[owner];
    return { area, size, region, maxArea };
  });
  if (faces.every(({ region }) => region === undefined))
    throw invalidInput('the outline encloses nothing: its boundary is not closed, or its holes take all of it');
  return faces;
}
