// Makes a QMBasic syntax tree of an extension, for the same code generator as programs have.
import { binary, call, number, text, variable } from "../../src/compiler/shorthand";
import type { Expression, Module, Statement, StatementBody } from "../../src/compiler/syntax-tree";
import { counted } from "../../src/errors/wording";
import { CALL_BACK } from "../../src/query/dictionary/function-builder";
import type { Operation } from "./declare";
import type { Fault, Form, Parsed, Procedure } from "./parse";
import type { SourceMap } from "./source-map";

/** What bytecode asks of the editor, besides the operations. No extension can spell these names. */
export const Request = {
  GET_GLOBAL: "(get)",
  SET_GLOBAL: "(set)",
  AS_NUMBER: "(number)",
  CALL_PROC: "(proc)",
  CALL_FUNC: "(func)",
} as const;

/** The hidden first argument of every extension, through which it reaches the editor. */
const EDITOR = "~editor";
const AT_NAMES = "IM FM VM SM TM LOGNAME CRTHIGH CRTWIDE DATE TIME PATH SENTENCE TERM.TYPE TTY USERNO WHO";
const STATEMENT_FORMS = new Set(["SET", "LOOP", "EXIT", "RETURN"]);

export interface Vocabulary {
  operations: ReadonlyMap<string, Operation>;
  /** By name, such as ".NEWLINE". */
  keyTokens: ReadonlyMap<string, number>;
}

type OperationForm = Form & { kind: "operation" };

const request = (name: string, ...operands: Expression[]): Expression =>
  call(CALL_BACK, variable(EDITOR), text(name), ...operands);

const discard = (expression: Expression): StatementBody => ({ kind: "evaluate", expression, discard: true });

/** Text that is not a number counts as zero. */
function asNumber(operand: Expression): Expression {
  const isNumber = operand.kind === "number" || (operand.kind === "binary" && operand.operator !== ":");
  return isNumber ? operand : request(Request.AS_NUMBER, operand);
}

const routineName = ({ name }: Procedure): string => `~${name}`;

export class Translator {
  readonly faults: Fault[] = [];
  private readonly variables = new Set<string>();
  private readonly locals = new Map<string, Procedure>();
  private procedure: Procedure;
  private loops = 0;

  constructor(
    private readonly parsed: Parsed,
    private readonly map: SourceMap,
    private readonly vocabulary: Vocabulary,
  ) {
    this.procedure = parsed.main;
    for (const local of parsed.locals) {
      const { name } = local;
      if (this.locals.has(name) || vocabulary.operations.has(name) || STATEMENT_FORMS.has(name))
        this.fault(local, `The name ${name} is already in use`);
      else this.locals.set(name, local);
    }
  }

  module(name: string): Module {
    const { main } = this.parsed;
    const locals = [...this.locals.values()];
    const [outer, ...inner] = [main, ...locals].map((procedure) => this.routine(procedure));
    const declarations = locals.flatMap((local, at): StatementBody[] =>
      local.isFunction
        ? [{ kind: "deffun", name: routineName(local), params: inner[at]!.params, local: true }]
        : [],
    );
    const startNull = [...this.variables].map((known): StatementBody => ({
      kind: "assign",
      target: variable(known),
      value: text(""),
    }));
    const routines = locals.map((local, at) =>
      this.placed(local, { kind: "routine", scope: "local", ...inner[at]! }),
    );
    return {
      ...outer!,
      name,
      line: this.map.placeOf(main.at).line,
      params: [{ name: EDITOR }, ...outer!.params],
      inherits: [],
      body: [
        ...[...declarations, ...startNull].map((body) => this.placed(main, body)),
        ...outer!.body,
        ...routines,
      ],
    };
  }

  /** Local procedures share all the variables of their extension, so arguments are copied into those. */
  private routine(procedure: Procedure) {
    this.procedure = procedure;
    const params = procedure.params.map((_, at) => ({ name: `${routineName(procedure)}~${at}` }));
    const copies = procedure.params.map((name, at) =>
      this.placed(procedure, { kind: "assign", target: this.local(name), value: variable(params[at]!.name) }),
    );
    const end = this.placed(procedure, {
      kind: "return",
      value: procedure.isFunction ? number(0) : undefined,
    });
    const type = procedure.isFunction ? ("function" as const) : ("subroutine" as const);
    const body = [...copies, ...this.statements(procedure.body), end];
    return { type, name: routineName(procedure), params, varArgs: false, body };
  }

  private placed({ at }: { at: number }, body: StatementBody): Statement {
    return { ...body, ...this.map.placeOf(at) };
  }

  /** Gives a stand-in, so that the rest can be checked. */
  private fault({ at }: { at: number }, message: string): Expression {
    this.faults.push({ at, message });
    return text("");
  }

  private local(name: string): Expression {
    this.variables.add(name);
    return variable(name);
  }

  private statements(forms: Form[]): Statement[] {
    return forms.flatMap((form) => this.statement(form).map((body) => this.placed(form, body)));
  }

  private statement(form: Form): StatementBody[] {
    if (form.kind === "switch") return this.switch(form);
    if (form.kind === "if") {
      const condition = this.value(form.condition);
      return [
        { kind: "if", condition, then: this.statements(form.then), else: this.statements(form.otherwise) },
      ];
    }
    if (form.kind !== "operation")
      return [discard(this.fault(form, "An operation in brackets is needed here"))];
    if (STATEMENT_FORMS.has(form.name)) return [this.controlForm(form)];
    const local = this.locals.get(form.name);
    if (local?.isFunction === false)
      return [{ kind: "gosub", label: routineName(local), args: this.byValue(form, local) }];
    return [discard(this.operation(form, false))];
  }

  private switch(form: Form & { kind: "switch" }): StatementBody[] {
    const subject = variable(`~switch${form.at}`);
    const value = this.value(form.subject);
    const { line } = this.map.placeOf(form.at);
    const branches = form.cases.map((choice) => ({
      line,
      condition: binary(subject, "=", this.value(choice.value)),
      body: this.statements(choice.body),
    }));
    branches.push({ line, condition: number(1), body: this.statements(form.otherwise) });
    return [
      { kind: "assign", target: subject, value },
      { kind: "case", branches },
    ];
  }

  private controlForm(form: OperationForm): StatementBody {
    const [first, second] = form.operands;
    if (form.name === "LOOP") {
      this.loops++;
      const body = this.statements(form.operands);
      this.loops--;
      return { kind: "loop", body };
    }
    const wanted = form.name === "SET" ? 2 : form.name === "RETURN" && this.procedure.isFunction ? 1 : 0;
    if (!this.hasOperands(form, wanted, wanted)) return discard(text(""));
    if (form.name === "RETURN") return { kind: "return", value: first && this.value(first) };
    if (form.name === "SET") return this.assignment(first!, this.value(second!));
    return this.loops > 0 ? { kind: "exit" } : discard(this.fault(form, "EXIT is not inside a loop"));
  }

  private assignment(target: Form, value: Expression): StatementBody {
    if (target.kind !== "variable" || /^[%@.]/.test(target.name))
      return discard(this.fault(target, "Only a local or global variable can be set"));
    if (target.name.startsWith("$")) return discard(request(Request.SET_GLOBAL, text(target.name), value));
    return { kind: "assign", target: this.local(target.name), value };
  }

  private value(form: Form): Expression {
    if (form.kind === "number") return number(form.value);
    if (form.kind === "string") return text(form.value);
    if (form.kind === "variable") return this.named(form) ?? this.fault(form, `There is no ${form.name}`);
    if (form.kind === "operation" && !STATEMENT_FORMS.has(form.name)) return this.operation(form, true);
    return this.fault(
      form,
      `${form.kind === "operation" ? form.name : form.kind.toUpperCase()} gives no value`,
    );
  }

  private named({ name }: Form & { kind: "variable" }): Expression | undefined {
    const { operations, keyTokens } = this.vocabulary;
    switch (name[0]) {
      case "$":
        return request(Request.GET_GLOBAL, text(name));
      case "%":
        return operations.has(name) ? request(name) : undefined;
      case "@":
        return AT_NAMES.split(" ").includes(name.slice(1)) ? variable(name) : undefined;
      case ".":
        return keyTokens.has(name) ? number(keyTokens.get(name)!) : undefined;
      default:
        return this.local(name);
    }
  }

  /** A name that is neither built in nor local is another extension, which is looked for when it is reached. */
  private operation(form: OperationForm, needsValue: boolean): Expression {
    const { name } = form;
    const builtIn = this.vocabulary.operations.get(name);
    const local = this.locals.get(name);
    const givesValue = builtIn?.givesValue ?? local?.isFunction ?? needsValue;
    if (givesValue !== needsValue)
      return this.fault(form, needsValue ? `${name} gives no value` : `The value of ${name} must be used`);
    if (local) return call(routineName(local), ...this.byValue(form, local));
    const operands = form.operands.map((operand) => this.value(operand));
    if (!builtIn) return request(needsValue ? Request.CALL_FUNC : Request.CALL_PROC, text(name), ...operands);
    if (!this.hasOperands(form, builtIn.least, builtIn.most)) return text("");
    return builtIn.translate?.(operands, asNumber) ?? request(name, ...operands);
  }

  private byValue(form: OperationForm, { params }: Procedure): Expression[] {
    this.hasOperands(form, params.length, params.length);
    return form.operands.map((operand) => ({ kind: "group", inner: this.value(operand) }));
  }

  private hasOperands(form: OperationForm, least: number, most: number): boolean {
    const given = form.operands.length;
    if (given >= least && given <= most) return true;
    const limit =
      least === most
        ? counted(least, "argument")
        : given < least
          ? `at least ${counted(least, "argument")}`
          : `at most ${counted(most, "argument")}`;
    this.fault(form, `${form.name} takes ${limit}, not ${given}`);
    return false;
  }
}
