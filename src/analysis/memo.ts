// Computes a value for each node of a graph without cycles, once, after those of its parts. It does
// not recurse, so a chain of any length is fine.

import { spendHeap } from '../base/heap';

export class Memo<Node, Value> {
  private readonly values = new Map<Node, Value>();

  /** `compute` may call `get` for the node's parts. */
  constructor(
    private readonly partsOf: (node: Node) => readonly Node[],
    private readonly compute: (node: Node) => Value,
  ) {}

  get(root: Node): Value {
    const { values } = this;
    const pending = values.has(root) ? [] : [root];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const { length } = pending;
      const parts = values.has(node) ? [] : this.partsOf(node);
      spendHeap(128 + parts.length * 16);
      for (const part of parts) if (!values.has(part)) pending.push(part);
      if (pending.length > length) continue;
      pending.pop();
      if (!values.has(node)) values.set(node, this.compute(node));
    }
    return values.get(root) as Value;
  }
}
