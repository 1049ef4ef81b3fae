// The parts of ESLint's syntax tree and scope analysis that the rule uses. They are declared here so
// that the package needs neither ESLint nor its types.

/** A syntax node. Which of the optional fields it has depends on its `type`. */
export interface Node {
  type: string;
  range: [start: number, end: number];
  parent: Node;
  name?: string;
  value?: unknown;
  operator?: string;
  computed?: boolean;
  optional?: boolean;
  alternate?: Node;
  argument?: Node | null;
  arguments?: Node[];
  body?: Node | Node[];
  callee?: Node;
  consequent?: Node;
  elements?: Array<Node | null>;
  expression?: Node;
  id?: Node;
  imported?: Node;
  init?: Node | null;
  key?: Node;
  left?: Node;
  object?: Node;
  params?: Node[];
  property?: Node;
  right?: Node;
  source?: Node;
  test?: Node;
}

/** A declared name. */
export interface Variable {
  name: string;
  scope: Scope;
  defs: Array<{ type: string; name: Node; node: Node }>;
  references: Reference[];
}

/** One use of a name. */
export interface Reference {
  identifier: Node;
  resolved: Variable | null;
  /** Whether this is the write in the name's own declaration. */
  init?: boolean;
  /** Set by TypeScript's parser only. */
  isValueReference?: boolean;
  isRead(): boolean;
  isWrite(): boolean;
}

/** A region of code with its own names. */
export interface Scope {
  block: Node;
  upper: Scope | null;
  /** The nearest function, module or global scope. */
  variableScope: Scope;
  set: Map<string, Variable>;
  childScopes: Scope[];
  references: Reference[];
  /** The references here and further in that this scope does not declare. */
  through: Reference[];
}

/** The file being linted. */
export interface Source {
  getScope(node: Node): Scope;
  getText(node: Node): string;
  getLastToken(node: Node, skip: number): Pick<Node, 'range' | 'value'>;
}

const WRAPPER = /^(ChainExpression|TS(As|Satisfies|NonNull)Expression|TSTypeAssertion)$/;

/** Whether a node leaves the value of the expression in it as it is: `x!`, `x as T`, `(a?.b)`. */
export function isWrapper(node: Node): boolean {
  return WRAPPER.test(node.type);
}

/** Returns the expression inside any wrappers. */
export function unwrap(node: Node): Node {
  return isWrapper(node) ? unwrap(node.expression!) : node;
}

/** Whether a node defines a function. */
export function isFunction(node: Node): boolean {
  return /^(ArrowFunctionExpression|FunctionExpression|FunctionDeclaration)$/.test(node.type);
}

/** Whether `inner` is `outer` or a part of it. */
export function isInside(inner: Node, outer: Node): boolean {
  return inner.range[0] >= outer.range[0] && inner.range[1] <= outer.range[1];
}

/** The name in `a.name` or `a['name']`, and nothing for `a[name]`. */
export function propertyOf({ computed, property }: Node): string | undefined {
  if (!computed) return property?.name;
  return property?.type === 'Literal' ? String(property.value) : undefined;
}

/** The name of the function in `name()` or `object.name()`. */
export function calledName(node: Node): string | undefined {
  if (node.type !== 'CallExpression') return undefined;
  const callee = unwrap(node.callee!);
  return callee.name ?? propertyOf(callee);
}

/** The variable that a name means at a place in the code. */
export function findVariable(source: Source, place: Node, name = place.name): Variable | undefined {
  if (!name) return undefined;
  let scope: Scope | null = source.getScope(place);
  while (scope && !scope.set.has(name)) scope = scope.upper;
  return scope?.set.get(name);
}

/** Whether a variable is assigned anywhere but in its declaration. */
export function isReassigned(variable: Variable): boolean {
  return variable.references.some((reference) => reference.isWrite() && !reference.init);
}

/** What a variable always holds: the value in `const name = value`, or a declared function. */
export function valueOf(variable: Variable | undefined): Node | undefined {
  const definition = variable?.defs.at(-1);
  if (!definition || isReassigned(variable!)) return undefined;
  const { type, name, node } = definition;
  if (type === 'FunctionName') return node;
  return type === 'Variable' && node.id === name && node.init ? unwrap(node.init) : undefined;
}

/** Returns an expression, or if it names a constant, that constant's value. */
export function follow(source: Source, node: Node): Node {
  const inner = unwrap(node);
  return valueOf(findVariable(source, inner)) ?? inner;
}

/** Returns the function that an expression is, also inside `useCallback`. */
export function asFunction(node: Node | undefined): Node | undefined {
  const inner = node && calledName(node) === 'useCallback' ? node.arguments![0] : node;
  return inner && isFunction(inner) ? inner : undefined;
}
