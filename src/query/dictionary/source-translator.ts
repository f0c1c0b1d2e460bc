// Turns whatever a dictionary item is computed from into one expression of the syntax tree.
import { call, number, text } from "../../compiler/shorthand";
import type { Expression } from "../../compiler/syntax-tree";
import { translateAlgebraic } from "./a-correlatives";
import { convertEach, fieldAt } from "./correlative-operands";
import type { Dictionary } from "./dictionary";
import { elementReader } from "./e-types";
import { translateStack } from "./f-correlatives";
import { dataLocation, ExpressionError, type Field, type Source } from "./field";
import { FunctionBuilder } from "./function-builder";
import { translateIType } from "./i-types";
import { translateComputed } from "./translation";

const cTypes = () => require("./c-types") as typeof import("./c-types");

/** Items are copied into those that name them this far down, which saves a call; below that they are called. */
const INLINED_LEVELS = 3;

/** Far longer than any real one. It keeps the tree shallow enough to walk. */
const MAX_SOURCE_LENGTH = 4000;

/** A value mark, unless it is in the brackets of a conversion within a correlative. */
const BETWEEN_CODES = /\xfd(?![^(]*\))/;

/** An item that keeps values in variables cannot be copied into a branch that may not be taken. */
function isOneExpression(source: Source): boolean {
  if (source.kind === "link") return isOneExpression(source.key);
  return source.kind === "expression" && !source.text.includes(";");
}

function checkLength(source: string): string {
  if (source.length <= MAX_SOURCE_LENGTH) return source;
  throw new ExpressionError(`*** An expression may have at most ${MAX_SOURCE_LENGTH} characters`);
}

export class SourceTranslator {
  readonly builder: FunctionBuilder;
  private level = 0;

  constructor(readonly dictionary: Dictionary) {
    this.builder = new FunctionBuilder(dictionary.session);
  }

  /** The value of the item that an expression names. */
  named(name: string): Expression {
    return this.valueOf(this.dictionary.fieldInExpression(name));
  }

  valueOf(field: Field): Expression {
    const { builder } = this;
    const { source } = field;
    builder.uses.add(field);
    if (source.kind === "data") return fieldAt(source.location);
    if (this.level < INLINED_LEVELS && isOneExpression(source)) {
      this.level++;
      const inner = this.translate(field.name, source);
      this.level--;
      return { kind: "group", inner };
    }
    const compiled = this.dictionary.compile(field);
    for (const used of compiled.uses) builder.uses.add(used);
    return builder.callBack(compiled.run);
  }

  translate(name: string, source: Source): Expression {
    const { session } = this.dictionary;
    switch (source.kind) {
      case "data":
        return fieldAt(source.location);
      case "expression":
        return translateIType(this, checkLength(source.text));
      case "correlative":
        return checkLength(source.codes)
          .split(BETWEEN_CODES)
          .reduce((value, code) => this.correlative(value, code), fieldAt(source.location));
      case "program":
        return this.builder.callBack(cTypes().compileProgram(session, name, source.text));
      case "element":
        return this.builder.callBack(elementReader(session, source.path));
      case "link":
        return this.fetch("TRANS", source.file, this.translate(name, source.key), source.target, text("X"));
    }
  }

  isItem(name: string): boolean {
    return this.dictionary.items?.read(name) !== undefined;
  }

  isBuiltin(name: string): boolean {
    return this.dictionary.session.library.functions.has(name);
  }

  total(value: Expression): Expression {
    return this.builder.callBack(this.dictionary.totals.newTotal(), value);
  }

  /** TRANS() or one of its kin, for a field that the other file's dictionary names. */
  translation(
    form: string,
    file: string,
    ids: Expression,
    fieldName: string,
    action: Expression,
  ): Expression {
    const other = this.dictionary.related(file);
    if (!other) throw new ExpressionError(`*** Dictionary for '${file}' not found`);
    const target = other.field(fieldName);
    if (!target) throw new ExpressionError(`*** '${fieldName}' not found in dictionary`);
    return this.fetch(form, file, ids, target, action);
  }

  private fetch(form: string, file: string, ids: Expression, target: Field, action: Expression): Expression {
    const location = dataLocation(target);
    if (location !== undefined) return call(form, text(file), ids, number(location), action);
    const valueOf = this.dictionary.related(file)!.reader(target);
    return this.builder.callBack(translateComputed(this.dictionary.session, file, valueOf), ids, action);
  }

  private correlative(value: Expression, code: string): Expression {
    const form = code.slice(0, 1).toUpperCase();
    if (form === "A" || form === "F") {
      const previous = /LPV/i.test(code) ? this.builder.hold(value) : value;
      if (form === "F") return translateStack(this, code.slice(1), previous);
      return translateAlgebraic(this, code.replace(/^A;?/i, ""), previous);
    }
    return convertEach(value, code);
  }
}
