import { extensionOf } from '../io/file-names.js';
import { writeAtomically } from '../node/files.js';
import { Failure, invalidInput, unwrap } from '../numerics/failure.js';
import type { PictureOptions } from '../view/picture/options.js';
import { toPng } from '../view/picture/png.js';
import { toSvg } from '../view/picture/svg.js';
import { say } from './messages.js';
import { checkPaths, meshInputs } from './paths.js';
import { loadViewable, type ViewableFlags } from './viewable.js';

interface PictureFlags extends PictureOptions, ViewableFlags {
  readonly output: string;
  readonly flip?: boolean;
  readonly wholeCells?: boolean;
}

export async function pictureCommand(path: string, flags: PictureFlags): Promise<void> {
  const { output, fields, metric, flip, wholeCells, cut, ...options } = flags;
  const extension = extensionOf(output);
  if (extension !== 'png' && extension !== 'svg') throw invalidInput('end the name in .png or .svg', { file: output });
  if ((flip ?? wholeCells) && !cut) throw invalidInput('--flip and --whole-cells go with --cut');
  const inputs = [...meshInputs(path), ...[fields, metric].map((own) => ({ path: own, role: 'an input' }))];
  checkPaths(inputs, [{ path: output, role: 'the picture' }]);
  const content = await loadViewable(path, { fields, metric });
  const look = { ...options, cut: cut && { ...cut, flip, wholeCells } };
  let picture: Uint8Array | string;
  try {
    picture = extension === 'png' ? unwrap(toPng(content, look)) : unwrap(toSvg(content, look));
  } catch (error) {
    if (!(error instanceof Failure) || error.place.key === undefined) throw error;
    throw new Failure(error.kind, error.reason, { key: `--${error.place.key}` });
  }
  await writeAtomically(output, picture);
  say(`wrote ${output}`);
}
