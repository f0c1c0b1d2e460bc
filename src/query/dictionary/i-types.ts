// I-type expressions: QMBasic expressions whose names are dictionary items.
import { call, number } from "../../compiler/shorthand";
import type { Expression } from "../../compiler/syntax-tree";
import { BoundedCache } from "../../values/bounded-cache";
import { parseNumber } from "../../values/numbers";
import { ExpressionError } from "./field";
import type { SourceTranslator } from "./source-translator";
import { mapOperands } from "./tree";

const parser = () =>
  require("../../compiler/parse-expression") as typeof import("../../compiler/parse-expression");

const TRANSLATIONS = ["TRANS", "XLATE", "RTRANS"];

type Translation = [file: Expression, ids: Expression, field: Expression, action: Expression];

class NameResolver {
  /** The variables that hold the earlier parts of a compound expression. */
  readonly earlier: Expression[] = [];

  constructor(private readonly translator: SourceTranslator) {}

  resolve(node: Expression): Expression {
    if (node.kind === "name") return this.resolveName(node.name) ?? node;
    if (node.kind === "call") {
      const { name, args } = node;
      if (TRANSLATIONS.includes(name) && args.length === 4) return this.resolveTranslation(name, args);
      if (name === "TOTAL" && args.length === 1) return this.translator.total(this.resolve(args[0]!));
      if (name !== "SUBR" && !this.translator.isBuiltin(name))
        throw new ExpressionError(`*** Unrecognised function '${name}'`);
    }
    return mapOperands(node, (operand) => this.resolve(operand));
  }

  private resolveName(name: string): Expression | undefined {
    if (/^@\d*$/.test(name)) return this.earlierPart(Number(name.slice(1)));
    return name.startsWith("@") ? undefined : this.translator.named(name);
  }

  /** `@1` is the first part, and `@` the one before this. */
  private earlierPart(position: number): Expression {
    const part = this.earlier.at(position - 1);
    if (!part)
      throw new ExpressionError(
        position ? "*** Invalid expression number" : "*** @ not valid in first expression",
      );
    // In brackets, so that SUBR() is given a copy.
    return { kind: "group", inner: part };
  }

  /** The parser has made strings of the bare names in TRANS(). That of a field is in the other dictionary. */
  private resolveTranslation(name: string, args: Expression[]): Expression {
    const [file, ids, field, action] = args.map((arg) => this.resolve(arg)) as Translation;
    if (file.kind === "string" && field.kind === "string" && parseNumber(field.value) === undefined) {
      return this.translator.translation(name, file.value, ids, field.value, action);
    }
    return call(name, file, ids, field.kind === "name" && field.name === "@ID" ? number(0) : field, action);
  }
}

/** The expressions that read the same in any dictionary, as nearly all do. */
class ParsedSources {
  readonly cache = new BoundedCache((source) => {
    let asksDictionary = false;
    const parsed = parser().parseExpression(source, undefined, () => !(asksDictionary = true));
    return asksDictionary ? undefined : parsed;
  });

  reset(): void {}
}

export function translateIType(translator: SourceTranslator, source: string): Expression {
  const resolver = new NameResolver(translator);
  const { expressions, diagnostics } =
    translator.dictionary.session.state(ParsedSources).cache.get(source) ??
    parser().parseExpression(source, undefined, (name) => translator.isItem(name));
  const parts = expressions.slice(0, -1);
  const last = expressions.at(-1);
  if (!last) throw new ExpressionError(`*** ${diagnostics[0]?.message}`);
  for (const part of parts) resolver.earlier.push(translator.builder.hold(resolver.resolve(part)));
  return resolver.resolve(last);
}
