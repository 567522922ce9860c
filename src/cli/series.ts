import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { either as E } from 'fp-ts';
import { writeSeries } from '../io/vtk/write-series.js';
import { writeMesh } from '../io/write-mesh.js';
import { replaceNow, writeAtomically } from '../node/files.js';
import { attempt, unwrap, type Failure } from '../numerics/failure.js';
import type { Assessed } from '../operators/snapshot.js';
import { frameOf } from '../view/frame.js';

export const LIST = 'series.pvd';
const fileOf = (iteration: number): string => `series/iteration-${String(iteration).padStart(4, '0')}.vtu`;

/** Writes each iteration as it comes, and at the end the list of them that ParaView opens. */
export class Series {
  private readonly files: string[];
  /** The first failure to write. It waits for the end, so that it costs neither the run nor its results. */
  failure?: Failure;

  /** A resumed run lists the files that its `earlier` iterations left. */
  constructor(
    private readonly folder: string,
    earlier: readonly { readonly iteration: number }[] = [],
  ) {
    this.files = earlier.map(({ iteration }) => fileOf(iteration)).filter((file) => existsSync(join(folder, file)));
  }

  /** The file is whole before the next checkpoint, so a kill leaves no gap that a resumed run would skip. */
  readonly add = (snapshot: Assessed): void => {
    const file = fileOf(snapshot.iteration);
    const written = attempt(() =>
      replaceNow(join(this.folder, file), unwrap(writeMesh('vtu', frameOf(snapshot))).bytes),
    );
    if (E.isLeft(written)) this.failure ??= written.left;
    else this.files.push(file);
  };

  /** Writes the list, and gives the names of all its files. */
  async finish(): Promise<string[]> {
    if (this.files.length === 0) return [];
    await writeAtomically(join(this.folder, LIST), writeSeries(this.files));
    return [LIST, ...this.files];
  }
}
