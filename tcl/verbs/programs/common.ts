import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { verb } from "../../verb";

const namedBlocks = ({ vm }: Session): string[] => vm.commonNames().filter(Boolean).sort();

const isInUse = ({ vm }: Session, name: string): boolean =>
  vm.stack().some(({ object }) => object.commons.some((block) => block.name === name));

export const listCommon = verb({
  name: "LIST.COMMON",
  syntax: "LIST.COMMON",
  doc: "Lists the named common blocks that this session has.",
  example: "LIST.COMMON",
  run({ session, args }) {
    args.expectEnd();
    const names = namedBlocks(session);
    for (const line of names.length > 0 ? names : ["No named common blocks present"])
      session.terminal.writeLine(line);
  },
});

export const deleteCommon = verb({
  name: "DELETE.COMMON",
  syntax: "DELETE.COMMON {name | ALL}",
  doc: "Discards a named common block, or all of them, unless a running program is using it.",
  example: "DELETE.COMMON FILES",
  run({ session, args }) {
    const all = args.takeKeyword("ALL");
    const typed = all ? "" : args.require("a common block name");
    args.expectEnd();
    const blocks = namedBlocks(session);
    if (all) {
      for (const name of blocks) if (!isInUse(session, name)) session.vm.deleteCommon(name);
      return;
    }
    const name = blocks.includes(typed) ? typed : upcase(typed);
    if (!blocks.includes(name))
      throw new CommandError(`Common block ${name} is not defined`, Status.NOT_FOUND);
    if (isInUse(session, name)) throw new CommandError(`Common block ${name} is in use`, Status.IN_USE);
    session.vm.deleteCommon(name);
  },
});
