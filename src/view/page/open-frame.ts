import { tensorWidth } from '../../numerics/metric/metric.js';
import { expTensor, mapTensors } from '../../numerics/metric/tensor.js';
import { interpolateFields } from '../../numerics/transfer/interpolate.js';
import { cellNeighbors } from '../../numerics/mesh/topology.js';
import type { Frame } from '../frame.js';
import type { Unpacked } from '../run/packed-frame.js';
import type { Sliced } from '../sliced.js';

export type Loader = () => Unpacked;

/** One step's frame, unpacked. */
export class OpenFrame {
  frame: Frame;
  private logMetric: Unpacked['logMetric'];

  /** `before` gives the step before it, if that was kept. */
  constructor(
    readonly loader: Loader,
    private readonly before?: Loader,
  ) {
    ({ frame: this.frame, logMetric: this.logMetric } = loader());
  }

  /** The frame with the metric that its mesh was made for, where that is known. */
  *withMetric(): Sliced<Frame> {
    const { frame, logMetric: values, before } = this;
    if (!values || !before) return frame;
    const { mesh: from } = before().frame;
    yield;
    const dimension = from.spaceDimension;
    const components = tensorWidth(dimension);
    if (values.length !== components * from.vertexCount) return frame;
    yield void cellNeighbors(from);
    const [logs] = interpolateFields(from, [{ name: 'metric', degree: 1, components, values }], frame.mesh);
    yield;
    if (this.logMetric)
      this.frame = { ...frame, metric: { dimension, tensors: mapTensors(dimension, logs.values, expTensor) } };
    this.logMetric = undefined;
    return this.frame;
  }
}
