import { orient2d } from 'robust-predicates';
import { limitExceeded, type Failure } from '../../failure.js';
import {
  KEPT_BYTES,
  MEMORY_LIMIT_BYTES,
  instancesOf,
  viewOfTable,
  type Address,
  type ViewType,
} from '../../web-assembly.js';
import { kernelsBase64 } from './kernels.generated.js';

type Truth = 0 | 1;

/** The functions of assembly/plane/index.ts, where they are explained. A line is given by its index. */
export interface Operations {
  allocateBackground(vertexCount: number, cellCount: number, logEuclidean: boolean): void;
  copyInput(cellLimit: number): void;
  allocateLines(count: number, tolerance: number): void;
  setLine(
    line: number,
    isLoose: boolean,
    isCurved: boolean,
    start: number,
    end: number,
    hint: number,
    edgeCount: number,
    fewestEdges: number,
  ): void;
  cellsAsked(): number;
  /** Returns an address. */
  measureFit(): number;
  firstBelowRoundOff(): number;

  gather(vertex: number): number;
  edgeBetween(from: number, to: number): number;
  addVertex(model: number, kind: number): number;
  addCell(region: number): number;
  removeCell(edge: number): void;
  setEdge(edge: number, origin: number, twin: number, mark: number): void;
  turnsLeft(a: number, b: number, c: number): Truth;
  edgeLength(a: number, b: number): number;
  fractionAt(a: number, b: number, share: number): number;

  canFlip(edge: number): Truth;
  flip(edge: number): void;
  settleAround(vertex: number): void;
  isProbeResolved(edge: number): Truth;
  canSplit(edge: number): Truth;
  splitAtProbe(edge: number): number;
  insertProbe(edge: number): number;
  removeVertex(vertex: number): Truth;

  countEdge(line: number): void;
  holdLine(line: number): void;
  edgeAhead(vertex: number): number;
  startParameter(line: number, vertex: number): number;
  endParameter(line: number, vertex: number): number;
  probeBetween(a: number, b: number, fraction: number, line: number): void;
  distance(a: number, b: number): number;
  deviation(line: number, a: number, b: number): number;
  followsCurve(line: number, a: number, b: number): Truth;

  thinOut(): void;
  settleLongEdges(): void;
  beginFront(): void;
  startFrontAt(vertex: number): void;
  finishFront(): void;
  relax(goodEnough: number): void;
  beginRepair(): void;
  nextFault(from: number): number;
  isFaulty(first: number): Truth;
  energyOf(first: number): number;
  mend(first: number): Truth;
}

/** The tables that the module exports, each as its address. */
export type TableName =
  | `input${'Coordinates' | 'Tensors' | 'Cells' | 'Neighbors' | 'Regions'}`
  | ('weights' | 'sample' | 'mesh' | 'fan')
  | ('points' | 'edgeAt' | 'kinds' | 'hints' | 'pending' | 'origins' | 'twins' | 'marks');

type Exports = Operations & Record<TableName, Address>;

/** The imports of assembly/plane/host.ts that depend on the input. */
interface Host {
  evaluateCurve(line: number, parameter: number): void;
  nearestCell(cell: number, x: number, y: number): number;
  meanTensor(cell: number): void;
  tooManyCells(): never;
}

/** Ends a remeshing, which then starts again in a larger memory. */
export class OutOfRoom extends Error {
  constructor(readonly bytes = 0) {
    super();
  }
}

export const beyondMemory = (): Failure =>
  limitExceeded("remeshing needs more than WebAssembly's 4 GiB; use larger sizes");

const instantiate = instancesOf<Exports>(kernelsBase64, 'finishFront');

/** An instance of the kernels. It holds one triangulation at a time. */
export class Kernels {
  host: Host | undefined;
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;

  constructor(bytes: number) {
    const host = {
      turnsLeftExactly: (ax: number, ay: number, bx: number, by: number, cx: number, cy: number) =>
        orient2d(ax, ay, bx, by, cx, cy) < 0,
      evaluateCurve: (line: number, parameter: number) => this.host?.evaluateCurve(line, parameter),
      nearestCell: (cell: number, x: number, y: number) => this.host?.nearestCell(cell, x, y),
      meanTensor: (cell: number) => this.host?.meanTensor(cell),
      tooManyCells: () => this.host?.tooManyCells(),
    };
    const outOfRoom = (): never => {
      throw new OutOfRoom();
    };
    const { kernels, buffer } = instantiate(bytes, { host, tables: { outOfRoom } });
    this.exports = kernels;
    this.buffer = buffer;
  }

  view<View>(Type: ViewType<View>, table: TableName | number): View {
    return viewOfTable(Type, this.buffer, typeof table === 'number' ? table : this.exports[table].value);
  }
}

let idle: Kernels | undefined;

function kernelsWith(bytes: number): Kernels {
  const spare = idle;
  idle = undefined;
  try {
    return spare && spare.buffer.byteLength >= bytes ? spare : new Kernels(Math.max(bytes, KEPT_BYTES));
  } catch (error) {
    throw error instanceof RangeError ? limitExceeded('remeshing ran out of memory; use larger sizes') : error;
  }
}

/** Lends kernels with at least `bytes` of memory, and repeats the work with more for as long as that runs out. */
export function withKernels<A>(bytes: number, work: (kernels: Kernels) => A): A {
  const kernels = kernelsWith(bytes);
  const had = kernels.buffer.byteLength;
  try {
    return work(kernels);
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
    if (had >= MEMORY_LIMIT_BYTES) throw beyondMemory();
    bytes = error.bytes || 4 * had;
  } finally {
    kernels.host = undefined;
    if (had <= KEPT_BYTES) idle = kernels;
  }
  return withKernels(bytes, work);
}
