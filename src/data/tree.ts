import { tokenOf } from './keys';

/** A node of a tree that has one level for each part of a key. */
export interface TreeNode<Item> {
  parent?: TreeNode<Item>;
  token?: unknown;
  branches?: Map<unknown, TreeNode<Item>>;
  entry?: Item;
}

/** Returns what stands for one part of a path in a `Map`. Equal parts must give the same. */
type Tokenize = (part: unknown) => unknown;

/** Returns the node at a path, if there is one. */
export function findNode<Item>(
  root: TreeNode<Item>,
  path: readonly unknown[],
  tokenize: Tokenize = tokenOf,
): TreeNode<Item> | undefined {
  let node: TreeNode<Item> | undefined = root;
  for (const part of path) node = node?.branches?.get(tokenize(part));
  return node;
}

/** Returns the node at a path, making the nodes on the way. The caller gives a new one its entry. */
export function ensureNode<Item>(
  root: TreeNode<Item>,
  path: readonly unknown[],
  tokenize: Tokenize = tokenOf,
): TreeNode<Item> {
  let parent = root;
  for (const part of path) {
    const token = tokenize(part);
    const branches = (parent.branches ??= new Map<unknown, TreeNode<Item>>());
    let node = branches.get(token);
    if (!node)
      branches.set(token, (node = { parent, token, branches: undefined, entry: undefined }));
    parent = node;
  }
  return parent;
}

/** Empties a node, and takes away the nodes that led only to it. */
export function emptyNode<Item>(node: TreeNode<Item>): void {
  node.entry = undefined;
  for (; node.parent && !node.entry && !node.branches?.size; node = node.parent) {
    node.parent.branches?.delete(node.token);
  }
}

/** Lists the entries at and under a node. It does not recurse: a key may have 100,000 parts. */
export function entriesUnder<Item>(top: TreeNode<Item> | undefined): Item[] {
  const entries: Item[] = [];
  const nodes = top ? [top] : [];
  for (const node of nodes) {
    if (node.entry) entries.push(node.entry);
    node.branches?.forEach((child) => nodes.push(child));
  }
  return entries;
}
