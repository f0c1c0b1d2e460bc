// The working directory, which CHDIR() moves, and the environment.
import fs from "node:fs";
import os from "node:os";
import { builtin, type Builtin } from "../../builtins/declare";
import { statOf } from "../../host/files";
import { resolvePath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { swapMarks } from "../../values/marks";
import { flag } from "../../values/value";
import { statementVariant, type Usual } from "./variant";

class WorkingDirectory {
  /** Undefined while it is the account's. */
  path: string | undefined = undefined;
}

export const workingDirectory = (session: Session): string =>
  session.state(WorkingDirectory).path ?? session.account.directory;

export const fromWorkingDirectory = (session: Session, pathname: string): string =>
  resolvePath(session.home, workingDirectory(session), pathname);

/** Makes a pathname absolute, if the working directory is not the one that QM would start it from. */
export function moved<Result>(session: Session, usual: Usual<Result>, param: string): Usual<Result> {
  const pathname = usual.get<string>(param);
  if (session.state(WorkingDirectory).path === undefined || pathname === "") return usual;
  return usual.set(param, swapMarks(fromWorkingDirectory(session, pathname)));
}

const startingThere = (name: string, param: string): Builtin =>
  statementVariant({
    name,
    params: [],
    doc: "As QM's, but a pathname starts from where CHDIR() has moved to.",
    examples: [],
    run: (session, usual) =>
      (param === "name" && usual.get("id") !== undefined ? usual : moved(session, usual, param)).run(),
  });

/** These are QM's in all but that, so they are not listed as a dialect's own. */
export const movedBuiltins: Builtin[] = [
  ...["OPENPATH", "OSREAD", "OSWRITE", "OSDELETE"].map((name) => startingThere(name, "path")),
  ...["OPENSEQ", "DELETESEQ"].map((name) => startingThere(name, "name")),
];

function setVariable(name: string, value: string): boolean {
  if (!/^[^=\0]+$/.test(name) || value.includes("\0")) return false;
  process.env[swapMarks(name)] = swapMarks(value);
  return true;
}

/** A line of /etc/passwd: name, password, number and group. */
function userWith(field: number, wanted: string): string[] {
  const { username, uid, gid } = os.userInfo();
  const lines = statOf("/etc/passwd") ? fs.readFileSync("/etc/passwd", "utf8").split("\n") : [];
  return (
    [`${username}::${uid}:${gid}`, ...lines]
      .map((line) => line.split(":"))
      .find((user) => user[field] === wanted) ?? []
  );
}

const aboutUser = (name: string, known: number, wanted: number, doc: string, example: string): Builtin =>
  builtin({
    name,
    params: ["user: text"],
    doc: `${doc} It is -1 if there is no such user.`,
    examples: [[example, "1"]],
    run: (_, user) => userWith(known, user)[wanted] ?? -1,
  });

export const environment: Builtin[] = [
  builtin({
    name: "GETENV",
    params: ["name: text", "value?: variable"],
    doc: "The value of an environment variable. Given a variable to put that in, it says whether there is one.",
    examples: [['X = PUTENV("SHADE=red")\nCRT GETENV("SHADE") : GETENV("SHADE", V) : V', "red1red"]],
    run(_, name, target) {
      const value = Object.hasOwn(process.env, name) ? swapMarks(process.env[name]!) : undefined;
      target?.set(value ?? "");
      return target ? flag(value !== undefined) : (value ?? "");
    },
  }),
  builtin({
    name: "PUTENV",
    params: ["setting: text"],
    returns: "number",
    doc: "Sets an environment variable of the process, from NAME=value. Gives 1 if it could.",
    examples: [['PUTENV("SHADE=red")', "1"]],
    run(_, setting) {
      const [name = "", ...value] = setting.split("=");
      return flag(setVariable(name, value.join("=")));
    },
  }),
  builtin({
    name: "SETENV",
    params: ["name: text", "value: text"],
    returns: "number",
    doc: "Sets an environment variable of the process. Gives 0 if it could, and otherwise -1.",
    examples: [['SETENV("SHADE", "red")', "0"]],
    run: (_, name, value) => (setVariable(name, value) ? 0 : -1),
  }),
  builtin({
    name: "GETCWD",
    params: ["directory?: variable"],
    doc: "Puts the working directory in the variable, and gives 1. It starts as the account's.",
    examples: [["X = GETCWD(D)\nCRT D = @PATH", "1"]],
    run(session, target) {
      const directory = swapMarks(workingDirectory(session));
      target?.set(directory);
      return target ? 1 : directory;
    },
  }),
  builtin({
    name: "CHDIR",
    params: ["directory: text"],
    returns: "number",
    doc: "Changes the working directory of the session's dialect programs and their shell commands. Gives 1 if it could.",
    examples: [['X = CHDIR("BP") : GETCWD(D)\nCRT X : D[3]', "11/BP"]],
    run(session, directory) {
      const path = fromWorkingDirectory(session, directory);
      const exists = statOf(path)?.isDirectory() ?? false;
      if (exists)
        session.state(WorkingDirectory).path = path === session.account.directory ? undefined : path;
      return flag(exists);
    },
  }),
  aboutUser(
    "GETUSERNAME",
    2,
    0,
    "The name of the operating system's user who has a number.",
    'GETUSERNAME(0) = "root"',
  ),
  aboutUser(
    "GETUSERID",
    0,
    2,
    "The number of the operating system's user who has a name.",
    'GETUSERID("root") = 0',
  ),
  aboutUser(
    "GETUSERGROUP",
    2,
    3,
    "The group number of the operating system's user who has a number.",
    "GETUSERGROUP(0) = 0",
  ),
];
