// Finds, loads and runs extensions, and answers what their bytecode asks of the editor.
import type { ObjectCode } from "../../src/bytecode/object-code";
import { decodeObject, encodeObject } from "../../src/bytecode/object-format";
import type { Diagnostic } from "../../src/compiler/syntax-tree";
import { installPath } from "../../src/host/install-path";
import { Callback } from "../../src/query/dictionary/function-builder";
import { DirectoryDriver } from "../../src/store/directory-driver";
import type { DataFile } from "../../src/store/store";
import { Cell } from "../../src/values/cell";
import { upcase } from "../../src/values/characters/letter-case";
import { parsePaddedNumber } from "../../src/values/numbers";
import { flag, type Value } from "../../src/values/value";
import { section } from "../help";
import type { NamedFile } from "../records";
import { refuse } from "../refusal";
import { INSERT } from "../strokes";
import type { Workbench, ExtensionRunner } from "../workbench";
import { compileExtension } from "./compile";
import { CONTROL_FORMS, operationsByName, operationTopics } from "./operations";
import { Request, type Vocabulary } from "./translate";
import { StopExtensions } from "./user-operations";

const EXTENSIONS_FILE = "&SED.EXTENSIONS&";
const SEARCH_LIST = "$$EXTENSION.FILES";
const START_UP = "START.UP";
const OBJECT_SUFFIX = "-EXT";
/** The first field of a compiled extension. Its object code follows, in base 64. */
const OBJECT_HEADER = "Fieldmark SED extension\xfe";
const MAX_EXTENSION_DEPTH = 100;

export class Extensions implements ExtensionRunner {
  readonly commands = new Map<string, string>();
  lastKey: { count?: number; character: string } = { character: "" };
  private readonly globals = new Map([[SEARCH_LIST, EXTENSIONS_FILE]]);
  private readonly loaded = new Map<string, ObjectCode>();
  private readonly editor = new Callback((request, ...operands) => this.answer(request, operands));
  private readonly vocabulary: Vocabulary;
  private depth = 0;
  private hasStarted = false;

  constructor(private readonly sed: Workbench) {
    const tokens = [...sed.functions, { token: "insert", number: INSERT }];
    const keyTokens = new Map(tokens.map(({ token, number }) => [`.${upcase(token)}`, number]));
    this.vocabulary = { operations: operationsByName(), keyTokens };
  }

  startUp(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    if (this.findInAccount(START_UP)) this.run(START_UP, undefined);
  }

  run(name: string, count: number | undefined): void {
    this.lastKey = { count, character: "" };
    try {
      this.sed.console.interruptible(() => this.call(upcase(name.trim()), [], false));
    } catch (error) {
      if (!(error instanceof StopExtensions)) throw error;
    }
  }

  compile(file: NamedFile, id: string, source: string): Diagnostic[] {
    if (!/^[A-Z][A-Z\d.$]*$/.test(id)) refuse("An extension's id is upper case letters, digits, . and $");
    const { object, diagnostics } = compileExtension(this.sed.session, this.vocabulary, id, source);
    if (object) {
      const record = OBJECT_HEADER + encodeObject(object).toString("base64");
      this.sed.records.withLock(file, id + OBJECT_SUFFIX, () => file.data.write(id + OBJECT_SUFFIX, record));
      this.loaded.delete(id);
    }
    return diagnostics;
  }

  unload(): void {
    this.loaded.clear();
  }

  help(): string[] {
    const topics = Object.entries({ "Control and variables": CONTROL_FORMS, ...operationTopics });
    const keyTokens = [...this.vocabulary.keyTokens].map(([name, number]) => ({
      syntax: name.toLowerCase(),
      doc: `${number}`,
    }));
    return [
      ...topics.flatMap(([heading, entries]) => section(heading, entries)),
      ...section("Key tokens", keyTokens),
    ];
  }

  private call(name: string, operands: string[], needsValue: boolean): Value {
    const object = this.load(name);
    const isFunction = object.type === "function";
    const fail = (code: number, reason: string) =>
      refuse(`Error ${code} running extension: ${name} ${reason}`);
    if (isFunction && !needsValue) refuse("Cannot run a FUNC extension");
    if (needsValue && !isFunction) fail(4, "is a PROC, which gives no value");
    // Its first arguments are a function's result, and the editor.
    const wanted = object.routines[0]!.argCount - (isFunction ? 2 : 1);
    if (operands.length !== wanted) fail(7, `takes ${wanted} argument(s), not ${operands.length}`);
    if (this.depth >= MAX_EXTENSION_DEPTH) fail(5, `is more than ${MAX_EXTENSION_DEPTH} calls deep`);
    const { vm } = this.sed.session;
    this.depth++;
    try {
      if (isFunction) return vm.evaluate(object, this.editor, ...operands);
      vm.call(
        object,
        [this.editor, ...operands].map((value) => new Cell(value)),
      );
      return "";
    } finally {
      this.depth--;
    }
  }

  private answer(request: string, operands: string[]): Value {
    const [first = "", second = ""] = operands;
    switch (request) {
      case Request.GET_GLOBAL:
        return this.globals.get(first) ?? "";
      case Request.SET_GLOBAL:
        this.globals.set(first, second);
        return "";
      case Request.AS_NUMBER:
        return parsePaddedNumber(first) ?? 0;
      case Request.CALL_PROC:
      case Request.CALL_FUNC:
        return this.call(first, operands.slice(1), request === Request.CALL_FUNC);
    }
    const operation = this.vocabulary.operations.get(request);
    if (!operation?.run) refuse(`This extension uses ${request}, which needs a newer Fieldmark`);
    const result = operation.run(this.sed, ...operands) ?? "";
    return typeof result === "boolean" ? flag(result) : result;
  }

  private load(name: string): ObjectCode {
    const object =
      this.loaded.get(name) ?? this.findInAccount(name) ?? this.findInSystem(name) ?? this.findExample(name);
    this.loaded.set(name, object ?? refuse(`Extension ${name} not found`));
    return object!;
  }

  private findInAccount(name: string): ObjectCode | undefined {
    for (const fileName of this.globals.get(SEARCH_LIST)!.split(" ")) {
      const object = this.findIn(this.sed.records.find(fileName)?.data, name);
      if (object) return object;
    }
    return undefined;
  }

  private findInSystem(name: string): ObjectCode | undefined {
    const file = this.sed.session.files.openSystem(EXTENSIONS_FILE);
    try {
      return this.findIn(file, name);
    } finally {
      file?.close();
    }
  }

  private findExample(name: string): ObjectCode | undefined {
    return this.fromSource(name, new DirectoryDriver(installPath("accounts", "SED.EXTENSIONS")).read(name));
  }

  /** One that QM compiled is compiled again, from the source beside it. */
  private findIn(file: DataFile | undefined, name: string): ObjectCode | undefined {
    const record = file?.read(name + OBJECT_SUFFIX);
    if (record === undefined) return undefined;
    if (!record.startsWith(OBJECT_HEADER)) return this.fromSource(name, file?.read(name));
    return decodeObject(Buffer.from(record.slice(OBJECT_HEADER.length), "base64"));
  }

  private fromSource(name: string, source: string | undefined): ObjectCode | undefined {
    if (source === undefined) return undefined;
    const { object, diagnostics } = compileExtension(this.sed.session, this.vocabulary, name, source);
    const [fault] = diagnostics;
    return fault
      ? refuse(`Extension ${name}, ${fault.line.number}.${fault.column}: ${fault.message}`)
      : object;
  }
}
