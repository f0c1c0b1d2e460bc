import { FM, splitOn, swapMarks } from "../../values/marks";
import { readVariable } from "../commands/command-state";
import type { Session } from "../session";

/** PSTAT's levels, which add up. */
const EVERY_PROGRAM = 1;
const GOSUBS = 2;

/** What PSTAT shows of this session. */
export function describeStatus(session: Session, level: number): string[] {
  const { self } = session.store.users;
  const frames = session.vm.stack();
  const programs = (level & EVERY_PROGRAM ? frames : frames.slice(0, 1)).flatMap(
    ({ program, line, gosubs }) => [
      `${program} ${line}`,
      ...(level & GOSUBS ? gosubs.map((from) => `${" ".repeat(program.length)} ${from}`) : []),
    ],
  );
  const note = session.vm.text(session.vm.at("@PSTAT").peek() ?? "");
  return [
    `Account: ${session.account.name.padEnd(16)}${self.phantom === undefined ? "" : "(Phantom process)"}`.trimEnd(),
    `Command: ${readVariable(session, "@SENTENCE") ?? ""}`,
    ...splitOn(note, FM),
    ...(programs.length > 0 ? programs : ["Command processor"]),
    ...describeWait(session),
  ];
}

function describeWait({ store }: Session): string[] {
  const locks = store.locks.list();
  const wanted = locks.find(({ user, waiting }) => waiting && user === store.userNumber);
  if (!wanted) return [];
  const { path, id } = wanted;
  const holder = locks.find(
    (lock) =>
      !lock.waiting &&
      lock.user !== wanted.user &&
      lock.path === path &&
      (id === "" || [id, ""].includes(lock.id)),
  );
  return [
    `Waiting for ${id === "" ? "file" : "record"} lock${holder ? ` held by user ${holder.user}` : ""}`,
    `   File ${swapMarks(path)}`,
    ...(id === "" ? [] : [`   Record ${id}`]),
  ];
}
