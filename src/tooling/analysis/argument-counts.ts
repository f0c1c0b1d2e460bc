import { writtenText } from "../../compiler/names/table";
import { counted } from "../../errors/wording";
import type { Program } from "./program";
import type { Warning } from "./warning";
import type { Callee, Workspace } from "./workspace";

/** Calls of catalogued programs that would fail for the number of their arguments. */
export function wrongArgumentCounts(program: Program, workspace: Workspace): Warning[] {
  const callees = new Map<string, Callee | undefined>();
  const calling = new Map<string, string | undefined>();
  return program.table.mentions.flatMap((mention): Warning | [] => {
    const { named, phrase, expression } = mention;
    if (named.kind !== "program" && named.kind !== "function") return [];
    // A KEY is one more argument, and the compiler checks the rest against the DEFFUN.
    if (phrase?.kind === "deffun")
      calling.set(phrase.name.toUpperCase(), phrase.key ? undefined : (phrase.calling ?? phrase.name));
    const isCall =
      !expression &&
      phrase?.kind === "callProgram" &&
      phrase.name.kind === "string" &&
      phrase.name.value.toUpperCase() === named.name;
    const args = expression?.kind === "call" ? expression.args : isCall ? phrase.args : undefined;
    const name = isCall ? writtenText(mention) : calling.get(named.name.toUpperCase());
    if (!args || name === undefined) return [];
    if (!callees.has(name)) callees.set(name, soundCallee(name, program, workspace));
    const callee = callees.get(name);
    if (!callee) return [];
    // A function's result is a subroutine's first argument.
    const wanted = callee.params.length + Number(callee.type === "function") - Number(!isCall);
    if (args.length === wanted || (callee.varArgs && args.length < wanted) || wanted < 0) return [];
    const takes = `${callee.varArgs ? "at most " : ""}${counted(wanted, "argument")}`;
    return {
      code: "arguments",
      message: `${name} takes ${takes}, but is given ${args.length}`,
      start: mention,
    };
  });
}

/** A header that could not be read says nothing. */
function soundCallee(name: string, caller: Program, workspace: Workspace): Callee | undefined {
  const callee = workspace.callee(name, caller);
  const isDoubtful =
    callee?.type === "program" &&
    callee.program?.parsed.diagnostics.some(({ severity }) => severity === "error");
  return isDoubtful ? undefined : callee;
}
