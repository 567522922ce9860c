import type { Indices } from '../numerics/arrays.js';
import { checkFieldSize, type Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';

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
  for (const field of fields) checkFieldSize(mesh, field);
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
