import type { CacheRead, Choice, ExportOf } from './calls';
import {
  asFunction,
  calledName,
  findVariable,
  isReassigned,
  unwrap,
  valueOf,
  type Node,
  type Source,
  type Variable,
} from './syntax';
import { covers, usesIn, withoutRepeats, type Use } from './uses';

/** What the rule knows of one file. */
export interface File {
  source: Source;
  exportOf: ExportOf;
  /** The names that the option `ignore` lists. */
  ignored: readonly string[];
}

const STABLE_RESULT = ['useRef', 'useEffectEvent'];
const STABLE_SECOND_ITEM = ['useState', 'useReducer', 'useTransition', 'useActionState'];

/** Whether a variable belongs to a call of a function, as props and state do, and not to the module. */
function isLocal({ scope, defs }: Variable): boolean {
  const isValue = /^(Variable|Parameter|FunctionName|CatchClause)$/.test(defs[0]?.type ?? '');
  // A CommonJS file has a scope of the type `function` around it.
  return isValue && scope.variableScope.block.type !== 'Program';
}

/** Whether a variable is a ref, a state setter or the like, which a key has no use for. */
function isStable({ exportOf }: File, variable: Variable): boolean {
  const { name, node } = variable.defs[0]!;
  if (!node.init || isReassigned(variable)) return false;
  const call = unwrap(node.init);
  const hook = calledName(call) ?? '';
  if (exportOf(call) === 'useCacheStore') return true;
  if (node.id === name) return STABLE_RESULT.includes(hook);
  const position = node.id?.elements?.indexOf(name);
  if (position === 0) return exportOf(call) === 'useMutation';
  return position === 1 && STABLE_SECOND_ITEM.includes(hook);
}

/** Whether an expression calls nothing, so that the variables in it decide its value. */
function isFormula(node: Node): boolean {
  if (/^(Call|New|Await|Yield|TaggedTemplate|Import|This)Expression$/.test(node.type)) return false;
  return Object.entries(node).every(
    ([field, children]) =>
      field === 'parent' ||
      [children].flat().every((child?: Node | null) => !child?.type || isFormula(child)),
  );
}

/** Lists what a key holds. A constant such as `filter` in `const filter = { page }` adds its parts. */
function listedIn(source: Source, node: Node, seen = new Set<Variable>()): Use[] {
  return usesIn(source, node).flatMap((use) => {
    const value = valueOf(use.variable);
    if (!value || use.path.length || seen.has(use.variable)) return use;
    seen.add(use.variable);
    const isSpread = use.variable.references.some(
      ({ identifier }) =>
        identifier.parent.type === 'SpreadElement' && identifier.parent.parent === node,
    );
    const keepsParts = /^(Identifier|TemplateLiteral|(Array|Object|Member)Expression)$/.test(
      value.type,
    );
    const isKey = isSpread || node.type === 'Identifier';
    return keepsParts || isKey ? [use, ...listedIn(source, value, seen)] : use;
  });
}

/** Whether a key comes from elsewhere, as a prop does, so that the file does not show its parts. */
function isOpaque(source: Source, list: Node): boolean {
  let root = list;
  while (root.object) root = unwrap(root.object);
  const variable = findVariable(source, root);
  return !!variable && isLocal(variable) && (root !== list || !valueOf(variable));
}

/** Lists what the function of a read uses and one choice of its key or deps leaves out. */
export function missingFrom(file: File, { fn, kind }: CacheRead, { list, tests }: Choice): Use[] {
  const { source } = file;
  if (isOpaque(source, list)) return [];
  const listed = [list, ...tests].flatMap((node) => listedIn(source, node));

  /** `route` holds the locals that led here, which stops at functions that call each other. */
  function missingIn(node: Node, route: Variable[]): Use[] {
    return usesIn(source, node).flatMap((use) => {
      const { variable } = use;
      if (!isLocal(variable) || isStable(file, variable) || route.includes(variable)) return [];
      if (file.ignored.includes(variable.name) || listed.some((each) => covers(each, use)))
        return [];

      // A key cannot hold a function. For a local one, what it reads takes its place.
      const value = valueOf(variable);
      const helper = asFunction(value);
      if (helper) return missingIn(helper, [...route, variable]);
      if (kind === 'key' && use.role === 'called') return [];

      const isImplied = value && isFormula(value) && !missingIn(value, [...route, variable]).length;
      return isImplied ? [] : use;
    });
  }

  return withoutRepeats(missingIn(fn, []));
}
