// The source files that a tool is looking at, and the accounts that they are in.
import path from "node:path";
import type { DialectName } from "../../bytecode/dialects";
import { Explainers } from "../../compiler/explain";
import type { Parameter } from "../../compiler/syntax-tree";
import { statOf } from "../../host/files";
import { recordPath } from "../../store/directory-driver";
import { upcase } from "../../values/characters/letter-case";
import { accountAbove, AccountView, namesIn } from "./account-view";
import { Program, recordOf } from "./program";
import { Texts } from "./texts";

/** A syntax tree is far larger than its text. */
const MOST_PROGRAMS_KEPT = 40;
/** A folder is judged by this many of its files. */
const SAMPLE = 20;

const NOT_SOURCE_FOLDER = /^[$&]|\.(OUT|O|DIC)$|^(ROUTINES|cat|gcat|node_modules)$/;
const SOURCE_FOLDER = /(^|[._-])BP($|[._-])|BP$|INCLUDE|^SYSCOM$/i;
const INCLUDE_FOLDER = /INCL|EQU|^SYSCOM$/i;
const NOT_SOURCE =
  /^\$BASIC\.OPTIONS$|~$|\.(m|md|txt|json|js|mjs|ya?ml|html?|css|xml|csv|sh|py|png|jpg|pdf|o|so)$/;
const LOOKS_LIKE_BASIC =
  /^\s*(SUBROUTINE|PROGRAM|FUNCTION|EQU(ATE)?|COMMON|\$INCLUDE|GOSUB|CRT|PRINT|OPEN)\s+\S/im;
const HEADER = /^[ \t]*(?:PROGRAM|SUB(?:ROUTINE)?|FUNCTION|CLASS)[ \t]+([\w.$%!*-]+)/im;
const INCLUDE =
  /^[ \t]*[$#]?(?:INCLUDE|INSERT)[ \t]+(?:[^\s;]+[ \t]+)*?['"]?([^\s;'"]+)['"]?[ \t]*(?:;|\r?$)/gim;

/** A catalogued program, or one that would be if it were compiled. */
export interface Callee {
  name: string;
  type: string;
  /** A function's result is not among them. */
  params: Parameter[];
  varArgs: boolean;
  program?: Program;
}

export class Workspace {
  readonly texts = new Texts();
  readonly explainers = new Explainers();
  private readonly accounts = new Map<string, AccountView>();
  private readonly programs = new Map<string, Program>();
  /** What takes a look at the whole account to find out, until `forget`. */
  private readonly folders = new Map<AccountView, string[]>();
  private readonly includers = new Map<AccountView, Map<string, string[]>>();

  /** @param usualAccount For files that are in no account. */
  constructor(
    private readonly home: string,
    private readonly usualAccount?: string,
    private readonly dialect?: DialectName,
  ) {}

  accountOf(file: string): AccountView {
    const account = accountAbove(path.dirname(file)) ?? this.usualAccount;
    return this.view(account ?? path.dirname(path.dirname(file)), account !== undefined);
  }

  view(directory: string, isAccount: boolean): AccountView {
    const key = `${isAccount} ${directory}`;
    if (!this.accounts.has(key))
      this.accounts.set(key, new AccountView(directory, isAccount, this.home, this.dialect));
    return this.accounts.get(key)!;
  }

  refresh(): void {
    for (const account of this.accounts.values()) account.refresh();
  }

  rest(): void {
    for (const account of this.accounts.values()) account.rest();
  }

  /** Call when files may have come, gone or changed. */
  forget(): void {
    this.folders.clear();
    this.includers.clear();
  }

  /** The file read as a program in its own right. */
  program(file: string): Program {
    const account = this.accountOf(file);
    let program = this.programs.get(file);
    if (program?.account !== account || !program.isCurrent)
      program = new Program(file, account, this.texts, this.explainers);
    this.programs.delete(file);
    this.programs.set(file, program);
    if (this.programs.size > MOST_PROGRAMS_KEPT) this.programs.delete(this.programs.keys().next().value!);
    return program;
  }

  /** The program that gives the file its meaning: itself, or for an include record one that includes it. */
  programFor(file: string, seen = new Set<string>()): Program {
    seen.add(file);
    for (const other of HEADER.test(this.texts.read(file) ?? "") ? [] : this.includersOf(file)) {
      const program = seen.has(other) ? undefined : this.programFor(other, seen);
      if (program?.table.includes.some(({ included }) => program.pathOfInclude(included) === file))
        return program;
    }
    return this.program(file);
  }

  /** The source files of the account that a file is in, and those beside it. */
  sourcesAround(file: string): string[] {
    const account = this.accountOf(file);
    const folders = new Set([path.dirname(file), ...(account.isAccount ? this.sourceFolders(account) : [])]);
    const open = this.texts.openFiles.filter((other) => folders.has(path.dirname(other)));
    return [...new Set([...[...folders].flatMap(sourcesIn), ...open])];
  }

  /** The programs in which a word may be a name. */
  *programsMentioning(word: string, near: string): Generator<Program> {
    const pattern = new RegExp(word.replace(/[^\w]/g, "\\$&"), "i");
    const given = new Set<string>();
    for (const file of this.sourcesAround(near)) {
      const program = pattern.test(this.texts.read(file) ?? "") ? this.programFor(file) : undefined;
      if (!program || given.has(program.path)) continue;
      given.add(program.path);
      yield program;
    }
  }

  sourceFolders(account: AccountView): string[] {
    if (!this.folders.has(account)) {
      const folders = new Set(account.fileNames().flatMap((name) => account.directoryOf(name) ?? []));
      this.folders.set(account, [...folders].filter((folder) => this.holdsSource(folder)).sort());
    }
    return this.folders.get(account)!;
  }

  holdsSource(folder: string): boolean {
    const name = path.basename(folder);
    if (NOT_SOURCE_FOLDER.test(name)) return false;
    if (SOURCE_FOLDER.test(name) || statOf(`${folder}.OUT`)) return true;
    const sample = namesIn(folder).filter(isSourceName).slice(0, SAMPLE);
    return sample.some((file) => LOOKS_LIKE_BASIC.test(this.texts.read(path.join(folder, file)) ?? ""));
  }

  /** The source comes before the catalogue, because it is what the next compilation will make. */
  callee(name: string, caller: Program): Callee | undefined {
    const { account } = caller;
    const object = account.catalogued(name);
    const { file = "", record = "", path: compiledIn } = object?.source ?? {};
    const folders = [path.dirname(caller.path), ...(account.isAccount ? this.sourceFolders(account) : [])];
    const candidates = object
      ? [account.directoryOf(file), compiledIn].map((folder) => folder && recordPath(folder, record))
      : [...new Set([name, upcase(name), name.toLowerCase(), `${name}.b`])].flatMap((id) =>
          folders.map((folder) => recordPath(folder, id)),
        );
    // Anything may have a subroutine's name, so what the catalogue does not vouch for must have a header.
    const source = candidates.find((each) => {
      const text = each && this.texts.read(each);
      return text !== undefined && (object || HEADER.test(text));
    });
    if (source) return calleeOf(name, this.program(source));
    const main = object?.routines[0];
    if (!object || !main) return undefined;
    const params = main.variables.slice(main.isFunction ? 1 : 0, main.argCount);
    return { name, type: object.type, params, varArgs: main.varArgs };
  }

  /** As callee, but it also reads every source file, for one that has the name in its header or $CATALOGUE. */
  findCallee(name: string, caller: Program): Callee | undefined {
    const known = this.callee(name, caller);
    if (known) return known;
    for (const program of this.programsMentioning(name, caller.path)) {
      const { module, catalogue } = program.parsed;
      if (upcase(catalogue?.name ?? module.name) === upcase(name)) return calleeOf(name, program);
    }
    return undefined;
  }

  private includersOf(file: string): string[] {
    const account = this.accountOf(file);
    let index = account.isAccount ? this.includers.get(account) : undefined;
    if (!index) {
      this.includers.set(account, (index = new Map()));
      for (const source of this.sourcesAround(file)) {
        for (const [, record] of (this.texts.read(source) ?? "").matchAll(INCLUDE)) {
          const key = upcase(record!);
          if (!index.get(key)?.push(source)) index.set(key, [source]);
        }
      }
    }
    return index.get(upcase(recordOf(file))) ?? [];
  }
}

function calleeOf(name: string, program: Program): Callee {
  const { type, params, varArgs } = program.parsed.module;
  return { name, type, params, varArgs, program };
}

const isSourceName = (name: string): boolean =>
  !NOT_SOURCE.test(name) && !/^(README|LICEN[CS]E|Makefile)/.test(name);

export const isRoutine = (file: string): boolean => file.endsWith(".m");

export const sourcesIn = (folder: string): string[] =>
  namesIn(folder)
    .filter(isSourceName)
    .map((name) => path.join(folder, name))
    .filter((file) => statOf(file)?.isFile());

/** Whether it is an include record, by BASIC's rule for names or by the folder that it is in. */
export const isFragment = ({ path: file, text }: Program): boolean =>
  /\.(H|SCR)$/i.test(file) || (INCLUDE_FOLDER.test(path.basename(path.dirname(file))) && !HEADER.test(text));
