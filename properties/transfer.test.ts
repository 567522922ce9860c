import { expect, it } from 'vitest';
import { transferFields, unwrap } from 'rxfem';
import { checkLaw, keepsIntegrals } from 'rxfem/properties';

const by = (options) => (from, field, to) => unwrap(transferFields(from, [field], to, options))[0];

it.each([false, true])('conservative transfer keeps integrals, with keepRange %s', (keepRange) =>
  checkLaw(keepsIntegrals(by({ method: 'conservative', keepRange })), { runs: 15 }),
);

it('interpolation breaks that law', async () => {
  await expect(checkLaw(keepsIntegrals(by({})))).rejects.toThrow(/the integral went from/);
});
