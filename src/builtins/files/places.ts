import { Status } from "../../errors/status";
import { AccountAccess } from "../../session/accounts/account-access";
import { AccountRegister } from "../../session/accounts/account-register";
import { locateFile, splitDictionary } from "../../session/files/file-location";
import type { Session } from "../../session/session";
import { swapMarks } from "../../values/marks";
import { isTrue } from "../../values/value";
import { builtin } from "../declare";

/** @param found A number is the STATUS() of a failure. */
function reveal(session: Session, found: string | number): string {
  if (typeof found === "number") session.status = found;
  else session.status = session.state(AccountAccess).rightsTo(found) === "none" ? Status.PERM : 0;
  return session.status === 0 ? swapMarks(`${found}`) : "";
}

export const places = [
  builtin({
    name: "ACCOUNT.PATH",
    params: ["account: text"],
    returns: "text",
    doc: "The pathname of an account, or a null string if there is none of that name.",
    examples: [['ACCOUNT.PATH("qmsys") = @QMSYS', "1"]],
    run: (session, name) => reveal(session, new AccountRegister(session.home).find(name) ?? Status.NO_ACC),
  }),
  builtin({
    name: "VOCPATH",
    params: ["file: text", "dict?: text"],
    returns: "text",
    doc: 'The pathname that the VOC gives a file, following Q-pointers, or a null string. If dict is true or "DICT", that of its dictionary.',
    examples: [['VOCPATH("BP") = @PATH : "/BP" AND VOCPATH("BP", 1) = @PATH : "/BP.DIC"', "1"]],
    run(session, file, dict = "") {
      const [name, prefixed] = splitDictionary(file);
      const location = locateFile(session, name, prefixed || isTrue(dict));
      return reveal(session, typeof location === "number" ? location : location.path);
    },
  }),
];
