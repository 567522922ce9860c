import { basename, join, parse } from 'node:path';
import { either as E } from 'fp-ts';
import { of, tap } from 'rxjs';
import { airfoilMesh } from '../io/case/domains/generated.js';
import type { CaseFiles, NotedMesh } from '../io/case/model.js';
import { detectFormat } from '../io/detect.js';
import { skinRows } from '../io/skin.js';
import { makeFolder } from '../node/files.js';
import { attempt } from '../numerics/failure.js';
import { isNacaName } from '../numerics/geometry/naca.js';
import { checkFlowOptions } from '../numerics/problems/potential-flow.js';
import type { FlowSolution } from '../numerics/problems/potential-flow/solution.js';
import { snapshot, type Assessed } from '../operators/snapshot.js';
import { polar } from '../streams/airfoil.js';
import { conclude, follow } from './follow.js';
import { trackedFilesIn } from './paths.js';
import { checkResults, writeResults } from './results.js';

interface AirfoilFlags {
  readonly mach: number;
  readonly alpha: readonly number[];
  readonly vertices?: number;
  readonly error?: number;
  readonly out?: string;
  readonly json?: boolean;
}

type Row = Readonly<Record<string, number>>;

/** The mesh around a NACA section or a table, or the one in a mesh file. */
async function firstMesh(name: string, files: CaseFiles): Promise<NotedMesh> {
  const bytes = isNacaName(name) ? undefined : await files.bytes(name);
  const isMesh = bytes !== undefined && E.isRight(attempt(() => detectFormat(bytes, name)));
  return isMesh ? files.mesh(name) : airfoilMesh(name, files, {});
}

const COLUMNS = { alpha: 2, lift: 5, liftError: 5, pressureLift: 5, drag: 5, moment: 5, maxMach: 4, vertices: 0 };

function tableOf(rows: readonly Row[]): string {
  const cells = rows.map((row) => Object.entries(COLUMNS).map(([name, digits]) => row[name].toFixed(digits)));
  return [Object.keys(COLUMNS), ...cells].map((line) => `${line.map((cell) => cell.padStart(13)).join('')}\n`).join('');
}

export async function airfoilCommand(name: string, flags: AirfoilFlags): Promise<void> {
  const { mach, alpha: alphas, vertices, error, json, out = join('results', parse(name).name) } = flags;
  checkFlowOptions({ mach });
  const files = trackedFilesIn('.');
  const { mesh, notes } = await firstMesh(name, files);
  checkResults(out, files.inputs, alphas.length > 1 ? ['polar.csv', 'polar-skin.csv'] : []);
  await makeFolder(out);
  const points: Row[] = [];
  const skins: ReturnType<typeof skinRows> = [];
  const collect = ({ status, solution, mesh }: Assessed<FlowSolution>): void => {
    if (status !== 'converged') return;
    const { alpha, ...outputs } = solution.outputs;
    points.push({ alpha, ...outputs, vertices: mesh.vertexCount });
    for (const row of skinRows(solution)) skins.push({ alpha, ...row });
  };
  const outcome = await follow(
    (observed) =>
      of({ ...snapshot(mesh), notes }).pipe(polar({ mach, alphas, vertices, error, ...observed }), tap(collect)),
    { json, out },
  );
  const angles = alphas.length > 1 ? `${alphas[0]}° to ${alphas.at(-1)}` : alphas[0];
  const tables = alphas.length > 1 && points.length > 0 ? { 'polar.csv': points, 'polar-skin.csv': skins } : undefined;
  await writeResults(out, outcome, { title: `${basename(name)} at Mach ${mach}, α = ${angles}°` }, { tables });
  if (!json && points.length > 0) process.stdout.write(tableOf(points));
  conclude(outcome);
}
