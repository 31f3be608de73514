// Computes a value for each node of a graph without cycles, once, after those of its parts. It does
// not recurse, so a chain of any length is fine.

interface Store<Node, Value> {
  has(node: Node): boolean;
  get(node: Node): Value | undefined;
  set(node: Node, value: Value): unknown;
}

export class Memo<Node, Value> {
  /** `compute` may call `get` for the node's parts. */
  constructor(
    private readonly partsOf: (node: Node) => readonly Node[],
    private readonly compute: (node: Node) => Value,
    private readonly values: Store<Node, Value> = new Map(),
  ) {}

  get(root: Node): Value {
    const { values } = this;
    const pending = values.has(root) ? [] : [root];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const { length } = pending;
      if (!values.has(node)) for (const part of this.partsOf(node)) if (!values.has(part)) pending.push(part);
      if (pending.length > length) continue;
      pending.pop();
      if (!values.has(node)) values.set(node, this.compute(node));
    }
    return values.get(root) as Value;
  }
}
