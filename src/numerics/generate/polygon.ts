import { attempt, unwrap, within, type Result } from '../failure.js';
import { define } from '../formula/define.js';
import { strokesOf } from '../geometry/outline-of-shapes.js';
import type { Outline } from '../geometry/outline.js';
import type { Position } from '../geometry/shape.js';
import { weld } from '../geometry/weld.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Tag } from '../mesh/tags.js';
import { generate } from './generate.js';
import type { GenerateOptions } from './options.js';

export interface PolygonOptions extends GenerateOptions {
  /** A name or a tag for each side, the first from the first point to the second. Default 1, 2, … */
  readonly labels?: readonly Tag[];
}

function polygonOutline(points: readonly Position[], options: PolygonOptions): Outline {
  const definitions = within({ key: 'define' }, () => define(options.define ?? {}));
  const sides = strokesOf({ shape: { polygon: points, label: options.labels }, key: '', zones: [0] }, definitions);
  const numbered = sides.map((side, i) => ({ ...side, label: side.label ?? i + 1 }));
  return { ...weld(numbered, []), zones: [{ name: 'polygon', region: 1 }], regionNames: {} };
}

/** A mesh of a polygon whose points are given in either direction. Its sides stay exactly straight. */
export const polygon = (points: readonly Position[], options: PolygonOptions = {}): Result<Mesh> =>
  attempt(() => unwrap(generate(polygonOutline(points, options), options)));
