import { tokenOf } from './keys';
import type { Entry, TreeNode } from './state';
import type { KeyParts } from './types';

/** Returns the node at a path, if there is one. */
export function findNode(root: TreeNode, path: KeyParts): TreeNode | undefined {
  let node: TreeNode | undefined = root;
  for (const part of path) node = node?.children?.get(tokenOf(part));
  return node;
}

/** Returns the node at a path, making the nodes on the way. The caller plants an entry in a new one. */
export function ensureNode(root: TreeNode, path: KeyParts): TreeNode {
  let parent = root;
  for (const part of path) {
    const token = tokenOf(part);
    const children = (parent.children ??= new Map<unknown, TreeNode>());
    let node = children.get(token);
    if (!node)
      children.set(token, (node = { parent, token, children: undefined, entry: undefined }));
    parent = node;
  }
  return parent;
}

/** Puts an entry in a node. */
export function plant(node: TreeNode, entry: Entry): void {
  node.entry = entry;
  entry.node = node;
}

/** Takes an entry out of its tree, along with the nodes that led only to it. */
export function uproot(entry: Entry): void {
  let node = entry.node;
  if (node) node.entry = entry.node = undefined;
  for (; node?.parent && !node.entry && !node.children?.size; node = node.parent) {
    node.parent.children?.delete(node.token);
  }
}

/** Lists the entries at and under a node. It does not recurse: a key may have 100,000 parts. */
export function entriesUnder(top: TreeNode | undefined): Entry[] {
  const entries: Entry[] = [];
  const nodes = top ? [top] : [];
  for (const node of nodes) {
    if (node.entry) entries.push(node.entry);
    node.children?.forEach((child) => nodes.push(child));
  }
  return entries;
}
