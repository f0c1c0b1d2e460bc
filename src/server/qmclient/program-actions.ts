// The actions that run programs: choosing an account, calling a subroutine and executing a command.
import { returnCode, ReturnToPrompt, TclState } from "../../../tcl/flow";
import { logTo } from "../../../tcl/verbs/commands/logging-in";
import { withoutPassword } from "../../../tcl/verbs/network/vfs-password";
import { stampCommand } from "../../builtins/system/at-variables";
import { Abort, Chain, Stop } from "../../errors/errors";
import { NotAnAccount } from "../../login";
import { isAccount } from "../../session/accounts/accounts";
import { TranslationFiles } from "../../session/files/lookup";
import type { Session } from "../../session/session";
import { linesToFields } from "../../session/terminal/output";
import { Cell } from "../../values/cell";
import { formFor } from "../../values/characters/encodings";
import { upcase } from "../../values/characters/letter-case";
import type { Client, Handler } from "./client";
import { Action, BadRequest, counted, failure, type Items, long, type Reply, Result, short } from "./packets";

/** Thrown through the running command when the client ends it at a prompt. */
export class CommandEnded extends Abort {}

/** What the session has shown since this was last asked, with line feeds between the lines. */
export function takeOutput({ session, device }: Client): string {
  session.terminal.flush();
  return formFor().codec.decode(device.takeOutput());
}

/** Whatever a program leaves behind ends with the request, but for named common, locks and select lists. */
function asRequest<T>(session: Session, run: () => T): T {
  const { store, terminal, printer, vm } = session;
  vm.forgetPrograms();
  stampCommand(session);
  try {
    return vm.withOwnCommon(run);
  } finally {
    while (store.transactions.level > 0) store.transactions.rollback();
    terminal.data.length = 0;
    terminal.output.hushed = false;
    session.state(TclState).replies.clear();
    session.state(TranslationFiles).close();
    printer.endCommand();
  }
}

function chooseAccount(client: Client, items: Items): Reply {
  const name = upcase(client.decode(items.rest()));
  const directory = client.findAccount(name);
  const refusal = new BadRequest(`Unable to change to account ${name}`);
  const { opened } = client;
  if (directory === undefined || (opened && !isAccount(opened.store, directory))) throw refusal;
  try {
    if (opened) asRequest(opened, () => logTo(opened, directory));
    else client.openSession(directory).commands.start();
  } catch (error) {
    throw error instanceof NotAnAccount ? refusal : error;
  }
  return { body: client.encode(linesToFields(takeOutput(client))) };
}

/** The C client copies each into its caller's argument, which may be a constant if nothing is expected back. */
function changedArguments(client: Client, cells: Cell[], sent: string[]): Buffer {
  const items = cells.flatMap((cell, index) => {
    const text = client.session.vm.text(cell.peek() ?? "");
    return text === sent[index] ? [] : [short(index + 1), counted(long, client.encode(text))];
  });
  return Buffer.concat(items);
}

function call(client: Client, items: Items): Reply {
  const { session } = client;
  const name = upcase(client.decode(items.filled(items.short())));
  const count = items.short();
  if (count < 0) throw new BadRequest("Invalid argument count");
  const sent = Array.from({ length: count }, () => client.decode(items.filled(items.long())));
  if (client.restriction > 1 && !session.catalogue.find(name)?.qmcall)
    return failure(
      client.encode(`This connection may call only subroutines that have $QMCALL, and not ${name}`),
    );
  const cells = sent.map((text) => new Cell(text));
  try {
    asRequest(session, () => {
      try {
        session.vm.call(name, cells);
      } catch (signal) {
        if (signal instanceof Chain) session.commands.execute(signal.command);
        else if (!(signal instanceof Stop)) throw signal;
      }
    });
    return { body: changedArguments(client, cells, sent) };
  } finally {
    for (const cell of cells) cell.set(undefined);
  }
}

function execute(client: Client, items: Items, askClient: () => Uint8Array): Reply {
  const { session, device } = client;
  if (client.restriction > 0) return failure("This connection may not execute commands");
  const command = client.decode(items.rest());
  device.askClient = askClient;
  try {
    session.vm.at("@COMMAND").set(withoutPassword(command));
    asRequest(session, () => session.commands.execute(command));
  } catch (signal) {
    if (!(signal instanceof CommandEnded || signal instanceof ReturnToPrompt)) throw signal;
  } finally {
    device.askClient = undefined;
  }
  return { status: returnCode(session), body: client.encode(linesToFields(takeOutput(client))) };
}

function nothingIsWaiting(): never {
  throw new BadRequest("No command is waiting for input");
}

/** Fieldmark has no licensed packages. */
const refusePackage = (): Reply => ({ result: Result.ELSE });

/** @param askClient Sends the output so far, and gives the client's line. */
export const programActions = (askClient: () => Uint8Array): Partial<Record<Action, Handler>> => ({
  [Action.ACCOUNT]: chooseAccount,
  [Action.CALL]: call,
  [Action.EXECUTE]: (client, items) => execute(client, items, askClient),
  [Action.RESPOND]: nothingIsWaiting,
  [Action.END_COMMAND]: nothingIsWaiting,
  [Action.ENTER_PACKAGE]: refusePackage,
  [Action.EXIT_PACKAGE]: refusePackage,
});
