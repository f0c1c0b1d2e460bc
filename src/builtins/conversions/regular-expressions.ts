// REGEX(). RE2 never backtracks, where JavaScript's own matcher can take for ever and cannot be interrupted.
import { RE2JS, RE2JSException } from "re2js";
import { programError } from "../../errors/errors";
import type { Session } from "../../session/session";
import { callHost } from "../../session/terminal/waiting";
import { BoundedCache } from "../../values/bounded-cache";
import { swapMarks } from "../../values/marks";

const MAX_EXPRESSION_LENGTH = 10_000;

/** Characters times states: about a tenth of a second at worst. More is done where the break key can stop it. */
const MAX_UNBROKEN_WORK = 5_000_000;

function compile(expression: string): RE2JS {
  const refusal = (reason: string) => programError("INVALID_PATTERN", `Bad regular expression: ${reason}`);
  if (expression.length > MAX_EXPRESSION_LENGTH)
    throw refusal(`it has over ${MAX_EXPRESSION_LENGTH} characters`);
  try {
    return RE2JS.compile(expression);
  } catch (error) {
    if (error instanceof RE2JSException)
      throw refusal(swapMarks(error.message.replace(/^error parsing regexp: |\(\?si?\)/g, "")));
    throw error;
  }
}

class Expressions {
  readonly compiled = new BoundedCache(compile);
}

export function matchesExpression(session: Session, text: string, written: string, modes: string): boolean {
  if (!/^[EI]*$/i.test(modes)) throw programError("RANGE", `REGEX() has no mode "${modes}". I ignores case`);
  // As in POSIX, a dot matches a line end too.
  const expression = (/I/i.test(modes) ? "(?si)" : "(?s)") + swapMarks(written);
  const compiled = session.state(Expressions).compiled.get(expression);
  const subject = swapMarks(text);
  return subject.length * compiled.programSize() <= MAX_UNBROKEN_WORK
    ? compiled.test(subject)
    : callHost(session, "expressions", "test", expression, subject);
}
