// The actions on select lists and alternate key indices.
import { HIGHEST_LIST } from "../../session/lists/select-lists";
import { Cell } from "../../values/cell";
import { FM } from "../../values/marks";
import type { Value } from "../../values/value";
import { runFunction, runStatement } from "../../builtins/by-name";
import type { Client, Handler } from "./client";
import { Action, type Items, type Reply, Result } from "./packets";

const textReply = (client: Client, value: Value): Reply => ({
  body: client.encode(client.session.vm.text(value)),
});

/** Gives what a statement selects, and leaves the client's lists as they were. */
function selection(client: Client, name: string, operands: Record<string, unknown>): Reply {
  const { session } = client;
  const saved = session.lists.take(HIGHEST_LIST);
  try {
    runStatement(session, name, { ...operands, list: HIGHEST_LIST });
    return textReply(client, session.lists.take(HIGHEST_LIST).join(FM));
  } finally {
    session.lists.set(HIGHEST_LIST, saved);
  }
}

function readNext(client: Client, items: Items): Reply {
  const [list, target] = [new Cell(client.list(items.short())), new Cell()];
  const found = runStatement(client.session, "READNEXT", { target, list });
  return found === true ? textReply(client, target.get()) : { result: Result.ELSE };
}

function selectIndex(client: Client, items: Items): void {
  const [file, list] = [client.file(items.short()), client.list(items.short())];
  const index = client.decode(items.filled(items.short()));
  const value = client.decode(items.filled(items.short()));
  runStatement(client.session, "SELECTINDEX", { file, list, index, value });
}

const scanStart =
  (name: string): Handler =>
  (client, items) =>
    void runStatement(client.session, name, {
      file: client.file(items.short()),
      index: client.decode(items.rest()),
    });

const scanStep =
  (name: string): Handler =>
  (client, items) => {
    const [file, list, key] = [client.file(items.short()), client.list(items.short()), new Cell("")];
    runStatement(client.session, name, { file, list, key, index: client.decode(items.rest()) });
    return textReply(client, key.get());
  };

export const listActions = (): Partial<Record<Action, Handler>> => ({
  [Action.SELECT]: (client, items) =>
    void runStatement(client.session, "SELECT", {
      source: client.file(items.short()),
      list: client.list(items.short()),
    }),
  [Action.READ_NEXT]: readNext,
  [Action.CLEAR_SELECT]: (client, items) => client.session.lists.clear(client.list(items.short())),
  [Action.READ_LIST]: (client, items) =>
    textReply(client, client.session.lists.take(client.list(items.short())).join(FM)),
  [Action.SELECT_INDEX]: selectIndex,
  [Action.SET_LEFT]: scanStart("SETLEFT"),
  [Action.SET_RIGHT]: scanStart("SETRIGHT"),
  [Action.SELECT_LEFT]: scanStep("SELECTLEFT"),
  [Action.SELECT_RIGHT]: scanStep("SELECTRIGHT"),
  [Action.INDEX_NAMES]: (client, items) =>
    textReply(client, runFunction(client.session, "INDICES", client.file(items.short()))),
  [Action.INDEX_DETAILS]: (client, items) =>
    textReply(
      client,
      runFunction(client.session, "INDICES", client.file(items.short()), client.decode(items.rest())),
    ),
  [Action.ALL_IDS]: (client, items) => selection(client, "SELECT", { source: client.file(items.short()) }),
  [Action.INDEX_KEYS]: (client, items) =>
    selection(client, "SELECTINDEX", {
      file: client.file(items.short()),
      index: client.decode(items.rest()),
    }),
  [Action.INDEX_IDS]: (client, items) =>
    selection(client, "SELECTINDEX", {
      file: client.file(items.short()),
      index: client.decode(items.bytes(items.short())),
      value: client.decode(items.rest()),
    }),
});
