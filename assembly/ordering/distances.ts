// Sweeps made of distances in the graph. An adapted mesh is uniform in them, however graded or stretched it is in
// space. They are the distances from the two ends of a long path, and their difference.
import { NO_INTEGERS, NO_REALS, Reals, allocate } from '../common/tables';
import { SEPARATOR, columns, copy, order, rowStarts, sides } from './partition';
import { Sweeps } from './sweeps';

export let distanceSweeps = changetype<Sweeps>(0);
/** At the start of each component that `measureDistances` has found, its end. */
export let componentEnds = NO_INTEGERS;
let fromOneEnd = NO_REALS;
let fromOtherEnd = NO_REALS;
let queue = NO_INTEGERS;

export function allocateDistances(): void {
  distanceSweeps = Sweeps.create(3);
  componentEnds = allocate<i32>(order.length);
  fromOneEnd = allocate<f64>(order.length);
  fromOtherEnd = allocate<f64>(order.length);
  queue = allocate<i32>(order.length);
}

/** Defines the sweeps on a connected piece. False for any other, which is sorted by component instead. */
export function measureDistances(start: i32, end: i32): bool {
  forget(fromOneEnd, start, end);
  let reached = spread(fromOneEnd, order[start], start);
  if (reached < end) {
    componentEnds[start] = reached;
    for (let at = start; at < end; at++) {
      if (fromOneEnd[order[at]] >= 0) continue;
      const first = reached;
      reached = spread(fromOneEnd, order[at], first);
      componentEnds[first] = reached;
    }
    copy(order, start, end, queue, start);
    return false;
  }
  forget(fromOneEnd, start, end);
  spread(fromOneEnd, queue[end - 1], start);
  forget(fromOtherEnd, start, end);
  spread(fromOtherEnd, queue[end - 1], start);
  distanceSweeps.define(0, fromOneEnd, start, end);
  distanceSweeps.define(1, fromOtherEnd, start, end);
  subtract(fromOneEnd, fromOtherEnd, start, end);
  distanceSweeps.define(2, fromOneEnd, start, end);
  return true;
}

function subtract(distances: Reals, others: Reals, start: i32, end: i32): void {
  for (let at = start; at < end; at++) distances[order[at]] -= others[order[at]];
}

function forget(distances: Reals, start: i32, end: i32): void {
  for (let at = start; at < end; at++) distances[order[at]] = -1;
}

/** Breadth-first search. It lists the vertices in `queue` from `start` on, and returns where the list ends. */
function spread(distances: Reals, source: i32, start: i32): i32 {
  let end = start;
  queue[end++] = source;
  distances[source] = 0;
  for (let at = start; at < end; at++) {
    const vertex = queue[at];
    for (let edge = rowStarts[vertex], last = rowStarts[vertex + 1]; edge < last; edge++) {
      const neighbour = columns[edge];
      if (distances[neighbour] >= 0 || sides[neighbour] === SEPARATOR) continue;
      distances[neighbour] = distances[vertex] + 1;
      queue[end++] = neighbour;
    }
  }
  return end;
}
