// One stop of the program: answers the editor's requests until it is to go on.
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Pause } from "../../debugger/front-end";
import { type Goal, NEXT_LINE, outOf, overCalls } from "../../debugger/goals";
import { assign, referenceTo } from "../../debugger/references";
import { isUsersOwn } from "../../debugger/sources";
import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import { swapMarks } from "../../values/marks";
import { describeError } from "../../vm/describe-error";
import type { FrameView } from "../../vm/machine";
import { labelAbove, type SourceMap } from "./source-map";
import { VariableTree, wholeItem } from "./variables";

/** A call, or a GOSUB within one. */
interface Level {
  frame: FrameView;
  offset: number;
  isGosub: boolean;
}

/** In the debug console, `X = 1` sets X as it would in a program. `(X = 1)` compares. */
const ASSIGNMENT =
  /^\s*(?:SET\s+)?(@?[a-z][\w.$%]*(?:->[\w.$%]+|\([^()=]*\)|<[^<>=]*>|\[[^[\]=]*\]|\{[^{}=]*\})*)\s*[-+*/:]?=(?![<>])/i;

export class StoppedProgram {
  /** Set once the program is to go on. */
  next: { goal?: Goal } | undefined;
  private readonly levels: Level[];
  private readonly tree: VariableTree;

  constructor(
    private readonly session: Session,
    private readonly sources: SourceMap,
    private readonly pause: Pause,
  ) {
    this.tree = new VariableTree(session);
    this.levels = session.vm.stack().flatMap((frame) => {
      const offsets = [frame.offset, ...frame.gosubOffsets()];
      return offsets.map((offset, index) => ({ frame, offset, isGosub: index < offsets.length - 1 }));
    });
  }

  /** The adapter's library has the types of the arguments, which come here as JSON. */
  answer(command: string, args: never): object {
    const { depth } = this.pause.frame;
    switch (command) {
      case "continue":
        this.next = {};
        return { allThreadsContinued: true };
      case "next":
      case "stepIn":
      case "stepOut":
        this.next = { goal: { next: overCalls(depth), stepIn: NEXT_LINE, stepOut: outOf(depth) }[command] };
        return {};
      case "stackTrace":
        return this.stackTrace(args);
      case "scopes":
        return { scopes: this.tree.scopesOf(this.frameOf(args)) };
      case "variables":
        return { variables: this.tree.variables(args) };
      case "setVariable":
        return this.tree.set(args);
      case "setExpression":
        return this.setExpression(args);
      case "evaluate":
        return this.evaluate(args);
      case "exceptionInfo":
        return this.exceptionInfo();
      case "source":
        return this.source(args);
      default:
        throw new CommandError(`${command} is not supported`);
    }
  }

  private frameOf({ frameId }: { frameId?: number }): FrameView {
    const level = frameId
      ? this.levels[frameId - 1]
      : (this.levels.find(({ frame }) => isUsersOwn(frame.object)) ?? this.levels[0]);
    if (!level) throw new CommandError("That call is from an earlier stop");
    return level.frame;
  }

  private stackTrace({
    startFrame = 0,
    levels,
  }: DebugProtocol.StackTraceArguments): DebugProtocol.StackTraceResponse["body"] {
    const wanted = this.levels.slice(startFrame, levels ? startFrame + levels : undefined);
    const stackFrames = wanted.map(({ frame, offset, isGosub }, index): DebugProtocol.StackFrame => {
      const written = this.sources.lineAt(frame, offset);
      const part = (isGosub && labelAbove(written)) || frame.routine;
      const hasSource = written.source !== undefined && written.line > 0;
      return {
        id: startFrame + index + 1,
        name: swapMarks(part ? `${frame.program}: ${part}` : frame.program),
        source: hasSource ? written.source : undefined,
        line: hasSource ? written.line : 0,
        column: hasSource ? (written.lines[written.line - 1] ?? "").search(/\S|$/) + 1 : 0,
        presentationHint: isUsersOwn(frame.object) ? "normal" : "subtle",
      };
    });
    return { stackFrames, totalFrames: this.levels.length };
  }

  private evaluate(args: DebugProtocol.EvaluateArguments): DebugProtocol.EvaluateResponse["body"] {
    const { context } = args;
    const frame = this.frameOf(args);
    const text = swapMarks(args.expression);
    const target = context === "repl" ? ASSIGNMENT.exec(text)?.[1] : undefined;
    const reference = target
      ? assign(this.session, frame, text.replace(/^\s*SET\s+(?![-+*/:]?=)/i, ""))
      : referenceTo(this.session, frame, text, context !== "hover");
    const expression = target ?? (/^[^\s:+*/-]+$/.test(text) ? text : `(${text})`);
    const item = wholeItem(text, reference.peek(), expression);
    const { value, type, variablesReference, indexedVariables } = this.tree.describe(
      frame,
      item,
      context === "clipboard" ? Infinity : undefined,
    );
    return { result: value, type, variablesReference, indexedVariables };
  }

  private setExpression(args: DebugProtocol.SetExpressionArguments): DebugProtocol.Variable {
    return this.tree.setItem(
      this.frameOf(args),
      wholeItem(swapMarks(args.expression), undefined),
      args.value,
    );
  }

  private exceptionInfo(): DebugProtocol.ExceptionInfoResponse["body"] {
    const { error } = this.pause;
    if (!error) throw new CommandError("The program has not stopped at an error");
    const [description, stackTrace] = [swapMarks(error.message), swapMarks(describeError(error))];
    return {
      exceptionId: error.exception,
      description,
      breakMode: "unhandled",
      details: { message: description, stackTrace },
    };
  }

  private source({
    source,
    sourceReference,
  }: DebugProtocol.SourceArguments): DebugProtocol.SourceResponse["body"] {
    const content = this.sources.texts[(source?.sourceReference ?? sourceReference) - 1];
    if (content === undefined) throw new CommandError("That source is not to be found");
    return { content, mimeType: "text/x-qmbasic" };
  }
}
