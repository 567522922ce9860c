import { invalidInput } from '../numerics/failure.js';
import { ByteBuffer } from './bytes/byte-buffer.js';
import { putPoint, putTaggedRows, TextSink } from './bytes/sink.js';
import { TextScanner } from './bytes/text-scanner.js';
import { lossNotes } from './losses.js';
import type { MeshContent, Written } from './mesh-file.js';
import { RawMesh, SIMPLICES } from './raw-mesh.js';
import { asciiCompatible } from './text.js';

/** Parses FreeFem++'s .msh: three counts, then vertices, cells and facets. The lengths of rows tell the dimensions. */
export function parseFreeFem(bytes: Uint8Array): RawMesh {
  const text = new TextScanner(asciiCompatible(bytes), '#');
  const raw = new RawMesh(1);
  const [vertexCount, cellCount, facetCount] = [text.size(), text.size(), text.size()];
  text.rows(vertexCount, 3, 'vertices');
  raw.spaceDimension = text.wordsOnLine() === 4 ? 3 : 2;
  raw.readTaggedVertices(text, vertexCount);
  const dimension = raw.spaceDimension === 3 && text.wordsOnLine() === 5 ? 3 : 2;
  raw.block(SIMPLICES[dimension]).readTaggedRows(text, cellCount);
  raw.block(SIMPLICES[dimension - 1]).readTaggedRows(text, facetCount);
  if (text.hasMore()) throw text.unexpected('the end of the file', text.word());
  return raw;
}

export function printFreeFem(content: MeshContent): Written {
  const { coordinates, dimension, spaceDimension, vertexCount, cellCount, cells, regions, facets, labels } =
    content.mesh;
  if (dimension < spaceDimension) throw invalidInput('FreeFem++ reads surfaces only from Medit files; write a .mesh');
  const vertexLabels = new Int32Array(vertexCount);
  facets.forEach((vertex, at) => (vertexLabels[vertex] ||= labels[Math.floor(at / dimension)]));
  const out = new ByteBuffer();
  const sink = new TextSink(out);
  out.text(`${vertexCount} ${cellCount} ${labels.length}\n`);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    putPoint(sink, coordinates, spaceDimension, vertex, spaceDimension);
    sink.integer(vertexLabels[vertex]);
    sink.endRow();
  }
  putTaggedRows(sink, cells, dimension + 1, regions);
  putTaggedRows(sink, facets, dimension, labels);
  const lost = ['fields', 'region names', 'label names', 'groups', 'corners', 'ridges', 'required entities'] as const;
  return { bytes: out.finish(), notes: lossNotes('FreeFem++', content, lost) };
}
