import { either as E } from 'fp-ts';
import type { MeshFile } from '../io/mesh-file.js';
import { readBytes } from '../node/files.js';
import { formatToSave, loadFields, loadMesh } from '../node/mesh-files.js';
import type { Norm } from '../numerics/estimators/estimator.js';
import { Failure, invalidInput, unwrap, within } from '../numerics/failure.js';
import { chosenFields, type Field } from '../numerics/mesh/field.js';
import { boundsOf } from '../numerics/mesh/measure.js';
import { constrainedFamily } from '../numerics/metric/budget.js';
import { DEFAULT_GRADATION } from '../numerics/metric/gradation.js';
import { metricOfFields } from './metric-file.js';
import type { Remeshed } from '../numerics/remesh/options.js';
import { remeshToMetric } from '../numerics/remesh/remesh.js';
import { checkDelivery, deliver, fieldsInput, type DeliveryFlags } from './deliver.js';
import { sayNotes } from './messages.js';
import { tuneOptimizer } from './optimizer.js';
import { isSameFile, meshInputs, type Use } from './paths.js';

interface RemeshFlags extends DeliveryFlags {
  readonly metric?: string;
  readonly size?: string;
  readonly field?: string;
  readonly vertices?: number;
  readonly follow?: string;
  readonly norm?: Norm;
  readonly gradation?: number | 'off';
  readonly minSize?: number;
  readonly maxSize?: number;
  readonly maxStretch?: number;
  readonly cornerAngle?: number;
  readonly curveTolerance?: number;
  readonly edgesPerCircle?: number;
  readonly maxCells?: number;
  readonly geometry?: string;
  readonly conservative?: boolean;
  readonly keepRange?: boolean;
}

function checkFlags({
  metric,
  size,
  field,
  vertices,
  follow,
  norm,
  edgesPerCircle,
  curveTolerance,
}: RemeshFlags): void {
  const sources = [metric, size, field].filter((flag) => flag !== undefined).length;
  if (sources > 1 || (sources === 0 && (edgesPerCircle ?? curveTolerance) === undefined))
    throw invalidInput(
      'give exactly one of --metric M.sol, --size FORMULA, and --field U.sol with --vertices N; ' +
        'or --edges-per-circle N or --curve-tolerance D alone, for sizes from curvature',
    );
  if (field !== undefined && vertices === undefined)
    throw invalidInput('--field needs --vertices N, the size of the new mesh');
  if (field === undefined && vertices !== undefined)
    throw invalidInput('--vertices goes with --field; a metric or a size sets the count itself');
  if (field === undefined && (follow ?? norm) !== undefined) throw invalidInput('--follow and --norm go with --field');
}

const inputsOf = (path: string, { field, metric, geometry }: RemeshFlags): Use[] => [
  ...meshInputs(path),
  ...fieldsInput(field, path),
  { path: metric === undefined || isSameFile(metric, path) ? undefined : metric, role: 'the input of --metric' },
  { path: geometry, role: 'the input of --geometry', sort: 'geometry' },
];

async function fieldsIn(path: string, file: MeshFile): Promise<readonly Field[]> {
  const { fields, notes } = await loadFields(path, file);
  sayNotes(notes.map((note) => `${path}: ${note}`));
  return fields;
}

async function loadShaped(path: string, geometry?: string): Promise<MeshFile> {
  const file = await loadMesh(path);
  if (geometry === undefined) return file;
  const { readGeometry } = await import('../io/geometry-file.js');
  return { ...file, mesh: unwrap(readGeometry(await readBytes(geometry), file.mesh, { name: geometry })) };
}

async function remeshed(file: MeshFile, given: readonly Field[], flags: RemeshFlags): Promise<Remeshed> {
  const { mesh } = file;
  const { metric: metricPath, gradation = DEFAULT_GRADATION } = flags;
  const options = { ...flags, gradation: gradation === 'off' ? undefined : gradation };
  if (metricPath !== undefined) {
    const fields = await fieldsIn(metricPath, file);
    const metric = within({ file: metricPath }, () => metricOfFields(mesh, fields, '--field'));
    return unwrap(remeshToMetric(mesh, constrainedFamily(mesh, metric, options)(0), options));
  }
  if (flags.field === undefined) {
    const { size = boundsOf(mesh).diagonal } = flags;
    const { remeshToSize } = await import('../numerics/remesh/to-sizes.js');
    const made = remeshToSize(mesh, Number(size) > 0 ? Number(size) : size, options);
    if (E.isLeft(made) && made.left.place.key === 'size')
      throw new Failure(made.left.kind, made.left.reason, { key: '--size' });
    return unwrap(made);
  }
  const { remeshToFields } = await import('../numerics/remesh/to-fields.js');
  return within({ file: flags.field }, () =>
    unwrap(remeshToFields(mesh, chosenFields(given, flags.follow?.split(',')), options)),
  );
}

export async function remeshCommand(path: string, flags: RemeshFlags): Promise<void> {
  checkFlags(flags);
  const { output, field, conservative, keepRange } = flags;
  formatToSave(output, flags.format);
  const file = await loadShaped(path, flags.geometry);
  checkDelivery(inputsOf(path, flags), flags, field !== undefined || file.fields.length > 0);
  sayNotes(file.notes);
  if (file.mesh.spaceDimension === 3) tuneOptimizer('space');
  const separate = field !== undefined && !isSameFile(field, path) ? await fieldsIn(field, file) : undefined;
  const { mesh, notes } = await remeshed(file, separate ?? file.fields, flags);
  sayNotes(notes);

  let fields = [...(separate ?? []), ...file.fields];
  if (fields.length > 0) {
    const { transferFields } = await import('../numerics/transfer/transfer.js');
    fields = unwrap(
      transferFields(file.mesh, fields, mesh, { method: conservative ? 'conservative' : 'interpolation', keepRange }),
    );
  }
  await deliver({ mesh, fields }, flags);
}
