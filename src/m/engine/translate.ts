// Turns operations into a JavaScript function, in which V8 can inline the runtime's functions. The source
// holds only punctuation and numbered names: every constant and function is passed in.
import { Form, type Operation } from "./operation";

export function translate<T>(
  steps: readonly Operation<T>[],
  locate: (thrown: unknown, step: number) => unknown,
): () => T {
  const names = new Map<unknown, string>();

  function nameOf(subject: unknown): string {
    if (!names.has(subject)) names.set(subject, `k${names.size}`);
    return names.get(subject)!;
  }

  function write({ form, subject, operands }: Operation): string {
    const parts = operands.map(write);
    switch (form) {
      case Form.CONSTANT:
        return subject === undefined ? "undefined" : nameOf(subject);
      case Form.CALL:
        return `${nameOf(subject)}(${parts.join()})`;
      case Form.CHOOSE:
        return `(${parts[0]} ? ${parts[1]} : ${parts[2]})`;
      case Form.FIRST:
        return `(${parts.join(" || ") || "undefined"})`;
      case Form.LIST:
        return `[${parts.join()}]`;
    }
  }

  const body = steps.map((step, at) => `(step = ${at}, ${write(step)})`).join("\n|| ");
  const handler = `throw ${nameOf(locate)}(thrown, step);`;
  // V8 folds the constants only into a function whose source it has not seen before.
  const source = `"use strict"; // ${Math.random()}
    return function () { let step = 0; try { return ${body}; } catch (thrown) { ${handler} } };`;
  return (new Function(...names.values(), source) as (...constants: unknown[]) => () => T)(...names.keys());
}
