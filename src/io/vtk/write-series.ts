import { escapeXml } from '../xml.js';

/** The bytes of a .pvd file, which ParaView opens as a series: the given VTU files, by paths relative to it, in order. */
export function writeSeries(paths: readonly string[]): Uint8Array {
  const steps = paths.map((path, step) => `<DataSet timestep="${step}" part="0" file="${escapeXml(path)}"/>\n`);
  const head = '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n';
  return new TextEncoder().encode(`${head}${steps.join('')}</Collection>\n</VTKFile>\n`);
}
