/** The part of the plane that one cell takes up around a vertex, in coordinates that make its conductivity a scalar. */
export interface Sector {
  readonly angle: number;
  readonly conductivity: number;
}

/** Sectors in order around a vertex, with the conditions on the first and last ray; none where they go all round. */
export interface Fan {
  readonly sectors: readonly Sector[];
  readonly ends?: readonly ['value' | 'flux', 'value' | 'flux'];
}

/** Carries μ and kμ′/τ of the solution rᵗμ(θ) through the sectors, and with them the phase of μ, which only rises with τ. */
function carry(
  sectors: readonly Sector[],
  exponent: number,
  start: number,
): { value: number; flux: number; phase: number } {
  let [value, flux, phase] = [Math.sin(start), Math.cos(start), start];
  for (const { angle, conductivity: k } of sectors) {
    const [cos, sin] = [Math.cos(exponent * angle), Math.sin(exponent * angle)];
    const [nextValue, nextFlux] = [cos * value + (sin * flux) / k, cos * flux - sin * k * value];
    phase += Math.atan2(nextValue * flux - nextFlux * value, nextValue * value + nextFlux * flux);
    [value, flux] = [nextValue, nextFlux];
  }
  return { value, flux, phase };
}

/** Whether the fan has a solution rᵗμ(θ) with 0 < τ ≤ `exponent`. */
function hasExponentBelow({ sectors, ends }: Fan, exponent: number): boolean {
  if (ends) {
    const start = ends[0] === 'value' ? 0 : Math.PI / 2;
    return carry(sectors, exponent, start).phase - start >= (ends[0] === ends[1] ? Math.PI : Math.PI / 2);
  }
  // All round, μ is periodic where the trace of the transfer matrix first returns to 2.
  const { flux, phase } = carry(sectors, exponent, 0);
  return phase >= 2 * Math.PI || (phase > Math.PI && flux + carry(sectors, exponent, Math.PI / 2).value >= 2);
}

/** The least τ for which rᵗμ(θ) solves ∇·(k∇u) = 0 in a fan, or undefined if it is not below `limit` ≤ 1. */
export function cornerExponent(fan: Fan, limit: number): number | undefined {
  if (!hasExponentBelow(fan, limit)) return undefined;
  let [low, high] = [limit * 1e-6, limit];
  while (high > 1.001 * low) {
    const middle = Math.sqrt(low * high);
    if (hasExponentBelow(fan, middle)) high = middle;
    else low = middle;
  }
  return high;
}
