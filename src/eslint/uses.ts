import {
  isInside,
  isWrapper,
  propertyOf,
  type Node,
  type Reference,
  type Source,
  type Variable,
} from './syntax';

/** One read of a variable, with the properties taken from it: `user.address.city`. */
export interface Use {
  variable: Variable;
  path: string[];
  /** The path as code that can be put in a key. */
  text: string;
  /** `called` for `load()`, and `receiver` for the `api` of `api.load()`. */
  role: 'value' | 'called' | 'receiver';
}

const CONDITION = /^(ConditionalExpression|LogicalExpression|IfStatement|SwitchCase|TryStatement)$/;

/** Whether `root` may run without evaluating `node`. */
function isGuarded(node: Node, root: Node): boolean {
  return node !== root && (CONDITION.test(node.parent.type) || isGuarded(node.parent, root));
}

function isCalled(node: Node): boolean {
  const { parent } = node;
  return isWrapper(parent) ? isCalled(parent) : parent.callee === node;
}

function isAssigned(node: Node): boolean {
  return node.parent.type === 'AssignmentExpression' && node.parent.left === node;
}

function isValueRead(reference: Reference): boolean {
  // TypeScript's parser counts the `x` of the type `typeof x` as a value.
  const isInType = /^TS(TypeQuery|QualifiedName)$/.test(reference.identifier.parent.type);
  return reference.isRead() && reference.isValueReference !== false && !isInType;
}

function describeUse(source: Source, { identifier, resolved }: Reference, root: Node): Use {
  const isComponent = identifier.type === 'JSXIdentifier';
  const role = isComponent || isCalled(identifier) ? 'called' : 'value';
  const use: Use = { variable: resolved!, path: [], text: resolved!.name, role };
  // A key is evaluated on every render, also when the function would not have reached the property.
  const mayBeSkipped = isGuarded(identifier, root);

  for (let node = identifier; ; node = node.parent) {
    const { parent } = node;
    if (isWrapper(parent)) continue;
    const name = parent.object === node ? propertyOf(parent) : undefined;
    if (name === undefined || isComponent || isAssigned(parent)) return use;
    if (isCalled(parent)) return { ...use, role: 'receiver' };
    const isOptional = mayBeSkipped || parent.optional || isWrapper(node);
    const property = source.getText(parent.property!);
    use.path.push(name);
    use.text += parent.computed
      ? `${isOptional ? '?.' : ''}[${property}]`
      : `${isOptional ? '?' : ''}.${property}`;
  }
}

/** Lists, in order, what a piece of code reads of the variables declared outside it. */
export function usesIn(source: Source, node: Node): Use[] {
  const scope = source.getScope(node);
  return [...scope.references, ...scope.childScopes.flatMap((child) => child.through)]
    .filter((reference) => {
      const declared = reference.resolved?.defs[0]?.name;
      if (!declared || isInside(declared, node)) return false;
      return isInside(reference.identifier, node) && isValueRead(reference);
    })
    .sort((left, right) => left.identifier.range[0] - right.identifier.range[0])
    .map((reference) => describeUse(source, reference, node));
}

/** Whether `whole` is `part` or holds it, as `user` holds `user.id`. */
export function covers(whole: Use, part: Use): boolean {
  return whole.variable === part.variable && whole.path.every((name, at) => name === part.path[at]);
}

/** Leaves out each use that another covers. */
export function withoutRepeats(uses: Use[]): Use[] {
  return uses.filter((use, index) =>
    uses.every(
      (other, at) => !covers(other, use) || (at >= index && other.path.length === use.path.length),
    ),
  );
}
