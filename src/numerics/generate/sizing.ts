import { invalidInput, limitExceeded } from '../failure.js';
import { describePoint } from '../geometry/point.js';
import { Cones } from './cones.js';
import type { SizeField } from './size-field.js';

/** The size that the generator follows: the user's, lowered where it must be for sizes to grow gradually. */
export class Sizing {
  private readonly tips: number[] = [];
  private cones: Cones;

  constructor(
    readonly field: SizeField,
    /** The most that the size grows over a unit of distance. */
    readonly slope: number,
    /** The domain's diameter, which no size exceeds. */
    readonly extent: number,
  ) {
    this.cones = new Cones([], slope);
  }

  /** Lets sizes grow gradually from more points: x, y and size of each. */
  growFrom(tips: readonly number[]): void {
    if (tips.length === 0) return;
    for (const value of tips) this.tips.push(value);
    this.cones = new Cones(this.tips, this.slope);
  }

  /** For points that may be outside the domain, where the user's size need not make sense. */
  guess(x: number, y: number, cap: number): number {
    return this.cones.limit(x, y, Math.min(this.field.at(x, y), cap, this.extent));
  }

  at(x: number, y: number, cap = Infinity): number {
    return this.checked(x, y, this.guess(x, y, cap));
  }

  checked(x: number, y: number, size: number): number {
    if (size > 1e-14 * (Math.abs(x) + Math.abs(y)) + 1e-15 * this.extent) return size;
    const found = `is ${Number(Number(size).toPrecision(3))} at ${describePoint(x, y)}`;
    if (size > 0) throw limitExceeded(`${found}, which is lost in the round-off of the coordinates`, { key: 'size' });
    throw invalidInput(`${found}; it must be above 0 in all of the domain`, { key: 'size' });
  }
}
