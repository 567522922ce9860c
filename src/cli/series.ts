import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeSeries } from '../io/vtk/write-series.js';
import { writeAtomically } from '../node/files.js';
import { saveMesh } from '../node/mesh-files.js';
import type { Assessed } from '../operators/snapshot.js';
import { frameOf } from '../view/frame.js';

const fileOf = (iteration: number): string => `series/iteration-${String(iteration).padStart(4, '0')}.vtu`;

/** Writes each iteration as it comes, and at the end the list of them that ParaView opens. */
export class Series {
  private readonly files: string[];
  private readonly writes: Promise<unknown>[] = [];

  /** A resumed run lists the files that its `earlier` iterations left. */
  constructor(
    private readonly folder: string,
    earlier: readonly { readonly iteration: number }[] = [],
  ) {
    this.files = earlier.map(({ iteration }) => fileOf(iteration)).filter((file) => existsSync(join(folder, file)));
  }

  readonly add = (snapshot: Assessed): void => {
    const file = fileOf(snapshot.iteration);
    const write = saveMesh(join(this.folder, file), frameOf(snapshot));
    // A failure waits for `finish`, so that it costs neither the run nor its results.
    write.catch(() => undefined);
    this.files.push(file);
    this.writes.push(write);
  };

  async finish(): Promise<void> {
    await Promise.all(this.writes);
    if (this.files.length > 0) await writeAtomically(join(this.folder, 'series.pvd'), writeSeries(this.files));
  }
}
