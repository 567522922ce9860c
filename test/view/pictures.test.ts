import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { box, unwrap, writeMesh } from 'rxfem';
import { toPng, toSvg } from 'rxfem/view';
import { edgesOf } from '../../src/numerics/mesh/topology.js';
import { RAMP, UNKNOWN } from '../../src/view/picture/colors.js';
import { rxfem, scratchFolder } from '../support/commands.js';
import { decodePng, NASTY } from './support.js';

const square = unwrap(box([0, 0], [1, 1], { cells: 4 }));
const cube = unwrap(box([0, 0, 0], [1, 1, 1], { cells: 3 }));
const pointOf = ({ coordinates, spaceDimension: d }, vertex) => [...coordinates.subarray(d * vertex, d * vertex + d)];
const sampled = (mesh, f, name = 'u') => {
  const values = Array.from({ length: mesh.vertexCount }, (_, vertex) => f(...pointOf(mesh, vertex)));
  return {
    mesh,
    fields: [{ name, degree: 1, components: values[0].length ?? 1, values: Float64Array.from(values.flat()) }],
  };
};
const exactly = { window: [0, 0, 1, 1], width: 100, height: 100, edges: false, legend: false };
const png = (content, options) => decodePng(unwrap(toPng(content, { ...exactly, ...options })));
const ramp = (share) => RAMP[Math.floor(256 * share)];

/** The points of the SVG's lines of one width, in units of the unit square. */
const linePoints = (content, options, width) =>
  [
    ...unwrap(toSvg(content, { ...exactly, width: 400, height: 400, ...options })).matchAll(
      /stroke-width="([\d.]+)" opacity="[\d.]+" d="(.*?)"/g,
    ),
  ]
    .filter((match) => Number(match[1]) === width)
    .flatMap((match) => match[2].split('M').slice(1))
    .map((line) =>
      line
        .match(/\S+ \S+/g)
        .map((pair) => pair.split(' ').map((pixels, axis) => (axis ? 1 - pixels / 400 : pixels / 400))),
    );

describe('toPng', () => {
  it('colors each pixel by the value at its center, with y upwards', () => {
    const picture = png(sampled(square, (x, y) => x + 3 * y));
    for (const [column, row] of [
      [10, 20],
      [80, 33],
      [47, 90],
    ])
      expect(picture.at(column, row)).toEqual(ramp(((column + 0.5) / 100 + 3 * (1 - (row + 0.5) / 100)) / 4));
  });

  it('follows a quadratic field inside the cells', () => {
    const mesh = unwrap(box([0, 0], [1, 1], { cells: 1 }));
    const { count, vertices } = edgesOf(mesh);
    const x = (vertex) => mesh.coordinates[2 * vertex];
    const nodes = [
      ...[0, 1, 2, 3].map(x),
      ...Array.from({ length: count }, (_, e) => (x(vertices[2 * e]) + x(vertices[2 * e + 1])) / 2),
    ];
    const fields = [{ name: 'u', degree: 2, components: 1, values: Float64Array.from(nodes, (at) => at * at) }];
    const found = png({ mesh, fields }).at(25, 40);
    expect(RAMP.findIndex((color) => `${color}` === `${found}`) / 256).toBeCloseTo(0.255 ** 2, 2);
  });

  it.each([1e-9, 1e9])('draws the same at the scale %d', (scale) => {
    const content = sampled(square, (x, y) => x * y);
    const scaled = { ...content, mesh: { ...square, coordinates: square.coordinates.map((x) => x * scale) } };
    expect(png(scaled, { window: [0, 0, scale, scale] }).at(31, 57)).toEqual(png(content).at(31, 57));
  });

  it('shows values that are not numbers in gray', () => {
    const picture = png(sampled(square, (x) => (x === 1 ? NaN : x)));
    expect([picture.at(90, 50), picture.at(30, 50)]).toEqual([UNKNOWN, ramp(0.305 / 0.75)]);
  });

  it('shows the values on a cutting plane, and hides what is behind', () => {
    const content = sampled(cube, (_x, _y, z) => z);
    const front = { window: [0, 0, 0, 1, 1, 1], azimuth: 0, elevation: 0 };
    const hue = ([red, green, blue]) => [red / blue, green / blue].map((ratio) => expect.closeTo(ratio, 1));
    const [red, green, blue] = png(content, { ...front, cut: { axis: 'z', at: 0.4 } }).at(80, 20);
    expect([red / blue, green / blue]).toEqual(hue(ramp(0.4)));
    const face = png(content, front).at(80, 20);
    expect([face[0] / face[2], face[1] / face[2]]).toEqual(hue(RAMP[255]));
  });

  it('leaves no gap between cells', () => {
    const fine = unwrap(box([0, 0], [1, 1], { cells: 37 }));
    expect(png(sampled(fine, (x) => x)).share((color) => color.every((channel) => channel === 255))).toBe(0);
  });

  it.each([
    [{ field: 'v' }, /field: there is no field "v"; choose from u, region, label/],
    [{ width: 1e5 }, /width: the limit is 8192/],
    [{ window: [0, 0, 0, 1] }, /window: give 4 numbers/],
    [{ cut: { axis: 'z', at: 0 } }, /cut: a plane mesh cannot be cut/],
    [{ range: [-1, 1], log: true }, /range: a logarithmic scale/],
  ])('refuses %j', (options, message) => {
    expect(() =>
      png(
        sampled(square, (x) => x),
        options,
      ),
    ).toThrow(message);
  });
});

describe('toSvg', () => {
  it('draws contours at round values', () => {
    const levels = linePoints(
      sampled(square, (x, y) => x + y),
      { contours: 4 },
      1,
    )
      .flat()
      .map(([x, y]) => Math.round(1000 * (x + y)));
    expect(new Set(levels)).toEqual(new Set([500, 1000, 1500]));
  });

  it('draws the streamlines of a rotation as circles', () => {
    const lines = linePoints(
      sampled(square, (x, y) => [0.5 - y, x - 0.5]),
      { streamlines: true },
      1.3,
    ).filter((line) => line.length > 10);
    expect(lines.length).toBeGreaterThan(5);
    for (const line of lines) {
      const radii = line.map(([x, y]) => Math.hypot(x - 0.5, y - 0.5));
      expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(0.004);
    }
  });

  it('draws ellipses whose diameters are 1 in the metric', () => {
    const tensors = new Float64Array(3 * square.vertexCount).map((_, i) => [60, 20, 150][i % 3]);
    const points = linePoints({ mesh: square, metric: { dimension: 2, tensors } }, { ellipses: true }, 1.3).flat();
    expect(points.length).toBeGreaterThan(100);
    for (const point of points) {
      const [x, y] = point.map((at) => at - Math.round(4 * at) / 4);
      expect(Math.sqrt(60 * x * x + 40 * x * y + 150 * y * y)).toBeCloseTo(0.5, 2);
    }
  });

  it('keeps names as text', () => {
    const content = { ...sampled(square, (x) => x, NASTY), mesh: { ...square, regionNames: { 1: '<b>&\0' } } };
    const texts = (field) => {
      const text = unwrap(toSvg(content, { field, width: 2000 }));
      expect(XMLValidator.validate(text)).toBe(true);
      return new XMLParser({ htmlEntities: true }).parse(text).svg.g.text;
    };
    expect(texts(NASTY)).toContain(NASTY);
    expect(texts('region')).toContain('<b>&');
  });
});

it('rxfem picture writes either format, and names a wrong flag', () => {
  const folder = scratchFolder({
    'a.vtu': unwrap(
      writeMesh(
        'vtu',
        sampled(cube, (x) => x),
      ),
    ).bytes,
  });
  expect(rxfem(folder, 'picture', 'a.vtu', '-o', 'a.png', '--width', '200', '--cut', 'y=0.5').status).toBe(0);
  expect(decodePng(readFileSync(join(folder, 'a.png'))).width).toBe(200);
  expect(rxfem(folder, 'picture', 'a.vtu', '-o', 'a.svg', '--field', 'label').status).toBe(0);
  expect(readFileSync(join(folder, 'a.svg'), 'utf8')).toContain('>front</text>');
  expect(rxfem(folder, 'picture', 'a.vtu', '-o', 'b.png', '--cut', 'y=-1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--cut: nothing is left'),
  });
});
