// What can be done to a tree of nodes, given its root and some subscripts.
import type { Key, Value } from "../values/value";
import { Node } from "./node";

export type Direction = 1 | -1;

/** @param depth How many of the keys to follow. */
export function find(root: Node, keys: readonly Key[], depth = keys.length): Node | undefined {
  let node: Node | undefined = root;
  for (let at = 0; at < depth && node !== undefined; at++) node = node.children?.find(keys[at]!);
  return node;
}

/** The caller must give the node a value or a child. */
export function reach(root: Node, keys: readonly Key[]): Node {
  let node = root;
  for (let at = 0; at < keys.length; at++) node = node.child(keys[at]!);
  return node;
}

export function assign(node: Node, value: Value): void {
  node.value = value;
  node.contained = undefined;
}

/** KILL, or with `valueOnly` ZKILL. Ancestors that are left with nothing go too. */
export function remove(node: Node, keys: readonly Key[], valueOnly: boolean, depth = 0): void {
  if (depth === keys.length) {
    if (valueOnly) node.value = node.contained = undefined;
    else node.clear();
    return;
  }
  const child = node.children?.find(keys[depth]!);
  if (child === undefined) return;
  remove(child, keys, valueOnly, depth + 1);
  if (child.data === 0 && !node.children!.remove(keys[depth]!)) node.children = undefined;
}

/** The key next to the last one. A null string stands before the first and after the last. */
export function order(root: Node, keys: readonly Key[], direction: Direction): Key {
  const children = find(root, keys, keys.length - 1)?.children;
  if (children === undefined) return "";
  const key = keys[keys.length - 1]!;
  if (direction === 1) return children.after(key) ?? "";
  return key === "" ? children.last() : (children.before(key) ?? "");
}

function firstWithValue(node: Node, path: Key[]): Key[] {
  if (node.value !== undefined) return path;
  const key = node.children!.first();
  return firstWithValue(node.children!.find(key)!, [...path, key]);
}

function lastWithValue(node: Node, path: Key[]): Key[] {
  if (node.children === undefined) return path;
  const key = node.children.last();
  return lastWithValue(node.children.find(key)!, [...path, key]);
}

/** The subscripts of the next or previous node that has a value. */
export function query(root: Node, keys: readonly Key[], direction: Direction): Key[] | undefined {
  for (let depth = direction === 1 ? keys.length : keys.length - 1; depth >= 0; depth--) {
    const parent = find(root, keys, depth);
    const children = parent?.children;
    const from = keys[depth];
    const key =
      from === undefined
        ? children?.first()
        : direction === 1
          ? children?.after(from)
          : children?.before(from);
    if (key !== undefined) {
      const descend = direction === 1 ? firstWithValue : lastWithValue;
      return descend(children!.find(key)!, [...keys.slice(0, depth), key]);
    }
    if (direction === -1 && parent?.value !== undefined) return keys.slice(0, depth);
  }
  return undefined;
}

/** Visits each node that has a value, in order, with its keys below the start. The visitor must copy those to keep them. */
export function walk(
  node: Node,
  visit: (keys: readonly Key[], value: Value, node: Node) => void,
  path: Key[] = [],
): void {
  if (node.value !== undefined) visit(path, node.value, node);
  node.children?.forEach((key, child) => {
    path.push(key);
    walk(child, visit, path);
    path.pop();
  });
}

export function copyOf(root: Node): Node {
  const copy = new Node(root.value);
  walk(root, (keys, value, { contained }) => Object.assign(reach(copy, keys), { value, contained }));
  return copy;
}
