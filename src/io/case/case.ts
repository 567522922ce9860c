import { either as E } from 'fp-ts';
import { catchError, defer, of, throwError, type Observable } from 'rxjs';
import { Failure, invalidInput, within, type Result } from '../../numerics/failure.js';
import { define } from '../../numerics/formula/define.js';
import type { Mesh } from '../../numerics/mesh/mesh.js';
import { snapshot, type Assessed, type Snapshot } from '../../operators/snapshot.js';
import { inProcessExecutor } from '../in-process.js';
import { decodeText } from '../text.js';
import { decode } from './decode.js';
import { entriesOf, parseData, placed, type DataDocument } from './document.js';
import { fingerprintOf, watched } from './fingerprint.js';
import { adaptation, caseFormat } from './format.js';
import type { CaseFiles, Model, RunOptions } from './model.js';

/** A case file, checked and with its first mesh made. */
export interface Case {
  readonly title?: string;
  /** Its text, unless it was given as data. */
  readonly source?: string;
  readonly mesh: Mesh;
  /** The case's loop; each subscription runs it anew. */
  run(options?: CaseRunOptions): Observable<Assessed>;
  /** Text that is the same for the same case with the same files, for checkpoints. */
  fingerprint(): Promise<string>;
  /** How many parts its method can run at once on an executor; 0 if it uses none. */
  readonly parts: number;
}

export interface CaseRunOptions extends RunOptions {
  /** A snapshot that `onIterationStart` saw in an earlier run of this case. Default: the first mesh. */
  readonly from?: Snapshot;
}

export interface OpenCaseOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** Default: a case that names a file is refused. */
  readonly files?: CaseFiles;
}

const noFile = (path: string): Promise<never> =>
  Promise.reject(invalidInput(`cannot read "${path}": no files are at hand`));

/** What the parts need of a case. They report no true errors, which can cost as much as a solve. */
function sectionsOf(data: unknown): object {
  const { problem, adapt, define } = entriesOf(data);
  const { exact, ...equation } = entriesOf(problem);
  return { problem: equation, adapt, define };
}

/** Opens a case from the bytes or text of a YAML or JSON file, or from the data that such a file holds. */
export async function openCase(
  source: Uint8Array | string | object,
  { name, files = { bytes: noFile, mesh: noFile } }: OpenCaseOptions = {},
): Promise<Result<Case>> {
  let document: DataDocument | undefined;
  let sections: string[] = [];
  try {
    const text = source instanceof Uint8Array ? decodeText(source) : source;
    if (typeof text === 'string') document = parseData(text);
    const data = document ? document.data : source;
    const { title, domain, problem, adapt, solver, define: defined = {} } = decode(caseFormat, data);
    within({ key: 'define' }, () => define(defined));
    sections = ['domain'];
    const paths = new Set<string>();
    const { mesh, notes } = await domain({ files: watched(files, paths), define: defined });
    const method = adapt ?? decode(adaptation, { iterations: 0 });
    const modelWith = (chosen = solver): Model => problem({ define: defined, solver: chosen });
    const context = { solver, modelWith, sections: sectionsOf(data), executor: inProcessExecutor() };
    const run = ({ from = { ...snapshot(mesh), notes }, ...options }: CaseRunOptions = {}): Observable<Assessed> =>
      defer(() =>
        of(from).pipe(
          method({ ...context, ...options, executor: options.executor ?? context.executor, model: modelWith() }),
        ),
      ).pipe(catchError((error) => throwError(() => placed(error, ['problem', 'adapt'], document, name))));
    const fingerprint = (): Promise<string> => fingerprintOf(entriesOf(data), files, paths);
    return E.right({
      title,
      source: typeof text === 'string' ? text : undefined,
      mesh,
      run,
      fingerprint,
      parts: method.parts ?? 0,
    });
  } catch (error) {
    const failure = placed(error, sections, document, name);
    if (failure instanceof Failure) return E.left(failure);
    throw error;
  }
}
