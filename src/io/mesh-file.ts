import type { Indices } from '../numerics/arrays.js';
import { invalidInput } from '../numerics/failure.js';
import type { Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { edgesOf } from '../numerics/mesh/topology.js';

/** How a mesh's vertices and cells are numbered in its file, for values that are stored in another file. */
export interface FileNumbering {
  readonly vertexCount: number;
  readonly cellCount: number;
  /** For each vertex, its place in the file, from 0; absent if it is the same. */
  readonly vertices?: Indices;
  /** For each cell, the place in the file of the cell that it is, or is a half of; absent if it is the same. */
  readonly cells?: Indices;
}

/** A valid mesh and the fields that came with it. */
export interface MeshFile {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  /** What was mended, changed or left out. */
  readonly notes: readonly string[];
  readonly numbering: FileNumbering;
}

/** What a file is written from. */
export interface MeshContent {
  readonly mesh: Mesh;
  readonly fields?: readonly Field[];
}

/** Refuses fields that do not fit the mesh. */
export function checkFields({ mesh, fields = [] }: MeshContent): void {
  for (const { name, degree, components, values } of fields) {
    const places = degree === 0 ? mesh.cellCount : mesh.vertexCount + (degree === 2 ? edgesOf(mesh).count : 0);
    if (!Number.isInteger(components) || components < 1 || values.length !== places * components)
      throw invalidInput(
        `the field "${name}" has ${values.length} values, but this mesh needs ${places} × ${components}`,
      );
  }
}

export interface Written {
  readonly bytes: Uint8Array;
  /** What the format cannot hold. */
  readonly notes: readonly string[];
}

export interface ReadOptions {
  /** The file's name, for messages. */
  readonly name?: string;
}
