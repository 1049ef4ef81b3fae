interface MemoNode {
  parent?: MemoNode;
  dep?: unknown;
  children?: Map<unknown, MemoNode>;
  result?: { deps: readonly unknown[]; value: unknown };
}

/** A `Map` takes -0 for 0, and `Object.is` does not. */
const NEGATIVE_ZERO = {};

function tokenFor(dep: unknown): unknown {
  return Object.is(dep, -0) ? NEGATIVE_ZERO : dep;
}

/** Results by their deps, compared by identity, in a tree with one level for each dep. */
export class MemoTable {
  private readonly root: MemoNode = {};
  /** The nodes that hold a result, from least to most recently used. */
  private readonly used = new Set<MemoNode>();

  /** Returns the result for some deps, computing it if need be, and keeps at most `size` results. */
  get<Result>(fn: (...deps: never) => Result, deps: readonly unknown[], size: number): Result {
    if (typeof fn !== 'function' || !Array.isArray(deps as unknown)) {
      throw new TypeError('memo takes a function and an array of deps, as in memo(fn, [id])');
    }
    // `fn` may throw, or use this table itself, so nothing is added until it has returned.
    const result = this.find(deps)?.result ?? { deps: [...deps], value: fn(...(deps as never)) };
    const node = this.ensure(deps);
    node.result = result;
    this.used.delete(node);
    this.used.add(node);
    while (this.used.size > size) this.remove(this.used.values().next().value!);
    return result.value as Result;
  }

  /** Drops the results whose deps the test accepts. */
  drop(test: (deps: readonly unknown[]) => boolean): void {
    for (const node of [...this.used].filter(({ result }) => test(result!.deps))) this.remove(node);
  }

  private find(deps: readonly unknown[]): MemoNode | undefined {
    let node: MemoNode | undefined = this.root;
    for (const dep of deps) node = node?.children?.get(tokenFor(dep));
    return node;
  }

  private ensure(deps: readonly unknown[]): MemoNode {
    let parent = this.root;
    for (const dep of deps.map(tokenFor)) {
      const node = parent.children?.get(dep) ?? { parent, dep };
      (parent.children ??= new Map()).set(dep, node);
      parent = node;
    }
    return parent;
  }

  private remove(leaf: MemoNode): void {
    this.used.delete(leaf);
    leaf.result = undefined;
    for (let node = leaf; node.parent && !node.result && !node.children?.size; node = node.parent) {
      node.parent.children?.delete(node.dep);
    }
  }
}
