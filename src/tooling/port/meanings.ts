// Finds the lines that compile in any dialect, and do not mean the same in all.
import type { DialectName } from "../../bytecode/dialects";
import type { Phrase } from "../../compiler/phrases";
import type { BuiltinStatement, Expression, SourceLine } from "../../compiler/syntax-tree";
import { constantOf, operand, operandList } from "../../dialects/tree";

/** What is said of each kind of line. docs/dialects.md has the whole of each rule. */
export const MEANINGS = {
  locate:
    "LOCATE x IN A<n> searches the values of field n on Pick systems, and the fields from n on in QM, UniData and Prime",
  mx: "The conversion MX is of characters on Pick systems, and of a number in QM, UniVerse and UniData",
  convert: "CONVERT() takes its string first in D3 and jBASE, and last elsewhere",
  "substring-assignment":
    "Assigning to a substring replaces it in D3, jBASE and UniData, and overlays it in QM and UniVerse",
  "negative-substring": "A negative start or length counts from the end only in jBASE",
  overlap: "COUNT() and INDEX() count overlapping matches on Pick systems",
  delimiter: "FIELD() uses all of a long delimiter only in jBASE",
  rounding: "A fraction is cut off at the PRECISION in D3 and jBASE, and rounded elsewhere",
  remainder:
    "MOD() of a negative number has the divisor's sign only in QM, and DIV() keeps the fraction only in jBASE",
  overflow:
    "Fields that a matrix has no room for go in its last element on Pick systems, and in element 0 elsewhere",
  "field-zero": "READV of field 0 gives the id here, but some systems give 1 or the number of fields",
  "for-variable": "After a FOR loop its variable is past the limit, except in QM and Prime",
  "on-range":
    "ON ... GOTO with a number out of range goes on to the next line in D3, and takes the nearest label elsewhere",
  "stop-message": "STOP and ABORT take the id of a message on Pick systems, and show the number elsewhere",
  system: "SYSTEM() has other meanings from 11 on",
  "select-variable":
    "SELECT ... TO a variable makes a list variable on Pick systems, and takes a list's number elsewhere",
  "list-across-execute": "A command can use up the list that is being read, except in D3 and jBASE",
  "failed-read": "A failed READ leaves its variable alone on Pick systems, and empties it elsewhere",
  "screen-code": "@(-n) has other meanings from -11 on",
  "append-null": "Appending after a null element adds no mark in UniVerse",
  enter: "ENTER does not come back, except in QM and Prime",
  "string-case": "D3 compares strings without regard to case",
  "name-case": "Names that differ only in case are one variable in QM and D3, and two elsewhere",
} as const;

export type Meaning = keyof typeof MEANINGS;

type Node = Phrase | Expression;

const literal = (node: Expression | undefined): string => (node?.kind === "string" ? node.value : "");
const overlapsItself = (text: string): boolean =>
  [...text].some((_, at) => at > 0 && text.startsWith(text.slice(at)));
const mayBeNegative = (node: Expression | undefined): boolean =>
  node?.kind === "negate" ||
  (node?.kind === "binary" && node.operator === "-") ||
  (node?.kind === "group" && mayBeNegative(node.inner));

function ofCall(name: string, args: Expression[]): Meaning | false {
  const [first, second] = args;
  if (/^[IO]CONVS?$/.test(name)) return /^MX$/i.test(literal(second)) && "mx";
  if (/^(D?COUNTS?|INDEXS?)$/.test(name)) return overlapsItself(literal(second)) && "overlap";
  if (/^FIELDS?$/.test(name)) return literal(second).length > 1 && "delimiter";
  if (name === "SYSTEM") return (constantOf(first) ?? 11) > 10 && "system";
  if (name === "@") return (constantOf(first) ?? 0) < -10 && "screen-code";
  if (name === "DIV" || (name === "MOD" && args.some(mayBeNegative))) return "remainder";
  return name === "CONVERT" && "convert";
}

function ofStatement(statement: BuiltinStatement): Meaning | false {
  const { name } = statement;
  if (name === "LOCATE")
    return operandList(statement, "positions").length > 0 && !operand(statement, "start") && "locate";
  if (/^READV[LU]?$/.test(name)) return constantOf(operand(statement, "field")) === 0 && "field-zero";
  if (/^(STOP|ABORT)E?$/.test(name)) {
    const [id] = operandList(statement, "items");
    return (id?.kind === "number" || /^\d+$/.test(literal(id))) && "stop-message";
  }
  if (/^S?SELECTV?$/.test(name)) return operand(statement, "list")?.kind === "name" && "select-variable";
  return (name === "PRECISION" && "rounding") || (/^MAT(READ[LU]?|PARSE)$/.test(name) && "overflow");
}

/** Follows the phrases of one program, in order. */
export class MeaningFinder {
  readonly found: { meaning: Meaning; line: SourceLine }[] = [];
  /** The programs that it calls by name. */
  readonly called = new Map<string, SourceLine>();
  /** Its own name, and those of the routines that follow it. */
  readonly defined = new Set<string | undefined>();
  private readonly spellings = new Map<string, string>();
  /** The variables of the FOR loops that are open, and of those that have ended and not been set since. */
  private readonly counting: (string | undefined)[] = [];
  private readonly counted = new Set<string>();
  /** For each open LOOP, whether it reads list 0. */
  private readonly loops: boolean[] = [];
  private recent: Phrase[] = [];
  private line!: SourceLine;

  constructor(private readonly dialect: DialectName) {}

  hear(phrase: Phrase, line: SourceLine): void {
    this.line = line;
    // An equate is looked at where it is used.
    if (phrase.kind === "equate" || phrase.kind === "comment") return;
    const set =
      phrase.kind === "for"
        ? phrase.variable
        : phrase.kind === "assign" && !phrase.operator
          ? phrase.target
          : undefined;
    if (phrase.kind !== "next") this.visitParts(phrase, set?.kind === "name" ? set : undefined);
    this.note(this.ofPhrase(phrase));
    if (set?.kind === "name") this.counted.delete(set.name);
    this.recent = [...this.recent.slice(-1), phrase];
  }

  private note(meaning: Meaning | false | undefined): void {
    const isNew =
      meaning && !this.found.slice(-6).some((each) => each.line === this.line && each.meaning === meaning);
    if (isNew) this.found.push({ meaning, line: this.line });
  }

  private ofPhrase(phrase: Phrase): Meaning | false | undefined {
    switch (phrase.kind) {
      case "builtin":
        return this.ofBuiltin(phrase);
      case "assign": {
        const { target, value } = phrase;
        if (target.kind === "substring") return target.args.length === 2 && "substring-assignment";
        return (
          target.kind === "extract" &&
          value.kind === "string" &&
          value.value === "" &&
          constantOf(target.positions.at(-1)) === -1 &&
          "append-null"
        );
      }
      case "for":
      case "forEach":
      case "forValues":
        return void this.counting.push(
          phrase.kind === "for" && phrase.variable.kind === "name" ? phrase.variable.name : undefined,
        );
      case "next":
        return void this.counted.add(this.counting.pop() ?? "");
      case "label":
      case "return":
        return void this.counted.clear();
      case "loop":
        return void this.loops.push(false);
      case "repeat":
        return void this.loops.pop();
      case "onGoto":
      case "onGosub":
        return "on-range";
      case "null": {
        const [read, clause] = this.recent;
        return (
          clause?.kind === "else" &&
          read?.kind === "builtin" &&
          /^(MAT)?READV?[LU]?$/.test(read.name) &&
          "failed-read"
        );
      }
      case "header":
        return void this.defined.add(phrase.header.name?.toUpperCase());
      case "deffun":
        return void (phrase.local || phrase.calling === "(C)" || this.call(phrase.calling ?? phrase.name));
      case "callProgram":
        this.call(literal(phrase.name));
        return phrase.enter && "enter";
    }
  }

  private ofBuiltin(statement: BuiltinStatement): Meaning | false {
    if (statement.name === "READNEXT" && !statement.operands.list && this.loops.length > 0)
      this.loops[this.loops.length - 1] = true;
    if (statement.name === "EXECUTE" || statement.name === "PERFORM")
      return this.loops.includes(true) && "list-across-execute";
    return ofStatement(statement);
  }

  private call(name: string): void {
    if (name !== "" && !this.called.has(name.toUpperCase())) this.called.set(name.toUpperCase(), this.line);
  }

  private visitParts(node: object, except?: Node): void {
    for (const [key, part] of Object.entries(node)) {
      if (
        typeof part !== "object" ||
        part === null ||
        part === except ||
        key === "line" ||
        part instanceof Set
      )
        continue;
      if ("kind" in part) this.visit(part as Expression | BuiltinStatement);
      else this.visitParts(part as object);
    }
  }

  private visit(node: Expression | BuiltinStatement): void {
    if (node.kind === "name") return this.note(this.ofName(node.name));
    if (node.kind === "builtin") this.note(this.ofBuiltin(node));
    else if (node.kind === "substring")
      this.note(
        node.args.length === 2 && node.args.some((arg) => (constantOf(arg) ?? 0) < 0) && "negative-substring",
      );
    else if (node.kind === "binary") {
      this.note(node.operator === "/" && "rounding");
      const isComparison = this.dialect === "D3" && /^[=#<>]/.test(node.operator);
      this.note(isComparison && /\p{L}/u.test(literal(node.left) + literal(node.right)) && "string-case");
    } else if (node.kind === "call") {
      const name = node.name.toUpperCase();
      const [first] = node.args;
      this.note(ofCall(name, node.args));
      if (name === "SUBR") this.call(literal(first));
      // A whole quotient is the same everywhere.
      if (name === "INT" && first?.kind === "binary") return this.visitParts(first);
    }
    this.visitParts(node);
  }

  private ofName(name: string): Meaning | false {
    if (this.counted.has(name)) return "for-variable";
    const upper = name.toUpperCase();
    const earlier = this.spellings.get(upper) ?? name;
    this.spellings.set(upper, name);
    return earlier !== name && "name-case";
  }
}
