import { directSolver } from '../../numerics/linalg/direct.js';
import { iterativeSolver } from '../../numerics/linalg/iterative.js';
import { choice, dictionary, section, text, variantsByKey, variantsByTag } from './codec.js';
import { boxDomain } from './domains/box.js';
import { generatedDomains } from './domains/generated.js';
import { meshDomain } from './domains/mesh.js';
import { resizable } from './domains/outline.js';
import { subdomainsDomain, uncoupled } from './domains/subdomains.js';
import { bankHolstMethod, mortarsInParts } from './methods/bank-holst.js';
import { metricMethod } from './methods/metric.js';
import { moveNodesMethod } from './methods/move-nodes.js';
import { sizeFunctionMethod } from './methods/size-function.js';
import type { Domain } from './model.js';
import { axisymmetricSection } from './problems/axisymmetric.js';
import { ellipticSection } from './problems/elliptic.js';
import { interpolationSection } from './problems/interpolation.js';
import { minimizationSection } from './problems/minimization.js';
import { potentialFlowSection } from './problems/potential-flow.js';
import { stokesSection } from './problems/stokes.js';
import { formula } from './values.js';

const singleDomains = { mesh: meshDomain.map(resizable), box: boxDomain.map(resizable), ...generatedDomains };

export const domain = variantsByKey<Domain>({ ...singleDomains, subdomains: subdomainsDomain(singleDomains) });

export const problem = variantsByTag('kind', {
  elliptic: ellipticSection,
  interpolation: interpolationSection,
  axisymmetric: axisymmetricSection,
  minimization: minimizationSection,
  'potential-flow': potentialFlowSection,
  stokes: stokesSection,
});

export const adaptation = variantsByTag(
  'method',
  {
    metric: metricMethod,
    'size-function': sizeFunctionMethod,
    'move-nodes': moveNodesMethod,
    'bank-holst': bankHolstMethod,
  },
  'metric',
);

const solver = choice('direct', 'multigrid', 'diagonal').map((name) =>
  name === 'direct' ? directSolver : iterativeSolver({ preconditioner: name }),
);

/** Version 1 of the case file. */
export const caseFormat = section(
  {
    domain: domain.about('Where the problem is solved, and its first mesh.'),
    problem: problem.about('What is solved.'),
  },
  {
    define: dictionary(formula).about('Named numbers and formulas; each may use those before it.'),
    adapt: adaptation.about('How the mesh is improved, and until when. Absent means one solve.'),
    solver: solver.about('The linear solver. Default: direct, or multigrid where that would cost too much.'),
    title: text.about('A name for reports.'),
    version: choice(1).about('The version of the case format. Default 1.'),
    $schema: text.about('For editors.'),
  },
)
  .unless(uncoupled)
  .unless(mortarsInParts);
