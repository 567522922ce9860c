import { describe, expect, it } from 'vitest';
import {
  airfoil,
  box,
  createMesh,
  readGeometry,
  readMesh,
  remeshToMetric,
  unwrap,
  writeGeometry,
  writeMesh,
} from 'rxfem';
import { isotropicMetric } from '../../src/numerics/metric/algebra.js';
import { adapted, bare, bareLoops, evenAngles, largest, meshed, nacaHalf, pointsOn, refusal } from './support.js';

const encoded = (text) => new TextEncoder().encode(text);
const saved = (mesh) => unwrap(writeGeometry(mesh));
const savedText = (mesh) => new TextDecoder().decode(saved(mesh));
const through = (format, mesh) => unwrap(readMesh(unwrap(writeMesh(format, { mesh })).bytes)).mesh;

describe('a saved geometry', () => {
  const ellipse = adapted(bareLoops(evenAngles(24).map((a) => [1.5 * Math.cos(a), Math.sin(a)])), 0.5);

  it.each(['medit', 'gmsh', 'su2'])('comes back to a mesh that went through %s', (format) => {
    const restored = unwrap(readGeometry(saved(ellipse), through(format, ellipse)));
    expect(restored.geometry.curves).toEqual(ellipse.geometry.curves);
    expect(largest(pointsOn(adapted(restored, 0.1)).map(([x, y]) => Math.hypot(x / 1.5, y) - 1))).toBeLessThan(2e-4);
  });

  it('brings formulas and circles back to a mesh that was renumbered and rounded', () => {
    const { mesh } = unwrap(airfoil('naca0012', { farfield: 2 }));
    const last = mesh.vertexCount - 1;
    const other = bare({
      ...mesh,
      coordinates: mesh.coordinates.map((_, at) => Math.fround(mesh.coordinates[2 * (last - (at >> 1)) + (at & 1)])),
      cells: mesh.cells.map((vertex) => last - vertex),
      facets: mesh.facets.map((vertex) => last - vertex).reverse(),
      labels: mesh.labels.toReversed(),
    });
    const fine = adapted(unwrap(readGeometry(saved(mesh), other)), (x, y) => 0.02 + 0.3 * Math.abs(y));
    expect(largest(pointsOn(fine, 1).map(([x, y]) => (x > 0.01 ? Math.abs(y) - nacaHalf(x) : 0)))).toBeLessThan(1e-7);
  });

  it('comes back to a cylinder of tetrahedra, with its ridges', () => {
    const cube = unwrap(box([-1, -1, 0], [1, 1, 1], { cells: [4, 4, 1] }));
    const coordinates = cube.coordinates.map((value, at, all) => {
      const [x, y] = all.subarray(at - (at % 3));
      return at % 3 === 2 || value === 0 ? value : (value * Math.max(Math.abs(x), Math.abs(y))) / Math.hypot(x, y);
    });
    const resized = (mesh, size) =>
      unwrap(remeshToMetric(mesh, isotropicMetric(new Float64Array(mesh.vertexCount).fill(size), 3))).mesh;
    const first = resized(unwrap(createMesh({ dimension: 3, coordinates, cells: cube.cells })).mesh, 0.6);
    const restored = unwrap(readGeometry(saved(first), through('vtu', first)));
    expect(restored.geometry.patches).toEqual(first.geometry.patches);
    expect(restored.ridges).toEqual(first.ridges);
    const fine = resized(restored, 0.3);
    const radii = Array.from(fine.ridges, (v) => Math.hypot(fine.coordinates[3 * v], fine.coordinates[3 * v + 1]));
    expect(largest(radii.map((radius) => radius - 1))).toBeLessThan(2e-3);
  });

  it('is refused for another mesh, and when damaged', () => {
    const text = savedText(ellipse);
    const read = (changed, mesh = bare(ellipse)) => refusal(readGeometry(encoded(changed), mesh, { name: 'g.json' }));
    expect(read(text, unwrap(box([0, 0], [1, 1])))).toMatch(/g\.json: .*another mesh/);
    expect(read(text.slice(0, 200))).toMatch(/not valid JSON/);
    expect(read('{}')).toMatch(/not a geometry file/);
    expect(read(text.replace('"version":1', '"version":2'))).toMatch(/upgrade/);
    expect(read(text.replace('"degree":3', '"degree":2'))).toMatch(/curves\.0: .*knots/);
    expect(read(text.replace('"facetCurves":[0', '"facetCurves":[5'))).toMatch(/curve 5/);
    expect(refusal(writeGeometry(bare(ellipse)))).toMatch(/no geometry/);
  });

  it('gives a result or a refusal when any one value is replaced', () => {
    const boundary = [
      { parametric: { x: 'cos(t)', y: 'sin(t)', t: [0, 'pi'] } },
      {
        spline: [
          [-1, 0],
          [0, -1],
          [1, 0],
        ],
      },
    ];
    const mesh = meshed({ boundary, holes: [{ circle: { center: [0, 0], radius: 0.3 } }] }, { size: 1, maxTurn: 90 });
    const text = savedText(mesh);
    const values = ['0', '-1', '1e308', '2147483647', 'null', '"if"', '[]'];
    const results = [...text.matchAll(/-?[\d.e-]*\d|"\w+"/g)].map(({ 0: token, index }, i) =>
      readGeometry(encoded(text.slice(0, index) + values[i % values.length] + text.slice(index + token.length)), mesh),
    );
    expect(results.filter(refusal).length).toBeGreaterThan(results.length / 2);
    for (const { right } of results) if (right) adapted(right, 0.4);
  });
});
