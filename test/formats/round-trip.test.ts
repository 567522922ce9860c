import { XMLParser } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import {
  createMesh,
  labelMeasures,
  readFields,
  regionMeasures,
  unwrap,
  writeFields,
  writeMesh,
  writeSeries,
} from 'rxfem';
import { FORMATS, openShell, read, sampled, textOf, twoRegions } from './samples.js';

const MESHES = { plane: twoRegions([0.7, 1 / 3]), solid: twoRegions([1, 2, 3]), surface: openShell() };
const rowsOf = (table, width, tags) =>
  [...tags].map((tag, i) => `${table.slice(i * width, (i + 1) * width)}:${tag}`).sort();
const again = (format, content) => read(unwrap(writeMesh(format, content)).bytes);

describe.each(Object.entries(MESHES))('a %s mesh', (kind, mesh) => {
  it.each(FORMATS.filter((format) => format !== 'su2' && (format !== 'freefem' || kind !== 'surface')))(
    'survives %s',
    (format) => {
      const { mesh: back, notes } = again(format, { mesh });
      expect(notes).toEqual([]);
      expect(back.coordinates).toEqual(mesh.coordinates);
      for (const [table, width, tags] of [
        ['cells', mesh.dimension + 1, 'regions'],
        ['facets', mesh.dimension, 'labels'],
      ])
        expect(rowsOf(back[table], width, back[tags])).toEqual(rowsOf(mesh[table], width, mesh[tags]));
      if (/gmsh|vtu/.test(format))
        expect([back.labelNames, back.regionNames]).toEqual([mesh.labelNames, mesh.regionNames]);
      else if (kind !== 'surface')
        expect(unwrap(writeMesh(format, { mesh })).notes.join()).toMatch(/3 = steel.*1 = left/);
    },
  );

  it.each(FORMATS.filter((format) => /gmsh|vtu/.test(format)))('keeps its fields in %s', (format) => {
    const tensor = mesh.spaceDimension === 2 ? 3 : 6;
    for (const degree of [0, 1, 2]) {
      const fieldsOn = (target) =>
        [1, mesh.spaceDimension, tensor].map((width) => sampled(target, degree, width, `u ${width}`));
      const back = again(format, { mesh, fields: fieldsOn(mesh) });
      expect(back.fields).toEqual(fieldsOn(back.mesh));
    }
  });

  it.each([false, true])('keeps its fields in a Medit solution (binary: %s)', (binary) => {
    const fields = [
      sampled(mesh, 1, 1, 'field1'),
      sampled(mesh, 1, 3, 'field2'),
      sampled(mesh, 0, mesh.spaceDimension, 'field3'),
    ];
    const { bytes, notes } = unwrap(writeFields({ mesh, fields }, { binary }));
    expect([notes, unwrap(readFields(bytes, { mesh }))]).toEqual([[], { fields, notes: [] }]);
  });

  it.each(['medit', 'medit-binary'])('keeps corners, ridges and required entities in %s', (format) => {
    const [a, b, c] = mesh.cells;
    const marked = unwrap(
      createMesh({
        ...mesh,
        corners: [b],
        ...(kind !== 'plane' && { ridges: [a, c], ridgeLabels: [kind === 'solid' ? 9 : 0] }),
        required: { vertices: [c], edges: [a, c], triangles: [a, b, c] },
      }),
    ).mesh;
    const marks = ({ corners, ridges, ridgeLabels, required }) =>
      [corners, ridges, ridgeLabels, ...Object.values(required)].map((table) => table.toSorted());
    expect(marks(again(format, { mesh: marked }).mesh)).toEqual(marks(marked));
    expect(unwrap(writeMesh('vtu', { mesh: marked })).notes.join()).toMatch(/corners.*required entities/);
  });
});

it.each(['plane', 'solid'])('keeps the markers of a %s mesh in SU2, and says that regions are lost', (kind) => {
  const mesh = MESHES[kind];
  const { bytes, notes } = unwrap(writeMesh('su2', { mesh }));
  const back = read(bytes).mesh;
  expect(back.labelNames).toEqual(mesh.labelNames);
  expect([...labelMeasures(back)]).toEqual([...labelMeasures(mesh)].slice(1));
  expect(notes.join()).toMatch(/does not keep: regions/);
});

describe('STL', () => {
  it('keeps regions as solids, and joins their corners', () => {
    const { mesh } = again('stl', { mesh: MESHES.surface });
    expect(mesh.vertexCount).toBe(8);
    expect(Object.fromEntries(regionMeasures(mesh))).toEqual({ 2: 6, 3: 3, 4: 3, 5: 2, 6: 2 });
  });

  it('holds the closed boundary of tetrahedra, even behind a header that says "solid"', () => {
    const { bytes, notes } = unwrap(writeMesh('stl-binary', { mesh: MESHES.solid }));
    bytes.set(new TextEncoder().encode('solid '));
    const { mesh } = read(bytes);
    expect([regionMeasures(mesh).get(1), mesh.facets.length, mesh.vertexCount]).toEqual([22, 0, 26]);
    expect(notes[0]).toMatch(/only the boundary/);
  });
});

describe('names stay text', () => {
  const name = "\"/><b a='&amp;'>\n$EndPhysicalNames % é";
  const mesh = { ...MESHES.plane, labelNames: { 1: name } };

  it('in VTU and in a series', () => {
    const back = again('vtu', { mesh, fields: [sampled(mesh, 1, 1, name), sampled(mesh, 0, 1, 'region')] });
    expect([back.mesh.labelNames[1], ...back.fields.map((field) => field.name)]).toEqual([name, name, 'region (2)']);
    const series = new XMLParser({ ignoreAttributes: false, htmlEntities: true }).parse(
      textOf(writeSeries(['a.vtu', name])),
    );
    expect(series.VTKFile.Collection.DataSet.map((step) => step['@_file'])).toEqual(['a.vtu', name]);
  });

  it.each(['gmsh', 'su2'])('in %s, with a note on the change', (format) => {
    const { bytes, notes } = unwrap(writeMesh(format, { mesh }));
    expect(read(bytes).mesh.labelNames[1]).toMatch(/EndPhysicalNames.*é/);
    expect(notes.join()).toMatch(/EndPhysicalNames/);
  });
});

it('pads plane vectors to three components for ParaView', () => {
  const { bytes } = unwrap(writeMesh('vtu', { mesh: MESHES.plane, fields: [sampled(MESHES.plane, 1, 2)] }));
  expect(textOf(bytes)).toContain('Name="u" NumberOfComponents="3"');
});

it('refuses a field of another mesh, and a format that cannot hold the mesh', () => {
  expect(() => again('vtu', { mesh: MESHES.plane, fields: [sampled(MESHES.solid, 1)] })).toThrow(/27 values.*needs 9/);
  expect(() => again('su2', { mesh: MESHES.surface })).toThrow(/no surfaces/);
  expect(() => again('obj', { mesh: MESHES.surface })).toThrow(/formats are gmsh/);
});
