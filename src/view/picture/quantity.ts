import { cachedBy, type Reals } from '../../numerics/arrays.js';
import type { Field } from '../../numerics/mesh/field.js';
import { cellMeasures } from '../../numerics/mesh/measure.js';
import type { Mesh, TagNames } from '../../numerics/mesh/mesh.js';
import { cellQualities } from '../../numerics/mesh/quality.js';
import { isPotentialFlow, type Frame } from '../frame.js';

/** A number at each place of a mesh, by which it can be colored. */
export interface Quantity {
  readonly name: string;
  readonly degree: Field['degree'];
  values(): Reals;
  /** Present where the numbers are tags, not amounts. */
  readonly tagNames?: TagNames;
  /** Whether there is a value for each facet, in place of each cell. */
  readonly onFacets?: boolean;
  /** Whether it usually spans decades. */
  readonly logarithmic?: boolean;
}

function once(compute: () => Reals): () => Reals {
  let known: Reals | undefined;
  return () => (known ??= compute());
}

export function componentOf({ values, components }: Field, k: number): Reals {
  const picked = new Float64Array(values.length / components);
  for (let i = 0; i < picked.length; i++) picked[i] = values[i * components + k];
  return picked;
}

function magnitudeOf({ values, components }: Field): Reals {
  const squares = new Float64Array(values.length / components);
  for (let i = 0; i < values.length; i++) squares[(i / components) | 0] += values[i] ** 2;
  return squares.map(Math.sqrt);
}

/** Whether it tells each cell's part in a parallel run. */
export const isParts = ({ name, degree, components }: Field): boolean =>
  name === 'part' && degree === 0 && components === 1;

function quantitiesOfField(field: Field): Quantity[] {
  const { name, degree, components } = field;
  if (components === 1) {
    const tagNames = isParts(field) ? {} : undefined;
    return [{ name, degree, values: () => field.values, tagNames, logarithmic: name === 'indicator' }];
  }
  return [
    { name, degree, values: once(() => magnitudeOf(field)) },
    ...Array.from({ length: components }, (_, k) => ({
      name: `${name}.${components <= 3 ? 'xyz'[k] : k + 1}`,
      degree,
      values: once(() => componentOf(field, k)),
    })),
  ];
}

/** The edge of an equilateral cell with the same measure. */
function cellSizes(mesh: Mesh): Reals {
  const unit = mesh.dimension === 2 ? Math.sqrt(3) / 4 : Math.SQRT2 / 12;
  return cellMeasures(mesh).map((measure) => (Math.abs(measure) / unit) ** (1 / mesh.dimension));
}

const cache = new WeakMap<Frame, readonly Quantity[]>();

/** A frame's fields, where a vector gives its length and its components, and then what every mesh has. */
export function quantitiesOf(frame: Frame): readonly Quantity[] {
  return cachedBy(cache, frame, () => {
    const { mesh, fields } = frame;
    const all: Quantity[] = [
      ...fields.flatMap(quantitiesOfField),
      { name: 'region', degree: 0, values: once(() => Float64Array.from(mesh.regions)), tagNames: mesh.regionNames },
      {
        name: 'label',
        degree: 0,
        values: once(() => Float64Array.from(mesh.labels)),
        tagNames: { 0: '0 (none)', ...mesh.labelNames },
        onFacets: true,
      },
      { name: 'quality', degree: 0, values: once(() => cellQualities(mesh)) },
      { name: 'size', degree: 0, values: once(() => cellSizes(mesh)), logarithmic: true },
    ];
    const counts = new Map([[NO_QUANTITY, 1]]);
    return all
      .filter(({ onFacets }) => !onFacets || mesh.labels.length > 0)
      .map((quantity) => {
        const count = (counts.get(quantity.name) ?? 0) + 1;
        counts.set(quantity.name, count);
        return count === 1 ? quantity : { ...quantity, name: `${quantity.name} (${count})` };
      });
  });
}

/** The name that asks for the bare mesh. */
export const NO_QUANTITY = 'none';

export const namesOf = (frame: Frame): string[] => [...quantitiesOf(frame).map(({ name }) => name), NO_QUANTITY];

/** What a user wants to see first. A flow's potential says little, and jumps behind the trailing edge. */
export function firstQuantityName(frame: Frame): string {
  const { mesh, fields } = frame;
  if (isPotentialFlow(frame))
    return fields.some(({ name, values }) => name === 'mach' && values.some((mach) => mach > 0))
      ? 'mach'
      : 'pressureCoefficient';
  if (fields.length > 0) return quantitiesOf(frame)[0].name;
  return mesh.regions.some((tag) => tag !== mesh.regions[0]) ? 'region' : NO_QUANTITY;
}

/** The vector field that streamlines follow: the one shown, or else the first. */
export function flowFieldOf({ mesh, fields }: Frame, shown = ''): Field | undefined {
  const vectors = fields.filter(({ components }) => components === mesh.spaceDimension);
  return vectors.find(({ name }) => shown === name || shown.startsWith(`${name}.`)) ?? vectors.at(0);
}
