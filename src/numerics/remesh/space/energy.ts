// Swaps and smoothing lower one energy: the cells' costs, plus a strain on each edge that is not of unit length.

import { costOfQuality } from './measures.js';

/** What a good cell costs. It is taken off each, or fewer cells would always win. */
export const USUAL_COST = 1.5;

/** A swap or a move may make cells this poor even where all were better. */
export const TOLERABLE_COST = costOfQuality(0.6);

const WEIGHT = 0.7;
/** The strain levels off here: far from unit length, only splits and collapses help, and shape should decide. */
const PLATEAU = 8;

/** From an edge's `fourthPower` x: about 16·ln²(length) near 1. */
export function strain(x: number): number {
  const excess = x + 1 / x - 2;
  return excess < 1e9 ? (WEIGHT * PLATEAU * excess) / (PLATEAU + excess) : WEIGHT * PLATEAU;
}

/** The slope of `strain` in x + 1/x. */
export const stiffness = (x: number): number => WEIGHT * (PLATEAU / (PLATEAU + x + 1 / x - 2)) ** 2;
