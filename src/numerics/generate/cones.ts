const LEAF = 8;
/** A node's box and its smallest size. */
const NODE = 5;

/** Bounds on the size, each growing with the distance from a point: the lowest of size + slope·distance, exactly. */
export class Cones {
  /** x, y and size of each, in the order of a k-d tree whose node `n` has the children 2n and 2n + 1. */
  private readonly tips: Float64Array;
  private readonly nodes: Float64Array;
  private lowest = NaN;

  constructor(
    tips: readonly number[],
    private readonly slope: number,
  ) {
    const order = Int32Array.from({ length: tips.length / 3 }, (_, i) => 3 * i);
    this.nodes = new Float64Array(NODE * (4 * Math.ceil(order.length / LEAF) + 2));
    this.build(tips, order, 1);
    this.tips = new Float64Array(tips.length).map((_, at) => tips[order[(at / 3) | 0] + (at % 3)]);
  }

  /** The lowest cone at a point, or `size` if that is lower. */
  limit(x: number, y: number, size: number): number {
    if (!(this.nodes[NODE + 4] < size)) return size;
    this.lowest = size;
    this.search(1, 0, this.tips.length / 3, x, y);
    return this.lowest;
  }

  private build(tips: readonly number[], order: Int32Array, node: number): void {
    const box = this.nodes.subarray(NODE * node, NODE * (node + 1));
    box.set([Infinity, Infinity, -Infinity, -Infinity, Infinity]);
    for (const at of order) {
      box[0] = Math.min(box[0], tips[at]);
      box[1] = Math.min(box[1], tips[at + 1]);
      box[2] = Math.max(box[2], tips[at]);
      box[3] = Math.max(box[3], tips[at + 1]);
      box[4] = Math.min(box[4], tips[at + 2]);
    }
    if (order.length <= LEAF) return;
    const axis = box[2] - box[0] > box[3] - box[1] ? 0 : 1;
    order.sort((a, b) => tips[a + axis] - tips[b + axis]);
    this.build(tips, order.subarray(0, order.length >> 1), 2 * node);
    this.build(tips, order.subarray(order.length >> 1), 2 * node + 1);
  }

  private floor(node: number, x: number, y: number): number {
    const { nodes } = this;
    const dx = Math.max(nodes[NODE * node] - x, 0, x - nodes[NODE * node + 2]);
    const dy = Math.max(nodes[NODE * node + 1] - y, 0, y - nodes[NODE * node + 3]);
    return nodes[NODE * node + 4] + this.slope * Math.sqrt(dx * dx + dy * dy);
  }

  private search(node: number, first: number, count: number, x: number, y: number): void {
    if (count <= LEAF) {
      const { tips } = this;
      for (let at = 3 * first; at < 3 * (first + count); at += 3) {
        const dx = tips[at] - x;
        const dy = tips[at + 1] - y;
        this.lowest = Math.min(this.lowest, tips[at + 2] + this.slope * Math.sqrt(dx * dx + dy * dy));
      }
      return;
    }
    const half = count >> 1;
    const left = this.floor(2 * node, x, y);
    const right = this.floor(2 * node + 1, x, y);
    if (left <= right && left < this.lowest) this.search(2 * node, first, half, x, y);
    if (right < this.lowest) this.search(2 * node + 1, first + half, count - half, x, y);
    if (left > right && left < this.lowest) this.search(2 * node, first, half, x, y);
  }
}
