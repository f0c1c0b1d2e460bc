// Translates calls of builtins and of programs.
import type { Param, Signature } from "../../bytecode/signature";
import { clauseFor, clauseForFault, coerceList, knownArgument, runnerFor } from "../builtin-call";
import { borrow } from "../frame";
import { matrixIn } from "../matrices";
import { invokeMember } from "../objects";
import { CallSite } from "../programs";
import { truthOf } from "./fast-paths";
import { intOf, numberOf, type SourceWriter, type Term, textOf, valueOf } from "./source-writer";

function argumentFor(out: SourceWriter, { type }: Param, term: Term | undefined): string {
  if (!term || term.kind === "nothing") return "undefined";
  if (type === "value" || type === "variable" || (type === "source" && term.kind === "cell"))
    return valueOf(term);
  if (term.isWhole && type === "int") return term.js;
  if (term.kind === "list") return `${out.name(coerceList)}(vm, ${out.name(type)}, ${term.js})`;
  if (type === "text") return textOf(out, term);
  if (type === "number") return numberOf(term);
  if (type === "int") return intOf(term);
  if (type === "bool" || type === "mode" || type === "clause") return truthOf(out, term);
  return `${out.name(type === "matrix" ? matrixIn : borrow)}(${valueOf(term)})`;
}

function builtinCall(out: SourceWriter, signature: Signature, count: number): string {
  const terms = out.take(count);
  const known = signature.params.map((param, index) => knownArgument(param, terms[index]?.constant));
  const args = signature.params.map((param, index) => {
    const value = known[index];
    if (value === undefined) return argumentFor(out, param, terms[index]);
    return typeof value === "string"
      ? out.name(value)
      : typeof value === "boolean"
        ? `${value}`
        : terms[index]!.js;
  });
  return `${out.name(runnerFor(signature, known))}(${["host", ...args].join(", ")})`;
}

export function writeFunction(out: SourceWriter, signature: Signature, count: number): void {
  const call = builtinCall(out, signature, count);
  out.push(signature.returns ?? "value", call);
}

export function writeStatement(
  out: SourceWriter,
  signature: Signature,
  count: number,
  hasOnError: boolean,
): void {
  const run = `f.outcome = ${out.name(clauseFor)}(${builtinCall(out, signature, count)});`;
  out.write(
    hasOnError ? `try { ${run} } catch (e) { f.outcome = ${out.name(clauseForFault)}(vm, e); }` : run,
  );
}

function writeRun(out: SourceWriter, open: string, args: Term[], asFunction: boolean): void {
  out.write(`t = ${open};`);
  args.forEach((arg, position) => {
    const index = asFunction ? position + 1 : position;
    const value = valueOf(arg);
    // A reused frame usually has the right cell already, and storing one costs a write barrier.
    const bind = (cell: string) => `if (t.cells[${index}] !== ${cell}) t.cells[${index}] = ${cell};`;
    if (arg.kind === "cell") out.write(bind(value));
    else if (arg.kind === "value") out.write(`t.passValue(${index}, ${value});`);
    else out.write(`u = t.own[${index}]; u.held = ${value}; ${bind("u")}`);
  });
  out.push("value", `vm.run(t, ${asFunction})`);
}

export function writeCall(out: SourceWriter, count: number, asFunction: boolean): void {
  const [name, ...args] = out.take(count + 1);
  const site = out.name(new CallSite());
  let callee = `${site}.find(vm, ${valueOf(name!)})`;
  // Comparing two names is a call, which a name that cannot change does without.
  if (name!.constant !== undefined)
    callee = `${site}.version === vm.programs.version ? ${site}.callee : ${callee}`;
  writeRun(out, `vm.open(${callee}, ${count}, ${asFunction})`, args, asFunction);
}

export function writeLocalCall(out: SourceWriter, index: number, count: number, isFunction: boolean): void {
  writeRun(out, `vm.openLocal(${index}, ${count})`, out.take(count), isFunction);
}

export function writeInvoke(out: SourceWriter, count: number, asFunction: boolean): void {
  const [object, name, ...args] = out.take(count + 2).map(valueOf);
  out.push("value", `${out.name(invokeMember)}(vm, ${object}, ${name}, [${args.join(", ")}], ${asFunction})`);
}
