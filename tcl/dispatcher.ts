// Runs one sentence, by the type of its verb's VOC entry.
import { stampCommand } from "../src/builtins/system/at-variables";
import type { ObjectCode } from "../src/bytecode/object-code";
import { CommandError } from "../src/errors/command-error";
import { Chain, FileError, programError, QmError, Stop } from "../src/errors/errors";
import { Status } from "../src/errors/status";
import { vendorRules } from "../src/session/accounts/account-dialect";
import { osPath } from "../src/session/files/file-paths";
import type { VocEntry } from "../src/session/files/voc-entries";
import type { Session } from "../src/session/session";
import { SentenceArguments } from "./arguments";
import { NotACommand, noteFailure, reportFailure, setReturnCode, Substitute, TclState } from "./flow";
import { expandPrompts } from "./inline-prompts";
import { runMenu } from "./menu";
import { Paragraph } from "./paragraph";
import { resolveCommand } from "./resolve";
import type { Verb } from "./verb";
import { withoutPassword } from "./verbs/network/vfs-password";
import { joinContinued, splitVerb } from "./words";

const procs = () => require("./proc") as typeof import("./proc");

/** Paragraphs, sentences, PROCs and EXECUTEs inside one another. */
const MAX_COMMAND_DEPTH = 200;

export class Dispatcher {
  private readonly verbs: ReadonlyMap<string, Verb>;
  private depth = 0;

  constructor(
    private readonly session: Session,
    verbs: readonly Verb[],
  ) {
    this.verbs = new Map(verbs.map((verb) => [verb.name, verb]));
  }

  runLines(name: string, lines: readonly string[]): void {
    new Paragraph(this.session, name, lines, (sentence) => this.perform(sentence)).run();
  }

  /** Runs a sentence, and then whatever it chains to. `first` stands in for looking its verb up. */
  perform(sentence: string, first?: () => void): void {
    const { vm } = this.session;
    if (this.depth >= MAX_COMMAND_DEPTH) {
      throw programError("LIMIT.CALL_DEPTH", `Commands are nested more than ${MAX_COMMAND_DEPTH} deep`);
    }
    const saved = ["@SENTENCE", "@OPTION"].map((name) => [vm.at(name), vm.at(name).peek()] as const);
    this.depth++;
    try {
      vm.withOwnCommon(() => {
        let next = this.attempt(sentence.trimStart(), first);
        while (next !== undefined) next = this.attempt(next.trimStart());
      });
    } finally {
      this.depth--;
      for (const [cell, value] of saved) cell.set(value);
    }
  }

  /** Runs an entry of any type that can be a command. */
  runEntry(entry: VocEntry, sentence: string): void {
    const { id, type, fields } = entry;
    const { session } = this;
    if (type === "V") this.runVerbEntry(entry, sentence);
    else if (type === "PA") this.asParagraph(sentence, () => this.runLines(id, fields.slice(1)));
    else if (type === "S") this.asParagraph(sentence, () => this.runSentence(fields, sentence));
    else if (type === "PQ" || type === "PQN")
      this.asParagraph(sentence, () => procs().runProc(session, entry, sentence));
    else if (type === "M") runMenu(session, entry);
    else throw new NotACommand(`'${id}' is not valid for this usage`);
  }

  runProgram(program: ObjectCode): void {
    this.asCommand(() => this.session.vm.call(program));
  }

  /** Gives the sentence that is to run in this one's place, if there is one. */
  private attempt(sentence: string, action = () => this.dispatch(sentence)): string | undefined {
    const { session } = this;
    const { vm } = session;
    vm.poll();
    vm.forgetPrograms();
    vm.at("@SENTENCE").set(withoutPassword(sentence));
    stampCommand(session);
    try {
      action();
    } catch (signal) {
      if (signal instanceof Substitute) return signal.sentence;
      if (signal instanceof Chain) {
        if (!signal.keepsCommon && !session.options.has("CHAIN.KEEP.COMMON")) vm.deleteCommon("");
        return expandPrompts(session, signal.command);
      }
      if (!(signal instanceof Stop)) throw signal;
    }
    return undefined;
  }

  private dispatch(sentence: string): void {
    const { session } = this;
    const translated =
      sentence === "" ? undefined : vendorRules(session)?.translateCommand(session, sentence);
    if (!translated) return this.dispatchAsQm(sentence);
    const added = translated.options?.filter((option) => !session.options.has(option)) ?? [];
    for (const option of added) session.options.add(option);
    try {
      for (const each of translated.sentences) this.dispatchAsQm(each);
    } finally {
      for (const option of added) session.options.delete(option);
    }
  }

  private dispatchAsQm(sentence: string): void {
    const [word] = splitVerb(sentence);
    if (word === "" || word === "*") return;
    // A shell command needs no space after its "!".
    const spaced = word.length > 1 && word.startsWith("!") && !this.session.catalogue.scopeOf(word);
    this.runEntry(
      resolveCommand(this.session, spaced ? "!" : word),
      spaced ? `! ${sentence.slice(1)}` : sentence,
    );
  }

  private asParagraph(sentence: string, run: () => void): void {
    const state = this.session.state(TclState);
    const cell = this.session.vm.at("@PARASENTENCE");
    const outer = state.paragraphSentence;
    cell.set((state.paragraphSentence = sentence));
    try {
      run();
    } finally {
      cell.set((state.paragraphSentence = outer));
    }
  }

  private runSentence(fields: string[], sentence: string): void {
    const [stored = ""] = joinContinued(fields.slice(1));
    this.perform(expandPrompts(this.session, stored) + splitVerb(sentence)[1]);
  }

  private runVerbEntry({ id, fields }: VocEntry, sentence: string): void {
    const { session } = this;
    const [, dispatch = "", target = "", option = ""] = fields;
    session.vm.at("@OPTION").set(option);
    if (dispatch === "CA" || dispatch === "CS") {
      const { catalogue } = session;
      const program = dispatch === "CA" ? catalogue.find(target) : catalogue.load(osPath(session, target));
      if (!program) throw programError("NOT_FOUND", `Unable to load '${target}' object code`);
      this.runProgram(program);
    } else if (dispatch === "IN" || dispatch === "OS") {
      const verb = this.verbs.get(dispatch === "OS" ? "SH" : target);
      if (!verb) throw new NotACommand(`Illegal verb '${id}'`);
      const [word, tail] = splitVerb(sentence);
      const full = dispatch === "OS" && target !== "" ? `${word} ${target}${tail}` : sentence;
      this.asCommand(() => this.runVerb(verb, new SentenceArguments(session, full, id, verb.syntax)));
    } else throw new NotACommand(`Verb definition for '${id}' has invalid dispatch code (${dispatch})`);
  }

  private runVerb(verb: Verb, args: SentenceArguments): void {
    const { session } = this;
    try {
      const code = verb.run({ session, args }) ?? (verb.keepsReturnCode ? undefined : 0);
      if (code === undefined) return;
      setReturnCode(session, code);
      if (code < 0) noteFailure(session);
    } catch (error) {
      if (error instanceof CommandError) reportFailure(session, error.message, error.status);
      // A fault that no program was part of is the verb's own, and aborts nothing.
      else if (error instanceof QmError && !error.trace?.length) {
        reportFailure(session, error.message, error instanceof FileError ? error.status : Status.FAILED);
      } else throw error;
    } finally {
      args.close();
    }
  }

  /** Whatever a verb or program leaves open ends with it. */
  private asCommand(run: () => void): void {
    const { store, terminal, printer, commands } = this.session;
    const transactionLevel = store.transactions.level;
    try {
      run();
    } finally {
      if (store.transactions.level > transactionLevel) {
        while (store.transactions.level > transactionLevel) store.transactions.rollback();
        terminal.error("Rolling back uncommitted transactions at this command level");
      }
      if (commands.level === 1 && this.session.vm.stack().length === 0) printer.endCommand();
    }
  }
}
