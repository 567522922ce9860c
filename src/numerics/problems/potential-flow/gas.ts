/** Beyond this Mach number the density follows a power law, so that no iterate meets a vacuum. No answer lies there. */
export const MACH_LIMIT = 2.2;

/** An isentropic gas. Speed and density are 1 in the free stream; `s` is the speed squared. */
export class Gas {
  private readonly cooling: number;
  private readonly limit: number;

  constructor(
    readonly freeMach: number,
    readonly kappa: number,
  ) {
    this.cooling = ((kappa - 1) / 2) * freeMach ** 2;
    this.limit = this.squaredSpeedAt(MACH_LIMIT);
  }

  /** Infinite in an incompressible flow. */
  squaredSpeedAt(mach: number): number {
    return (mach ** 2 * (1 + this.cooling)) / (this.freeMach ** 2 + this.cooling * mach ** 2);
  }

  private temperature(s: number): number {
    return 1 + this.cooling * (1 - Math.min(s, this.limit));
  }

  /** Also −d ln ρ / d ln(speed). */
  squaredMach(s: number): number {
    return (this.freeMach ** 2 * Math.min(s, this.limit)) / this.temperature(s);
  }

  density(s: number): number {
    const isentropic = this.temperature(s) ** (1 / (this.kappa - 1));
    return s > this.limit ? isentropic * (this.limit / s) ** (MACH_LIMIT ** 2 / 2) : isentropic;
  }

  /** d ln ρ / ds. */
  compressibility(s: number): number {
    return s > this.limit ? -(MACH_LIMIT ** 2) / (2 * s) : -(this.freeMach ** 2) / (2 * this.temperature(s));
  }

  pressureCoefficient(s: number): number {
    if (this.cooling < 1e-16) return 1 - s;
    const logPressure = (this.kappa / (this.kappa - 1)) * Math.log1p(this.cooling * (1 - Math.min(s, this.limit)));
    return (2 * Math.expm1(logPressure)) / (this.kappa * this.freeMach ** 2);
  }
}
