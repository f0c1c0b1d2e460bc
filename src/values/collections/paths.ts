// Reaching into a collection. A path is a list of names, and a name may itself be several, joined by "/".
import { programError } from "../../errors/errors";
import { SM, VM } from "../marks";
import { toText, type Value } from "../value";
import { APPEND, asElement, Collection, CollectionArray, Container, toContainer } from "./collection";

const EVERY = "*";

const child = (parent: Value | undefined, name: string): Value | undefined =>
  parent instanceof Container ? parent.get(name) : undefined;

/** One name to a level. An element that came from JSON with a "/" in its name is found by that whole name. */
function stepsOf(root: Container, path: readonly string[]): readonly string[] {
  if (!path.some((name) => name.includes("/"))) return path;
  let reached: Value | undefined = root;
  return path.flatMap((name) => {
    const steps = child(reached, name) === undefined ? name.split("/") : [name];
    reached = steps.reduce(child, reached);
    return steps;
  });
}

/** @param marks What joins the elements of each "*" in turn. */
function follow(from: Value | undefined, steps: readonly string[], marks: string): Value | undefined {
  let reached = from;
  for (const [position, step] of steps.entries()) {
    if (step === EVERY && reached instanceof CollectionArray) {
      if (marks === "") throw programError("INVALID_NAME", `A path may have at most two "${EVERY}" steps`);
      const array = reached;
      const rest = steps.slice(position + 1);
      const each = (name: string) => toText(follow(array.get(name), rest, marks.slice(1)) ?? "");
      return array.names().map(each).join(marks[0]);
    }
    reached = child(reached, step);
  }
  return reached;
}

/** The element at a path, or undefined if there is none. */
export const elementAt = (root: Container, path: readonly string[]): Value | undefined =>
  follow(root, stepsOf(root, path), VM + SM);

/** The container of a path's last step. Missing levels are made: an array if it is to be appended to. */
function prepare(root: Container, path: readonly string[]): { parent: Container; name: string } {
  const steps = stepsOf(root, path);
  let parent = root;
  for (const [position, step] of steps.slice(0, -1).entries()) {
    let next = parent.get(step) ?? "";
    if (next === "")
      parent.set(step, (next = steps[position + 1] === APPEND ? new CollectionArray() : new Collection()));
    parent = toContainer(next);
  }
  return { parent, name: steps.at(-1)! };
}

export function setElement(root: Container, path: readonly string[], value: Value): void {
  const { parent, name } = prepare(root, path);
  parent.set(name, asElement(value));
}

/** In an array, later elements move up. In a collection it is the same as setting the element. */
export function insertElement(root: Container, path: readonly string[], value: Value): void {
  const { parent, name } = prepare(root, path);
  if (parent instanceof CollectionArray) parent.insert(name, asElement(value));
  else parent.set(name, asElement(value));
}

export function deleteElement(root: Container, path: readonly string[]): void {
  const steps = stepsOf(root, path);
  const parent = steps.slice(0, -1).reduce(child, root);
  if (parent instanceof Container) parent.delete(steps.at(-1)!);
}
