import { describe, expect, it } from 'vitest';
import { remeshToMetric, unwrap } from 'rxfem';
import { checkLaw } from './check.js';
import { remeshingKeepsLabels, remeshingKeepsRegions, remeshingKeepsValidity } from './remesh.js';

const remesh = (mesh, metric) => unwrap(remeshToMetric(mesh, metric)).mesh;
const spoiled = (spoil) => (mesh, metric) => {
  const result = remesh(mesh, metric);
  return { ...result, ...spoil(result) };
};

describe.each([
  ['validity', remeshingKeepsValidity, ({ cells }) => ({ cells: cells.toReversed() }), /negatively oriented/],
  ['labels', remeshingKeepsLabels, ({ labels }) => ({ labels: labels.with(0, 9) }), /label \d measured/],
  ['regions', remeshingKeepsRegions, ({ regions }) => ({ regions: regions.with(0, 3) }), /region \d measured/],
])('remeshing keeps %s', (_, law, spoil, complaint) => {
  it('for moderate sizes', () => checkLaw(law(remesh), { runs: 20 }));

  it('for sizes from far below the cells to far above the domain', () =>
    checkLaw(law(remesh, { sizes: [0.01, 100] }), { runs: 20, seed: 2 }));

  it('on tetrahedra', () => checkLaw(law(remesh, { dimension: 3 }), { runs: 6 }));

  it('on tetrahedra, for sizes up to far above the domain', () =>
    checkLaw(law(remesh, { dimension: 3, sizes: [0.04, 100] }), { runs: 6, seed: 2 }));

  it('unless the remesher is broken', () => expect(checkLaw(law(spoiled(spoil)))).rejects.toThrow(complaint));
});
