// One part's loop: the ordinary one on the whole problem, judged and sized for the part alone.
import { concat, concatMap, defer, map, of, pipe, type Observable, type OperatorFunction } from 'rxjs';
import { estimateOf } from '../numerics/estimators/estimator.js';
import { chosenFields } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { intersectMetrics, scaleMetric } from '../numerics/metric/algebra.js';
import { predictedVertices } from '../numerics/metric/complexity.js';
import { impliedMetric } from '../numerics/metric/implied.js';
import { Cuts } from '../numerics/parallel/cuts.js';
import { fill } from '../numerics/parallel/fill.js';
import { Focus, cellsWithin } from '../numerics/parallel/focus.js';
import { trimmed } from '../numerics/parallel/patchwork.js';
import { pieceOf } from '../numerics/parallel/pieces.js';
import { logarithmOf, metricOn } from '../numerics/transfer/carry-metric.js';
import { estimate } from '../operators/estimate.js';
import { remesh } from '../operators/remesh.js';
import { MAX_VISITS, visitOf } from '../operators/schedule.js';
import { snapshot, type Assessed, type Estimated, type Sized, type Solved } from '../operators/snapshot.js';
import { solve } from '../operators/solve.js';
import { mapLater } from '../operators/stage.js';
import { adapt } from './adapt.js';
import type { PartEvent, PartIteration, PartJob, PartResult } from './executor.js';
import { planOf } from './part-schedule.js';
import { gradedSizing, type Ingredients, type Recipe } from './recipe.js';

/** The part's next mesh may miss its count by this share; the sizing is repeated otherwise, a few times. */
const MISS = 0.1;
const SIZINGS = 4;

interface Focused extends Assessed {
  readonly focus: Focus;
  /** The vertices that the part should have next. */
  readonly next: number;
  readonly report: PartIteration;
}

/** Judges the part's own cells. It has converged once its last mesh comes next. */
function judged(whole: Solved & Estimated, job: PartJob): Focused {
  const { iteration, mesh } = whole;
  const inside = cellsWithin(mesh, job.mesh, job.owners).map((owner) => Number(owner === job.part));
  const focus = new Focus(mesh, inside);
  const indicators = whole.estimate.indicators.filter((_, cell) => inside[cell] > 0);
  // The vertices on the cuts are shared with other parts.
  const vertexCount = Math.ceil((focus.piece.cellCount * mesh.vertexCount) / mesh.cellCount);
  const own = {
    ...whole,
    mesh: { ...focus.piece, vertexCount },
    estimate: estimateOf({ ...whole.estimate, indicators }),
  };
  const visit = visitOf(own);
  // The coarse mesh has settled already, which a repeated visit tells the schedule.
  const memory = { history: [...(whole.memory.history ?? [visit]), visit].slice(-2 * MAX_VISITS) };
  const goal = { vertices: job.vertices };
  const { next, isLast } = planOf({ ...own, memory }, job.vertices, new Set(job.owners).size);
  const counts = { vertices: own.mesh.vertexCount, allVertices: mesh.vertexCount };
  const report = { kind: 'iteration', part: job.part, iteration, ...counts, estimate: own.estimate.total } as const;
  const { gradation } = whole.memory;
  const status = isLast ? 'converged' : 'running';
  return { ...whole, memory: { ...memory, gradation }, goal, status, focus, next, report };
}

/** The ordinary metric, with the errors outside the part weighted down, and `next` vertices within it. */
function sizedForPart(ingredients: Ingredients): OperatorFunction<Focused, Focused & Sized> {
  const sizeTo = (focused: Focused, vertices: number, tries: number): Observable<Focused & Sized> =>
    of(focused).pipe(
      gradedSizing(ingredients, { vertices, weights: () => focused.focus.weights }),
      concatMap((sized) => {
        const { mesh, focus, next } = focused;
        const { metric } = sized;
        const lacking = next - focus.verticesOf(metric);
        if (Math.abs(lacking) <= MISS * next || tries === SIZINGS) return of({ ...focused, ...sized });
        return sizeTo(focused, Math.max(predictedVertices(mesh, metric) + lacking * focus.spill, next), tries + 1);
      }),
    );
  return concatMap((focused) => sizeTo(focused, focused.next * focused.focus.spill, 1));
}

function keepingCoarse(coarse: Mesh): OperatorFunction<Focused & Sized, Focused & Sized> {
  const source = { mesh: coarse, logMetric: logarithmOf(impliedMetric(coarse)) };
  return mapLater((sized) => {
    const { mesh, metric, focus } = sized;
    return { ...sized, metric: focus.eased(intersectMetrics(metric, focus.floor(metricOn(mesh, source)))) };
  });
}

/** The last mesh is made of the part's piece alone, and is first solved on when the pieces are joined. */
function finished(sized: Focused & Sized, job: PartJob, { remeshing = {} }: Ingredients): PartResult {
  const { mesh, metric, solution, focus } = sized;
  const coarse = pieceOf(new Cuts(job.mesh, job.owners), job.part);
  const filled = fill(
    coarse.mesh,
    { mesh, logMetric: logarithmOf(metric), resolution: focus.piece.vertexCount },
    job.vertices,
    remeshing,
  );
  const known = {
    mesh,
    fields: chosenFields(solution.fields),
    logMetric: logarithmOf(scaleMetric(metric, filled.scale)),
  };
  const piece = { ...coarse, mesh: filled.mesh };
  return { kind: 'result', part: job.part, piece, patch: trimmed(known, focus.cells), notes: filled.notes };
}

/** Runs a job in this thread. */
export function adaptPart(job: PartJob, recipe: Recipe): Observable<PartEvent> {
  return defer(() => {
    const { mesh, fields } = job;
    const ingredients = recipe();
    const { problem, estimator, remeshing } = ingredients;
    const assess = pipe(
      solve(problem),
      estimate(estimator),
      map((whole) => judged(whole, job)),
    );
    const sizing = sizedForPart(ingredients);
    const remeshed = pipe(keepingCoarse(mesh), remesh(remeshing));
    const improve = pipe(sizing, remeshed);
    const result = pipe(
      sizing,
      // The last mesh follows a metric alone, so that must come from a mesh that carries the walls.
      concatMap((sized) => (sized.pendingWalls ? of(sized).pipe(remeshed, assess, sizing) : of(sized))),
      mapLater((sized) => finished(sized, job, ingredients)),
    );
    return of({ ...snapshot(mesh), previous: { mesh, solution: { fields, unknowns: 0, outputs: {} } } }).pipe(
      adapt<Focused>({ assess, improve }),
      concatMap((focused): Observable<PartEvent> => {
        const report = of(focused.report);
        return focused.status === 'running' ? report : concat(report, of(focused).pipe(result));
      }),
    );
  });
}
