import { LONG } from '../thresholds.js';
import { costOfQuality } from './measures.js';

/** What a split, a collapse or a swap may do. */
export interface Rules {
  /** Longer edges are split. */
  readonly long: number;
  /** No split makes an edge below `nearest`, and no collapse one above `furthest`, or they would undo each other. */
  readonly nearest: number;
  readonly furthest: number;
  /** A new cell may cost this much, or `worsening` times the worst that it replaces. */
  readonly poorest: number;
  readonly worsening: number;
  /** For edges above this length, the limits on a split give way. */
  readonly urgent: number;
  /** Swaps leave alone cells that all cost less. */
  readonly good: number;
  /** The rules have done their part when a pass adds or removes less than this share of the vertices. */
  readonly settled: number;
}

/** Far from the metric. Vertices keep their distance, so that few have to be taken out again. */
export const BOLD: Rules = {
  long: 1.55,
  nearest: 0.68,
  furthest: 1.7,
  poorest: costOfQuality(0.3),
  worsening: 4,
  urgent: Infinity,
  good: costOfQuality(0.6),
  settled: 0.2,
};

/** Near the metric: fills the gaps. */
export const STEADY: Rules = {
  long: LONG,
  nearest: 0.6,
  furthest: 1.55,
  poorest: costOfQuality(0.4),
  worsening: 1,
  urgent: 2,
  good: costOfQuality(0.8),
  settled: 0.04,
};

/** At the end, when little time is left to mend what an operation spoils. */
export const CAREFUL: Rules = {
  long: LONG,
  nearest: 0.66,
  furthest: 1.45,
  poorest: costOfQuality(0.5),
  worsening: 1,
  urgent: Infinity,
  good: costOfQuality(0.85),
  settled: 0.01,
};
