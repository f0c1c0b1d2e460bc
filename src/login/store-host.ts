// What the store needs of the layers above it.
import { CommandError } from "../errors/command-error";
import { programError } from "../errors/errors";
import { recordText, recordValue } from "../session/files/collection-records";
import { FileVariable } from "../session/files/file-variable";
import { ActivityNotice } from "../session/processes/activity";
import { answerRequest } from "../session/processes/requests";
import type { Session } from "../session/session";
import { VirtualFiles } from "../session/vfs/virtual-files";
import type { KeyFunction, StoreHost, TriggerCall } from "../store/backend";
import { Cell } from "../values/cell";
import { flag, isTrue } from "../values/value";
import { keyFileOf } from "../session/config";

const fields = () => require("../query/compile-field") as typeof import("../query/compile-field");

function compileKey(session: Session, definition: string, dictionaryPath: string | undefined): KeyFunction {
  const dictionary =
    dictionaryPath === undefined ? undefined : session.store.open(dictionaryPath, { readOnly: true });
  try {
    return fields().compileField(session, dictionary, definition);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    throw programError("INVALID_ITYPE", `An index of this file cannot be kept up to date: ${error.message}`);
  }
}

function callTrigger(session: Session, { name, mode, id, record, onError, file, fileName }: TriggerCall) {
  const { vm } = session;
  const program = session.catalogue.find(name);
  if (!program) throw programError("NOT_FOUND", `The trigger ${name} is not catalogued`);
  const returnCode = vm.at("@TRIGGER.RETURN.CODE");
  // A delete or a clear has no record to give.
  const data = record === "" ? record : recordValue(file, record);
  const args = [mode, id, data, flag(onError), new FileVariable(file, fileName)].map(
    (value) => new Cell(value),
  );
  returnCode.set(0);
  try {
    // The file is the fifth argument, which a trigger need not declare.
    vm.call(program, args.slice(0, Math.max(program.routines[0]!.argCount, 4)));
    const result = args[2]!.get();
    return {
      record: record === "" ? vm.text(result) : recordText(vm, file, result),
      refused: isTrue(returnCode.get()),
    };
  } finally {
    for (const cell of args) cell.set(undefined);
  }
}

/** The rest of a sentence may hold data, or a password. */
const verbOf = ({ vm }: Session): string =>
  /\S*/.exec(vm.text(vm.at("@SENTENCE").peek() ?? "").trimStart())![0];

export const storeHost = (session: Session): StoreHost => ({
  home: session.home,
  compileKey: (definition, dictionaryPath) => compileKey(session, definition, dictionaryPath),
  callTrigger: (call) => callTrigger(session, call),
  whileWaiting(mayHoldMutex) {
    session.terminal.flush();
    session.state(ActivityNotice).postIfDue();
    if (!mayHoldMutex) session.terminal.suspendIfTold();
    session.terminal.tick();
  },
  // It is about the machine and not the program, so it is neither captured nor kept waiting.
  warn: (notice) => session.terminal.device.write(Buffer.from(`${notice}\n`), "error"),
  writesLost: () => session.terminal.discard(),
  openVirtual: (path, { account = session.account.directory }, homeLocks) =>
    session
      .state(VirtualFiles)
      .open(path, { account, homeLocks, compileKey: compileKey.bind(undefined, session) }),
  program: () => session.vm.programName ?? verbOf(session),
  keyFile: () => keyFileOf(session.config),
  namedKey(name) {
    const { KeyVault } =
      require("../session/accounts/key-vault") as typeof import("../session/accounts/key-vault");
    return new KeyVault(session).secretOf(name);
  },
  receive: (request) => answerRequest(session, request),
});
