import { describe, expect, it } from 'vitest';
import { edgesOf, labelMeasures, readFields, readPoly, regionMeasures, unwrap, writeMesh } from 'rxfem';
import { bytesOf, fixture, fixtureNames, FORMATS, read, textOf, twoRegions } from './samples.js';
import { SQUARE_ELE, SQUARE_MESH, SQUARE_NODE, SQUARE_POLY, SQUARE_SOL } from './samples.js';

const rounded = (measures, names = {}) =>
  Object.fromEntries([...measures].map(([tag, measure]) => [names[tag] ?? tag, Number(measure.toFixed(9))]));

describe('files from other programs', () => {
  it.each(fixtureNames(/\.msh$/))('%s', (name) => {
    const { mesh, notes } = read(fixture(name));
    expect(rounded(regionMeasures(mesh), mesh.regionNames)).toEqual({ steel: 1, 'hard foam': 1 });
    expect(rounded(labelMeasures(mesh), mesh.labelNames)).toEqual({ 'rest-of-rim': 5, inlet: 1, seam: 1 });
    expect(notes.join()).toMatch(/split 4 quadrilaterals.*rim \(2\) = rest-of-rim \+ inlet/);
    expect(notes.join()).not.toMatch(/mended/);
  });

  it('plate.su2', () => {
    const { mesh, notes } = read(fixture('plate.su2'));
    expect(rounded(labelMeasures(mesh), mesh.labelNames)).toEqual({ 'rest-of-rim': 5, inlet: 1, seam: 1 });
    expect(notes.join()).toMatch(/labels overlap.*rim \(\d\) = /);
  });

  it.each(fixtureNames(/\.vt[uk]$/))('%s', (name) => {
    const { mesh, fields } = read(fixture(name));
    const atVertices = [0, 1, 2, 4];
    const { count, vertices } = edgesOf(mesh);
    const atEdges = Array.from(
      { length: count },
      (_, e) => (atVertices[vertices[2 * e]] + atVertices[vertices[2 * e + 1]]) / 2,
    );
    expect(regionMeasures(mesh).get(0)).toBe(1 / 6);
    expect(fields).toEqual([
      { name: 'u x', degree: 2, components: 1, values: Float64Array.of(...atVertices, ...atEdges) },
    ]);
  });
});

describe('text as people save it', () => {
  const utf16 = (text) => new Uint8Array(Buffer.from(text, 'utf16le'));
  const SAVED = {
    'with a byte-order mark': (text) => bytesOf(`\ufeff${text}`),
    'as UTF-16': (text) => utf16(`\ufeff${text}`),
    'as big-endian UTF-16 without a mark': (text) => new Uint8Array(Buffer.from(text, 'utf16le').swap16()),
    'with CRLF, tabs and blank lines': (text) => text.replaceAll(' ', '\t').replaceAll('\n', ' \r\n\r\n'),
    'with CR': (text) => text.replaceAll('\n', '\r'),
    'with D exponents': (text) => text.replaceAll('0.35', '3.5D-01'),
    'with decimal commas': (text) => text.replaceAll('0.35', '0,35'),
    'without a last line end': (text) => text.trimEnd(),
  };
  describe.each(['gmsh', 'gmsh2', 'medit', 'freefem', 'su2', 'stl'])('%s', (format) => {
    const text = textOf(unwrap(writeMesh(format, { mesh: twoRegions([0.7, 1]) })).bytes);
    it.each(Object.keys(SAVED))('%s', (way) => expect(read(SAVED[way](text))).toEqual(read(text)));
  });
});

describe('Medit', () => {
  it("takes comments, a quoted Identifier, version 0 and BAMG's sections", () => {
    const text = SQUARE_MESH.replace('Formatted 2', 'Formatted 0 # old')
      .replace('Vertices', 'Identifier\n"G=a#b; Vertices 3, Date: 1"\nGeometry "g.msh"\n# Edges follow\nVertices')
      .replace('End', 'SubDomainFromMesh\n1\n3 1 1 7\nVertexOnGeometricEdge\n1\n2 1 1e-1\nEnd');
    expect(read(text)).toEqual(read(SQUARE_MESH));
  });

  it('names the sections that it skips', () => {
    expect(read(SQUARE_MESH.replace('End', 'Normals\n1\n0 1\nEnd')).notes).toEqual(['skipped sections: Normals']);
  });

  it.each([1, 3, 4])('reads binary version %i in both byte orders', (version) => {
    for (const little of [true, false]) {
      const view = new DataView(new ArrayBuffer(300));
      let at = 0;
      const word = (value) => view.setInt32((at += 4) - 4, value, little);
      const long = (value) => view.setBigInt64((at += 8) - 8, BigInt(value), little);
      const real = (value) =>
        version === 1 ? view.setFloat32((at += 4) - 4, value, little) : view.setFloat64((at += 8) - 8, value, little);
      const [position, integer] = [version >= 3 ? long : word, version === 4 ? long : word];
      const put = (...calls) => calls.forEach(([write, ...values]) => values.forEach(write));
      put([word, 1, version, 3], [position, 0], [word, 2, 4], [position, 0], [integer, 3]);
      for (const point of [
        [0, 0],
        [2, 0],
        [0, 3],
      ])
        put([real, ...point], [integer, 0]);
      put([word, 6], [position, 0], [integer, 1, 1, 2, 3, 9], [word, 54]);
      expect([...regionMeasures(read(new Uint8Array(view.buffer, 0, at)).mesh)]).toEqual([[9, 3]]);
    }
  });

  it('makes a plane mesh of one stored with a constant z, and cuts its metric down to the plane', () => {
    const file = read('Dimension 3\nVertices 3\n0 0 5 0\n1 0 5 0\n0 1 5 0\nTriangles 1\n1 2 3 0\nEnd');
    expect([file.mesh.spaceDimension, file.notes[0]]).toEqual([2, expect.stringMatching(/z = 5/)]);
    const sol = bytesOf(`Dimension 3 SolAtVertices 3 1 3 ${'4 1 9 0 0 1 '.repeat(3)} End`);
    expect([...unwrap(readFields(sol, file)).fields[0].values]).toEqual([4, 1, 9, 4, 1, 9, 4, 1, 9]);
  });

  it('renumbers a separate solution as its mesh was mended and split', () => {
    const file = read('Dimension 2 Vertices 5 9 9 0 0 0 0 1 0 0 1 1 0 0 1 0 Quadrilaterals 1 5 4 3 2 0 End');
    const sol = bytesOf('Dimension 2 SolAtVertices 5 1 1 10 20 30 40 50 SolAtTriangles 1 1 1 7 End');
    expect(unwrap(readFields(sol, file)).fields.map(({ values }) => [...values])).toEqual([
      [20, 30, 40, 50],
      [7, 7],
    ]);
  });

  it.each([
    [SQUARE_SOL.replace('\n4\n', '\n3\n'), /m.sol, line 4: it has 3 rows, but the mesh has 4 vertices/],
    [SQUARE_SOL.replace('1 3\n', '1 1\n'), /line 7: expected a keyword/],
    [SQUARE_SOL.replace('4 0 4\n', '      \n'), /4 rows of values are declared, but there are only 3/],
    [SQUARE_SOL.replace('4 0 4\n', ''), /4 rows of values are declared, but/],
  ])('refuses a metric whose rows do not fit (%#)', (text, message) => {
    expect(() => unwrap(readFields(bytesOf(text), read(SQUARE_MESH), { name: 'm.sol' }))).toThrow(message);
  });
});

describe('Gmsh', () => {
  const SHUFFLED = `$MeshFormat\n4.1 0 8\n$EndMeshFormat
$Entities\n0 2 1 0\n1 0 0 0 0 0 0 1 2 0\n2 0 0 0 0 0 0 1 3 0\n1 0 0 0 0 0 0 0 0\n$EndEntities
$Nodes\n1 4 1 4\n2 1 0 4\n1\n2\n4\n3\n0 0 0\n2 0 0\n0 1 0\n2 1 0\n$EndNodes
$Elements\n3 3 1 3\n1 1 1 1\n1 1 2\n1 2 1 1\n2 2 3\n2 1 3 1\n3 1 2 3 4\n$EndElements
$NodeData\n1\n"u"\n0\n3\n0\n1\n4\n4 40\n3 30\n2 20\n1 10\n$EndNodeData\n`;

  it('maps nodes by their tags, and its labels survive in Medit', () => {
    const { mesh, fields } = read(SHUFFLED);
    expect([[...mesh.coordinates], [...fields[0].values]]).toEqual([
      [0, 0, 2, 0, 2, 1, 0, 1],
      [10, 20, 30, 40],
    ]);
    expect(rounded(labelMeasures(read(unwrap(writeMesh('medit', { mesh })).bytes).mesh))).toEqual({ 0: 3, 2: 2, 3: 1 });
  });

  it('says that it guesses the encoding of a name that is not UTF-8', () => {
    const { mesh, notes } = read(
      Buffer.from(`${SHUFFLED}$PhysicalNames\n1\n1 2 "Düse"\n$EndPhysicalNames\n`, 'latin1'),
    );
    expect([mesh.labelNames[2], notes[0]]).toEqual(['Düse', expect.stringMatching(/Windows-1252/)]);
  });

  it('takes elementary tags where there are no physical ones', () => {
    expect([...read(SHUFFLED.replace('2 1 3 1', '2 6 3 1')).mesh.regions]).toEqual([6, 6]);
  });

  it('says that periodicity is not kept, and that a partial field is left out', () => {
    const text = `${SHUFFLED.replace('4\n4 40\n', '3\n')}$Periodic\n1\n1 1 2\n0\n0\n$EndPeriodic\n`;
    expect(read(text).notes.join()).toMatch(/periodicity .* is not kept.*do not cover the whole mesh: u/);
  });

  it('refuses other cells and unknown nodes by name', () => {
    expect(() => read(SHUFFLED.replace('2 1 3 1', '3 1 5 1'))).toThrow(/line 28: it has hexahedra/);
    expect(() => read(SHUFFLED.replace('3 1 2 3 4', '3 1 2 3 8'))).toThrow(/line 29: element 3 has node 8/);
  });
});

it('splits a dart along the diagonal inside it', () => {
  const dart = (order) => read(`Dimension 2 Vertices 4 0 0 0 9 -1 0 8 0 0 9 1 0 Quadrilaterals 1 ${order} 0 End`).mesh;
  for (const order of ['1 2 3 4', '2 3 4 1']) expect(regionMeasures(dart(order)).get(0)).toBe(8);
});

it('joins the cells of a VTK file that gives each its own points', () => {
  const text =
    '# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 6 float\n0 0 0 1 0 0 1 1 0 0 0 0 1 1 0 0 1 0';
  const { mesh, fields } = read(
    `${text}\nPOLYGONS 2 8\n3 0 1 2\n3 3 4 5\nPOINT_DATA 6\nSCALARS u float\n1 2 3 1 3 4\n`,
  );
  expect([mesh.facets.length / 2, [...fields[0].values]]).toEqual([4, [1, 2, 3, 4]]);
});

describe("Triangle's files", () => {
  it('give regions, attributes and labels', () => {
    const companions = { node: bytesOf(SQUARE_NODE), edge: bytesOf('3 1\n0 0 1 2\n1 1 2 3\n2 0 2 0\n') };
    const { mesh, fields } = read(SQUARE_ELE, { companions });
    expect([[...mesh.regions], [...fields[0].values]]).toEqual([
      [4, 5],
      [5, 6, 7, 8],
    ]);
    expect(rounded(labelMeasures(mesh))).toMatchObject({ 2: 1, 3: 1 });
  });

  it('give an outline', () => {
    expect(unwrap(readPoly(bytesOf(SQUARE_POLY)))).toMatchObject({
      segments: Int32Array.of(0, 1, 1, 2, 2, 3, 3, 0),
      labels: Int32Array.of(5, 5, 6, 6),
      holes: [[0.5, 0.5]],
      regions: [{ seed: [0.1, 0.2], tag: 3, maxArea: 0.01 }],
    });
    expect(() => unwrap(readPoly(bytesOf(SQUARE_POLY.replace('3 3 4', '3 3 5'))))).toThrow(
      /line 9: edge 3 has vertex 5/,
    );
  });
});

describe('damaged files', () => {
  it.each([
    ['1 3 4 7', '1 3 5 7', /triangle 2 has vertex 5, but the vertices are 1 to 4/],
    ['1 3 4 7', '1 2 4 7', /cell 1 \(vertices 1, 2, 3;.* overlaps cell 2/],
    ['0 1 0\n', '3 2 0\n', /cell 2 \(vertices 1, 3, 4;.* has no area/],
    ['Vertices\n4', 'Vertices\n3', /line 8: expected a keyword, but found "0"; do the counts/],
    ['1.5 1', '1.5 I', /line 7: expected a number, but found "I"/],
  ])("name the cell or the line in the file's own numbers (%#)", (sound, damaged, message) => {
    expect(() => read(SQUARE_MESH.replace(sound, damaged))).toThrow(message);
  });

  it.each([
    ['MeshVersionFormatted 2\nDimension 2\nVertices\n2147483648\n0 0 0\n', 4],
    ['$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2147483648\n1 0 0 0\n', 5],
    ['$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 2147483648 1 2147483648\n2 1 0 4\n1\n', 5],
    ['2147483648 1 1\n0 0 0\n', 1],
    ['NDIME= 2\nNPOIN= 2147483648\n0 0 0\n', 2],
    ['# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 2147483648 float\n0 0 0\n', 5],
  ])('that claim 2³¹ vertices are refused at that line (%#)', (text, line) => {
    expect(() => read(text)).toThrow(new RegExp(`^line ${line}: \\d{10} \\w+ are declared, but the file ends`));
  });

  it.each([...FORMATS, 'stl', 'stl-binary'])('cut in the middle are refused (%s)', (format) => {
    const { bytes } = unwrap(writeMesh(format, { mesh: twoRegions([1, 1, 1]) }));
    const place = format.endsWith('binary') ? /^cut.stl: .*cut short/ : /^cut.stl, line \d+: /;
    for (const share of [0.3, 0.45, 0.8])
      expect(() => read(bytes.subarray(0, Math.floor(share * bytes.length)), { name: 'cut.stl' })).toThrow(place);
  });

  it('that nest or expand without end are refused', () => {
    const vtu = (body) => `<VTKFile type="UnstructuredGrid">${body}</VTKFile>`;
    expect(() => read(vtu('<a>'.repeat(50_000)))).toThrow(/nested/i);
    expect(() => read(`<!DOCTYPE a [<!ENTITY b "c">]>${vtu('')}`)).toThrow(/DOCTYPE/);
    const packed = textOf(fixture('tetrahedron-inline-zlib.vtu'));
    expect(() => read(packed.replace('NumberOfPoints="10"', 'NumberOfPoints="100000000"'))).toThrow(
      /more than the file can hold/,
    );
  });
});
