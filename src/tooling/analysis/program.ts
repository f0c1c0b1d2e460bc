// One source file, as the compiler sees it. Nothing is stored, and $EXECUTE runs nothing.
import path from "node:path";
import type { Library } from "../../bytecode/signature";
import { compile, type Compiled, type CompileOptions } from "../../compiler/compile";
import type { Explainers } from "../../compiler/explain";
import { NameRecorder } from "../../compiler/names/recorder";
import type { NameTable } from "../../compiler/names/table";
import { type Parsed, parseModule } from "../../compiler/parse-module";
import type { IncludedRecord, SourceLine } from "../../compiler/syntax-tree";
import { library, vendorDialect } from "../../dialects/library";
import type { VendorDialect } from "../../dialects/vendor";
import { OPTIONS_RECORD } from "../../session/programs/compilation";
import { recordPath } from "../../store/directory-driver";
import { idOfFileName } from "../../store/file-names";
import type { AccountView } from "./account-view";
import type { Texts } from "./texts";

export class Program {
  /** There is none for QM's own. */
  readonly dialect: VendorDialect | undefined;
  readonly text: string;
  readonly parsed: Parsed;
  readonly table: NameTable;
  private readonly options: CompileOptions;
  private result: Compiled | undefined;
  /** Every record that was asked for, with the answer. */
  private readonly inputs = new Map<string, { wanted: IncludedRecord; path?: string; text?: string }>();

  constructor(
    readonly path: string,
    readonly account: AccountView,
    private readonly texts: Texts,
    explainers: Explainers,
  ) {
    this.text = texts.read(path) ?? "";
    const listener = new NameRecorder(library, explainers);
    this.options = {
      record: recordOf(path),
      source: this.text,
      library,
      listener,
      dialect: account.dialect,
      readInclude: (file, record) => this.read({ file, record }),
      execute: () => {},
      basicOptions:
        this.read({ record: OPTIONS_RECORD }) ?? this.read({ file: "VOC", record: OPTIONS_RECORD }),
    };
    this.parsed = parseModule(this.options);
    this.table = listener.finish(this.parsed);
    this.dialect = this.parsed.module.dialect && vendorDialect(this.parsed.module.dialect);
  }

  get library(): Library {
    return this.dialect ?? library;
  }

  get compiled(): Compiled {
    return (this.result ??= compile(this.options, this.parsed));
  }

  /** Whether it and all that it includes are as they were. */
  get isCurrent(): boolean {
    return (
      (this.texts.read(this.path) ?? "") === this.text &&
      this.account.dialect === this.options.dialect &&
      [...this.inputs.values()].every(({ wanted, text }) => this.look(wanted).text === text)
    );
  }

  /** Undefined for a record of a hashed file. */
  pathOfInclude({ file, record }: IncludedRecord): string | undefined {
    return this.inputs.get(`${file}\n${record}`)?.path;
  }

  pathOf({ included }: SourceLine): string | undefined {
    return included ? this.pathOfInclude(included) : this.path;
  }

  private read(wanted: IncludedRecord): string | undefined {
    const found = this.look(wanted);
    this.inputs.set(`${wanted.file}\n${wanted.record}`, { wanted, ...found });
    return found.text;
  }

  private look({ file, record }: IncludedRecord): { path?: string; text?: string } {
    const found =
      file === undefined
        ? { path: recordPath(path.dirname(this.path), record) }
        : this.account.find(file, record);
    if (!found || "text" in found) return found ?? {};
    return { path: found.path, text: found.path === undefined ? undefined : this.texts.read(found.path) };
  }
}

export const recordOf = (file: string): string => idOfFileName(path.basename(file));
