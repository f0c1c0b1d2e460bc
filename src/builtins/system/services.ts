// What the rest of Fieldmark does for programs that ask.
import { Status } from "../../errors/status";
import { TranslationFiles } from "../../session/files/lookup";
import { logMessage } from "../../session/processes/error-log";
import { FM, splitOn, VM } from "../../values/marks";
import { builtin, statement } from "../declare";

const formatter = () =>
  require("../../compiler/format-source") as typeof import("../../compiler/format-source");

export const serviceFunctions = [
  statement({
    name: "LOGMSG",
    syntax: "LOGMSG text",
    params: ["text: text"],
    doc: "Adds a line, with the time, user and account, to the file errlog in the system account.",
    examples: [
      ['LOGMSG "Month end begun"\nOSREAD LOG FROM @QMSYS : "/errlog" THEN CRT COUNT(LOG, "Month end")', "1"],
    ],
    run: (session, text) => logMessage(session, text),
  }),
  builtin({
    name: "GET.MESSAGES",
    params: [],
    returns: "text",
    doc: "Takes the messages that are waiting for this session's next prompt, one to a field.",
    examples: [["GET.MESSAGES()", ""]],
    run: ({ store }) =>
      store.users
        .take("notice")
        .map(({ text }) => text)
        .join(FM),
  }),
  builtin({
    name: "CHGPHANT",
    params: [],
    returns: "number",
    doc: "Always true. In QM it claims a user licence for a phantom, and Fieldmark has no licences.",
    examples: [["CHGPHANT()", "1"]],
    run: () => 1,
  }),
  builtin({
    name: "OUTERJOIN",
    params: ["file: text", "index: text", "key: text"],
    returns: "text",
    doc: "The ids, as values, of the records of a named file that have a key in one of its indices. If there is no such file or index, it shows a warning and sets STATUS().",
    examples: [
      [
        [
          'EXECUTE "CREATE.FILE PETS" CAPTURING SAID',
          'OPEN "DICT", "PETS" TO DICT THEN WRITE "D" : @FM : 1 TO DICT, "KIND"',
          'OPEN "PETS" TO PETS THEN WRITE "cat" TO PETS, "TOM"',
          'EXECUTE "MAKE.INDEX PETS KIND" CAPTURING SAID',
          'CRT OUTERJOIN("PETS", "KIND", "cat")',
        ].join("\n"),
        "TOM",
      ],
    ],
    run(session, name, indexName, key) {
      const file = session.state(TranslationFiles).get(name);
      const index = file?.indices().get(indexName);
      if (index?.built) {
        session.status = 0;
        return [...index.ids(key)].join(VM);
      }
      session.terminal.error(file ? `Index ${indexName} not present in ${name}` : `Cannot open ${name}`);
      session.status = file ? Status.AKNF : Status.NVR;
      return "";
    },
  }),
  builtin({
    name: "FORMAT.SOURCE",
    params: ["source: text", "indent?: int", "lowerCase?: bool"],
    returns: "text",
    doc: "Lays out QMBasic source, a line to a field, as the FORMAT command does. INMAT() is set to the number of lines whose blocks do not pair up.",
    examples: [['CRT FORMAT.SOURCE("IF A THEN" : @FM : "CRT  B" : @FM : "END")<2>', "      CRT B"]],
    run(session, source, indent, lowerCase = false) {
      const { lines, unpaired } = formatter().formatSource(splitOn(source, FM), {
        indent,
        lowerCase: () => lowerCase,
      });
      session.inmat = unpaired.length;
      return lines.join(FM);
    },
  }),
];
