import {
  asFunction,
  calledName,
  findVariable,
  follow,
  propertyOf,
  unwrap,
  type Node,
  type Source,
} from './syntax';

/** A function given to a hook, with the key or the deps that must list what it reads. */
export interface CacheRead {
  fn: Node;
  list: Node;
  kind: 'key' | 'deps';
}

/** Returns the export of this package that a call calls, under whatever local name. */
export type ExportOf = (call: Node) => string | undefined;

const HOOKS_WITH_DEPS = ['useCache', 'useCacheState'];
const HOOKS_WITH_KEY = [...HOOKS_WITH_DEPS, 'useCachePages', 'useCachePagesState'];
const HOOKS_WITH_ITEMS = ['useCacheAll', 'useCacheAllState'];

/** Makes an `ExportOf` that knows what a file imports or requires from these modules. */
export function trackImports(source: Source, modules: readonly string[]): ExportOf {
  /** The export that an identifier names, or `*` for the whole module. */
  function importedAs(identifier: Node): string | undefined {
    const definition = findVariable(source, identifier)?.defs[0];
    if (!definition) return undefined;
    const { type, name, node } = definition;
    if (type === 'ImportBinding') {
      if (!modules.includes(node.parent.source?.value as string)) return undefined;
      return node.imported ? String(node.imported.name ?? node.imported.value) : '*';
    }
    const required = node.init?.callee?.name === 'require' && node.init.arguments![0]?.value;
    if (!modules.includes(required as string)) return undefined;
    return node.id === name ? '*' : name.parent.key?.name;
  }

  return (call) => {
    if (call.type !== 'CallExpression') return undefined;
    const callee = unwrap(call.callee!);
    if (!callee.object) return importedAs(callee);
    return importedAs(callee.object) === '*' ? propertyOf(callee) : undefined;
  };
}

/** Lists the expressions that `a ? b : c`, `a && b` or `a ?? b` may give, leaving out the `a` of `&&`. */
function branchesOf(node: Node): Node[] {
  const inner = unwrap(node);
  if (inner.type === 'ConditionalExpression') {
    return [inner.consequent!, inner.alternate!].flatMap(branchesOf);
  }
  if (inner.type !== 'LogicalExpression') return [inner];
  return (inner.operator === '&&' ? [inner.right!] : [inner.left!, inner.right!]).flatMap(
    branchesOf,
  );
}

/** Lists what a function's body returns, directly or under an `if`. */
function resultsOf(node: Node | null | undefined): Node[] {
  if (!node) return [];
  if (node.type === 'BlockStatement') return (node.body as Node[]).flatMap(resultsOf);
  if (node.type === 'IfStatement') return [node.consequent, node.alternate].flatMap(resultsOf);
  if (node.type === 'ReturnStatement') return resultsOf(node.argument);
  return /(Statement|Declaration)$/.test(node.type) ? [] : [node];
}

/** Lists the items given to `useCacheAll`: in an array, in a spread, or made by `map`. */
function itemsOf(source: Source, list: Node, seen = new Set<Node>()): Node[] {
  return branchesOf(follow(source, list)).flatMap((branch) => {
    if (seen.has(branch)) return [];
    seen.add(branch);
    if (calledName(branch) === 'map') {
      return resultsOf(asFunction(branch.arguments![0])?.body as Node | undefined);
    }
    return (branch.elements ?? []).flatMap((element) =>
      element?.type === 'SpreadElement'
        ? itemsOf(source, element.argument!, seen)
        : (element ?? []),
    );
  });
}

/** Lists the functions that a call of `hook` loads with, where the file shows their code. */
export function cacheReadsOf(source: Source, call: Node, hook: string): CacheRead[] {
  function pair([first, second]: Array<Node | null>, mayHaveDeps: boolean): CacheRead[] {
    // With no deps, a private function runs on every render and is never out of date.
    if (!first || !second) return [];
    const loader = asFunction(follow(source, second));
    if (loader) return [{ fn: loader, list: first, kind: 'key' }];
    const fn = mayHaveDeps && asFunction(follow(source, first));
    return fn ? [{ fn, list: second, kind: 'deps' }] : [];
  }

  const args = call.arguments!;
  if (HOOKS_WITH_KEY.includes(hook)) return pair(args, HOOKS_WITH_DEPS.includes(hook));
  if (!HOOKS_WITH_ITEMS.includes(hook) || !args[0]) return [];
  return itemsOf(source, args[0])
    .flatMap((item) => branchesOf(follow(source, item)))
    .flatMap((item) => pair(item.elements ?? [], false));
}

/** One value that a key or deps expression may have. */
export interface Choice {
  list: Node;
  /** The conditions that choose between this list and another, as `isAdmin` in `isAdmin ? a : b`. */
  tests: Node[];
}

/** Lists the keys or deps that an expression may give, leaving out those that skip the read. */
export function choicesOf(node: Node): Choice[] {
  const inner = unwrap(node);
  if (inner.type === 'LogicalExpression') return branchesOf(inner).flatMap(choicesOf);
  if (inner.type === 'ConditionalExpression') {
    const sides = [inner.consequent!, inner.alternate!].map(choicesOf);
    if (sides.some((side) => !side.length)) return sides.flat();
    return sides.flat().map(({ list, tests }) => ({ list, tests: [...tests, inner.test!] }));
  }
  const isSkip = inner.name === 'undefined' || inner.value === null || inner.value === false;
  return isSkip ? [] : [{ list: inner, tests: [] }];
}
