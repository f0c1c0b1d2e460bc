// Records and files.
import { runFunction, runStatement } from "../../builtins/by-name";
import { atCell, builtin, type Builtin, statement } from "../../builtins/declare";
import { withFile } from "../../builtins/files/examples";
import { fileIn } from "../../builtins/files/record-access";
import { programError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { FileVariable, toFile } from "../../session/files/file-variable";
import { FM, splitOn } from "../../values/marks";
import type { Value } from "../../values/value";
import { functionVariant, statementVariant } from "./variant";

/** jBASE's codes for why a file statement failed. */
const Outcome = { MISSING: 128, DENIED: 24576, OTHER: 32768 } as const;
const EACCES = 13;

const fieldWriter = (name: string, write: string): Builtin =>
  statement({
    name,
    syntax: `${name} record TO file, id, field.numbers {ON ERROR ...}`,
    params: ["record: text", "file: value", "id: text", "fields: text"],
    doc: `Writes some fields of a record, and leaves the others as they are on file. The lock is as after ${write}.`,
    examples: [
      [
        withFile(
          "WRITE 'a':@FM:'b' TO F, 'K'",
          `${name} 'x':@FM:'y' TO F, 'K', 2`,
          "READ R FROM F, 'K' THEN CRT R",
        ),
        "a^y",
      ],
    ],
    run(session, record, file, id, numbers) {
      const [given, stored] = [record.split(FM), splitOn(toFile(file).read(id) ?? "", FM)];
      for (const number of numbers.split(/[^\d]+/).map(Number))
        if (number > 0) stored[number - 1] = given[number - 1] ?? "";
      runStatement(session, write, { record: Array.from(stored, (field) => field ?? "").join(FM), file, id });
    },
  });

export const files: Builtin[] = [
  fieldWriter("FIELDWRITE", "WRITE"),
  fieldWriter("FIELDWRITEU", "WRITEU"),
  statement({
    name: "WRITEX",
    syntax: "WRITEX record ON {file,} id {ON ERROR ...}",
    params: ["record: value", "file?: value", "id: text"],
    doc: "As WRITE, and waits until the record is on disk.",
    examples: [[withFile("WRITEX 'a' ON F, 'K'", "READ R FROM F, 'K' THEN CRT R"), "a"]],
    run(session, record, file, id) {
      runStatement(session, "WRITE", { record, file, id });
      session.store.sync();
    },
  }),
  statement({
    name: "REPLACE",
    syntax: "REPLACE {file,} id WITH new.id",
    params: ["file?: value", "id: text", "newId: text"],
    doc: "Changes the id of a record, in one transaction. It is an error if the new id is in use.",
    examples: [
      [withFile("WRITE 'a' ON F, 'K'", "REPLACE F, 'K' WITH 'L'", "READ R FROM F, 'L' THEN CRT R"), "a"],
    ],
    run(session, variable, id, newId) {
      const { file } = fileIn(session, variable);
      const { transactions } = session.store;
      if (id === newId) return;
      transactions.begin();
      try {
        for (const each of [id, newId].sort()) file.lock(each, "update", true);
        const record = file.read(id);
        if (file.read(newId) !== undefined)
          throw programError("INVALID_NAME", `There is a record ${newId} already`);
        if (record !== undefined) file.write(newId, record);
        file.delete(id);
      } catch (error) {
        transactions.rollback();
        throw error;
      }
      transactions.commit({ toParent: true });
      for (const each of [id, newId]) file.unlock(each);
    },
  }),
  statementVariant({
    name: "RELEASE",
    params: [],
    doc: "As QM's. An id alone is one in the default file.",
    examples: [
      ["OPEN 'VOC' ELSE STOP\nREADU R FROM 'K' ELSE NULL\nRELEASE 'K'\nCRT RECORDLOCKED(@STDFIL, 'K')", "0"],
    ],
    run({ vm }, usual) {
      const id = usual.get<Value | undefined>("file");
      if (id === undefined || typeof id === "object" || usual.get("id") !== undefined) return usual.run();
      return usual.set("id", vm.text(id)).set("file", vm.at("@STDFIL").get()).run();
    },
  }),
  builtin({
    name: "FILE OUTCOME",
    params: [],
    returns: "number",
    doc: "What a SETTING clause is given when a file statement fails.",
    examples: [[withFile("READ R FROM F, 'K' SETTING WHY ELSE CRT WHY"), "128"]],
    run: ({ status, osError }) =>
      status === Status.RDONLY || osError === EACCES
        ? Outcome.DENIED
        : osError === 0
          ? Outcome.MISSING
          : Outcome.OTHER,
  }),
  functionVariant({
    name: "FILEINFO",
    params: [],
    doc: "As QM's. The vendors' keys for distributed and recoverable files give a null string.",
    examples: [["OPEN 'VOC' TO F ELSE STOP\nCRT FILEINFO(F, 0) : FILEINFO(F, 20)", "1"]],
    run(_, usual) {
      const key = usual.get<number>("key");
      return key === 4 || key === 12 || (key > 14 && key < 1000) ? "" : usual.run();
    },
  }),
  atCell({
    name: "@DICT",
    writable: true,
    doc: "The open dictionary whose items CALCULATE() evaluates.",
    examples: [["OPEN 'DICT', 'VOC' TO @DICT THEN CRT FILEINFO(@DICT, 0)", "1"]],
  }),
  builtin({
    name: "CALCULATE",
    runsBasic: true,
    params: ["name: text"],
    doc: "The value of an item of @DICT, for @ID and @RECORD. It sets @CONV, @FORMAT and @HEADER. {NAME} is the same.",
    examples: [
      [withFile("OPEN 'DICT', 'VOC' TO @DICT ELSE STOP", "@ID = 'K' ; @RECORD = 'V'", "CRT {@ID}"), "K"],
    ],
    run(session, name) {
      const { vm } = session;
      const dictionary = vm.at("@DICT").peek();
      if (!(dictionary instanceof FileVariable))
        throw programError("DATATYPE.NOT_FILE", "CALCULATE() needs a dictionary open in @DICT");
      const item = dictionary.file.read(name);
      if (item === undefined)
        throw programError("INVALID_NAME", `${name} is not in the dictionary that @DICT has open`);
      const [type = "", location = "", conversion = "", heading = "", format = ""] = item.split(FM);
      vm.at("@CONV").set(conversion);
      vm.at("@FORMAT").set(format);
      vm.at("@HEADER").set(heading);
      if (!/^D/i.test(type)) return runFunction(session, "ITYPE", item);
      return Number(location) === 0
        ? vm.at("@ID").get()
        : (vm.text(vm.at("@RECORD").get()).split(FM)[Number(location) - 1] ?? "");
    },
  }),
];
