// The command processor: levels, aborts, and what happens around a command typed at the prompt.
import type { ObjectCode } from "../src/bytecode/object-code";
import { CommandError } from "../src/errors/command-error";
import { Abort, Logout, QmError, Unwind } from "../src/errors/errors";
import type { CommandProcessor, ExecuteOptions } from "../src/session/commands/command-processor";
import { TranslationFiles } from "../src/session/files/lookup";
import { readVocEntry, type VocEntry, vocTypeOf } from "../src/session/files/voc-entries";
import type { Session } from "../src/session/session";
import { VirtualFiles } from "../src/session/vfs/virtual-files";
import { FM } from "../src/values/marks";
import { describeError } from "../src/vm/describe-error";
import { CommandStack } from "./command-stack";
import { Dispatcher } from "./dispatcher";
import { runDotCommand } from "./dot-commands";
import { reportFailure, returnCode, ReturnToPrompt, runHook, TclState } from "./flow";
import type { Verb } from "./verb";
import { withoutPassword } from "./verbs/network/vfs-password";

type Topics = Readonly<Record<string, readonly Verb[]>>;

/** For anything that may be thrown. An error that is not QM's is a fault of Fieldmark or of the machine. */
export function describeFailure(error: unknown): string {
  if (error instanceof QmError) return describeError(error);
  if (error instanceof CommandError) return error.message;
  if (!(error instanceof Error)) return "Internal error";
  return "code" in error || error instanceof RangeError ? error.message : `Internal error: ${error.message}`;
}

class Processor implements CommandProcessor {
  level = 1;
  readonly verbs: readonly Verb[];
  private readonly dispatcher: Dispatcher;

  constructor(
    private readonly session: Session,
    readonly topics: Topics,
  ) {
    this.verbs = Object.values(topics).flat();
    this.dispatcher = new Dispatcher(session, this.verbs);
  }

  execute(commands: string, { trappingAborts, currentLevel }: ExecuteOptions = {}): number {
    const { vm, printer } = this.session;
    const { level } = this;
    const leaveCommand = currentLevel ? undefined : printer.enterCommand();
    if (!currentLevel) {
      this.level++;
      vm.at("@ABORT.CODE").set(0);
    }
    try {
      this.runCommands(commands);
    } catch (error) {
      const goesFurther =
        error instanceof Logout ||
        error instanceof ReturnToPrompt ||
        (error instanceof QmError && vm.catches(error.exception));
      if (!trappingAborts || goesFurther) throw error;
      this.noteAbort(error);
    } finally {
      this.level = level;
      leaveCommand?.();
    }
    return returnCode(this.session);
  }

  run(command: string): boolean {
    const typed = command.trimStart();
    return this.atPrompt(() => {
      const isDotCommand = /^\.[A-Z?]/i.test(typed);
      const sentence = isDotCommand ? runDotCommand(this.session, typed) : typed;
      if (!isDotCommand) this.session.state(CommandStack).push(typed);
      if (sentence === undefined) return;
      this.setCommand(sentence);
      this.runCommands(sentence);
    });
  }

  runProgram(program: ObjectCode, sentence: string): boolean {
    return this.atPrompt(() => {
      this.setCommand(sentence);
      this.dispatcher.perform(sentence, () => this.dispatcher.runProgram(program));
    });
  }

  start(): boolean {
    return this.atPrompt(() => {
      const systemVoc = this.session.files.openSystem("VOC");
      const master = systemVoc && readVocEntry(systemVoc, "MASTER.LOGIN");
      systemVoc?.close();
      if (master) this.runEntry(master);
      runHook(this.session, "LOGIN");
    });
  }

  finish(): boolean {
    const outcome = this.attempt(() => runHook(this.session, "ON.EXIT"));
    if (outcome === "aborted") this.session.terminal.error("ON.EXIT paragraph aborted!");
    return outcome === "done";
  }

  private setCommand(sentence: string): void {
    const { vm } = this.session;
    this.session.state(TclState).paragraphSentence = sentence;
    for (const name of ["@COMMAND", "@PARASENTENCE"]) vm.at(name).set(withoutPassword(sentence));
  }

  private runEntry(entry: VocEntry): void {
    this.dispatcher.perform(entry.id, () => this.dispatcher.runEntry(entry, entry.id));
  }

  /** The fields may also be a whole paragraph, sentence or PROC, with its type line. */
  private runCommands(commands: string): void {
    const fields = commands.split(FM);
    try {
      const isEntry = fields.length > 1 && /^(PA|PQN?)( |$)/i.test(fields[0]!);
      if (isEntry) this.runEntry({ id: fields[0]!, type: vocTypeOf(fields[0]!), fields });
      else this.dispatcher.runLines("", fields);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      reportFailure(this.session, error.message, error.status);
    }
  }

  /** Shows an error, unless it has been shown, and sets the @ABORT variables. */
  private noteAbort(error: unknown): void {
    const { vm, terminal, options } = this.session;
    const message =
      error instanceof Abort ? error.message : error instanceof Unwind ? "" : describeFailure(error);
    const wasHushed = terminal.output.hushed;
    terminal.output.hushed = false;
    if (message !== "" && (wasHushed || !(error instanceof Unwind))) terminal.error(message);
    if (error instanceof QmError && options.has("DUMP.ON.ERROR")) this.session.dump();
    vm.at("@ABORT.CODE").set(error instanceof Abort ? error.code : 1);
    vm.at("@ABORT.MESSAGE").set(message.split("\n", 1)[0]!);
  }

  private atPrompt(action: () => void): boolean {
    const outcome = this.attempt(action);
    if (outcome === "aborted") this.runOnAbort();
    return outcome === "done";
  }

  private runOnAbort(): void {
    const { session } = this;
    const state = session.state(TclState);
    do {
      state.recovering = true;
      if (this.attempt(() => runHook(session, "ON.ABORT")) !== "aborted") return;
      // A script that has run out of input would abort for ever.
    } while (!state.recovering && session.terminal.interactive);
    session.terminal.error("ON.ABORT paragraph aborted!");
  }

  private attempt(action: () => void): "done" | "failed" | "aborted" {
    const { session } = this;
    const state = session.state(TclState);
    state.failed = false;
    try {
      try {
        session.store.refresh();
        action();
      } finally {
        this.endCommand();
      }
    } catch (error) {
      if (error instanceof Logout) throw error;
      if (error instanceof CommandError) reportFailure(session, error.message, error.status);
      else if (!(error instanceof ReturnToPrompt)) return this.abandon(error);
    }
    return state.failed ? "failed" : "done";
  }

  private endCommand(): void {
    const { session } = this;
    session.terminal.data.length = 0;
    session.state(TclState).replies.clear();
    session.state(TranslationFiles).close();
    try {
      session.state(VirtualFiles).endCommand();
    } finally {
      session.store.sync();
    }
  }

  private abandon(error: unknown): "aborted" {
    const { store, lists } = this.session;
    this.noteAbort(error);
    store.unlockAll();
    lists.clear(0);
    return "aborted";
  }
}

export const createCommandProcessor = (session: Session, topics: Topics): CommandProcessor =>
  new Processor(session, topics);
