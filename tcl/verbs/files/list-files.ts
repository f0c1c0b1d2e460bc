import path from "node:path";
import { osPath } from "../../../src/session/files/file-paths";
import { dataPaths, FileField, vocTypeOf } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import { FM, swapMarks } from "../../../src/values/marks";
import { verb } from "../../verb";

const NAME_WIDTH = 32;

function pathsInVoc(session: Session): Set<string> {
  const entries = [...session.files.voc.records()].map(([, record]) => record.split(FM));
  const pathnames = entries
    .filter((fields) => vocTypeOf(fields[0]!) === "F")
    .flatMap((fields) => [...dataPaths(fields), fields[FileField.DICT] ?? ""]);
  return new Set(pathnames.map((pathname) => osPath(session, pathname)));
}

export const listFiles = verb({
  name: "LIST.FILES",
  syntax: "LIST.FILES",
  doc:
    "Lists the hashed files of the account, which the operating system cannot show, with the number of records " +
    "in each. It points out any that no VOC entry leads to.",
  example: "LIST.FILES",
  run({ session, args }) {
    args.expectEnd();
    const { store, account, terminal } = session;
    const known = pathsInVoc(session);
    const names = store.hashedFiles(account.directory).sort();
    terminal.writeLine(`${"Pathname".padEnd(NAME_WIDTH, ".")} ${"Records".padStart(10, ".")}`);
    for (const name of names) {
      const filePath = path.join(account.directory, name);
      const file = store.open(filePath, { readOnly: true });
      const count = `${file?.count() ?? ""}`;
      file?.close();
      const remark = known.has(filePath) ? "" : "  (not in the VOC)";
      terminal.writeLine(`${swapMarks(name).padEnd(NAME_WIDTH)} ${count.padStart(10)}${remark}`);
    }
    return names.length;
  },
});
