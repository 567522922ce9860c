// Meshes a Möbius strip with even triangles, by meshing its parameters in the metric ᵗ∂F·∂F. Writes strip.vtu.
import { box, createMesh, parametricMetric, remeshToMetric, unwrap } from 'rxfem';
import { saveMesh } from 'rxfem/node';

function strip(angle: number, across: number): number[] {
  const radius = 1 + across * Math.cos(angle / 2);
  return [radius * Math.cos(angle), radius * Math.sin(angle), across * Math.sin(angle / 2)];
}

const parameters = unwrap(box([0, -0.5], [2 * Math.PI, 0.5], { cells: [60, 10] }));
const metric = unwrap(parametricMetric(parameters, strip, { size: 0.06 }));
const { mesh: flat } = unwrap(remeshToMetric(parameters, metric));

// The two ends stay unjoined, so the mesh has a seam and can be oriented.
const coordinates = Array.from({ length: flat.vertexCount }, (_, vertex) =>
  strip(flat.coordinates[2 * vertex], flat.coordinates[2 * vertex + 1]),
).flat();
const { mesh } = unwrap(createMesh({ coordinates, cells: flat.cells, dimension: 2, spaceDimension: 3 }));

await saveMesh('strip.vtu', { mesh });
console.log(`strip.vtu: ${mesh.cellCount} triangles`);
