import fc from 'fast-check';
import { vertexField, type Field } from '../src/numerics/mesh/field.js';
import { meshOf, type Mesh } from '../src/numerics/mesh/mesh.js';
import { tensorWidth } from '../src/numerics/metric/metric.js';
import { powerTensor, squaredLength } from '../src/numerics/metric/tensor.js';
import { axisLists } from '../src/numerics/recovery/forms.js';
import { listOf, meshes, uniform, type MeshOptions } from './arbitraries.js';
import { demand } from './check.js';

const numbers = (length: number): fc.Arbitrary<number[]> => listOf(uniform(-1, 1), length);

/** The law that a recovery gives a quadratic's Hessian at every vertex, on meshes stretched by up to 1,000. */
export function recoveryIsExactForQuadratics(
  recover: (mesh: Mesh, field: Field) => Field,
  options: MeshOptions = {},
): fc.IProperty<[Mesh, number[], number[], number]> {
  return fc.property(meshes(options), numbers(6), numbers(4), uniform(0, 3), (round, entries, linear, decades) => {
    const d = round.spaceDimension;
    const squeeze = (axis: number): number => (axis === 1 ? 10 ** -decades : 1);
    const coordinates = round.coordinates.map((x, i) => x * squeeze(i % d));
    // In one region: a region one cell thick does not determine a quadratic.
    const mesh = meshOf({ ...round, coordinates, regions: undefined });
    const hessian = Float64Array.from(entries);
    const values = Float64Array.from({ length: mesh.vertexCount }, (_, vertex) => {
      const [x, y, z = 0] = round.coordinates.subarray(vertex * d, (vertex + 1) * d);
      return linear[0] + linear[1] * x + linear[2] * y + linear[3] * z + squaredLength(d, hessian, 0, x, y, z) / 2;
    });
    const found = recover(mesh, vertexField('u', values)).values;
    demand(found.length === mesh.vertexCount * tensorWidth(d), `there are ${found.length} entries`);
    const scales = axisLists(d, 2).map(([i, j]) => squeeze(i) * squeeze(j));
    found.forEach((value, at) => {
      const entry = at % scales.length;
      const error = Math.abs(value * scales[entry] - hessian[entry]);
      demand(error < 1e-7, `entry ${entry} is off by ${error} at vertex ${Math.floor(at / scales.length)}`);
    });
  });
}

/** The law that a plane cubic, given as xxx xxy xyy yyy, is at most 1 on its ellipse and reaches 1 there. */
export function ellipseTouchesCubic(ellipseOf: (cubic: number[]) => ArrayLike<number>): fc.IProperty<[number[]]> {
  const special = fc.constantFrom<number[]>([1, 0, 0, 0], [0, 1, 0, 0], [1, 0, 0, 1], [1, 0, -1, 0], [1, 1, 1, 1]);
  return fc.property(fc.oneof({ weight: 5, arbitrary: numbers(4) }, special), (cubic) => {
    const root = Float64Array.from(ellipseOf(cubic));
    powerTensor(2, root, 0, -0.5, root, 0);
    let peak = 0;
    for (let angle = 0; angle < Math.PI; angle += 1e-3) {
      const x = root[0] * Math.cos(angle) + root[1] * Math.sin(angle);
      const y = root[1] * Math.cos(angle) + root[2] * Math.sin(angle);
      const value = cubic[0] * x ** 3 + 3 * cubic[1] * x * x * y + 3 * cubic[2] * x * y * y + cubic[3] * y ** 3;
      peak = Math.max(peak, Math.abs(value));
    }
    demand(Math.abs(peak - 1) < 1e-3, `the cubic's largest value on the ellipse is ${peak}`);
  });
}

type Bounds = (length: number, largest: number) => Readonly<Record<'L1' | 'L2' | 'Linf', number>>;

/** The law that bounds from a segment's length and its largest |u″| hold for the error of P1 interpolation. */
export function segmentBoundsHold(bounds: Bounds): fc.IProperty<[number[], number]> {
  return fc.property(numbers(4), uniform(0.01, 3), ([bend, height, frequency, phase], length) => {
    const wave = (x: number): number => height * Math.sin(5 * frequency * x + 3 * phase);
    const u = (x: number): number => bend * x * x + wave(x);
    const samples = Array.from({ length: 1000 }, (_, i) => ((i + 0.5) * length) / 1000);
    const largest = Math.max(...samples.map((x) => Math.abs(2 * bend - 25 * frequency ** 2 * wave(x))));
    const errors = samples.map((x) => Math.abs(u(x) - u(0) - ((u(length) - u(0)) * x) / length));
    const integral = (power: number): number => errors.reduce((sum, e) => sum + (e ** power * length) / 1000, 0);
    const found = { Linf: Math.max(...errors), L1: integral(1), L2: Math.sqrt(integral(2)) };
    const allowed = bounds(length, largest);
    for (const norm of ['Linf', 'L1', 'L2'] as const)
      demand(
        found[norm] <= 1.0001 * allowed[norm] + 1e-14,
        `the ${norm} error ${found[norm]} is above ${allowed[norm]}`,
      );
  });
}
