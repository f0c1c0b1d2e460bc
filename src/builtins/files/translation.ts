import { translate } from "../../session/files/lookup";
import type { Session } from "../../session/session";
import { type Builtin, builtin } from "../declare";

const params = ["file: text", "ids: text", "field: text", "action: text"] as const;

const fieldNumber = ({ vm }: Session, field: string): number => (field === "" ? -1 : vm.int(field));

export const translation: Builtin[] = [
  builtin({
    name: "TRANS",
    runsBasic: true,
    aliases: ["XLATE"],
    doc:
      "A field of each named record of another file, with its marks lowered a level. Field 0 is the id and -1 or a null string " +
      "the whole record. Where there is nothing, action X gives a null string, C the id, and V a warning.",
    examples: [
      ["TRANS('VOC', 'MD', 3, 'X')", "VOC"],
      ["TRANS('VOC', 'MD':@VM:'ABSENT', 1, 'C')", "Q]ABSENT"],
    ],
    params,
    returns: "text",
    run: (session, file, ids, field, action) =>
      translate(session, file, ids, fieldNumber(session, field), action),
  }),
  builtin({
    name: "RTRANS",
    runsBasic: true,
    doc: "As TRANS(), without lowering the marks.",
    examples: [["RTRANS('VOC', 'MD', -1, 'X')", "Q^^VOC"]],
    params,
    returns: "text",
    run: (session, file, ids, field, action) =>
      translate(session, file, ids, fieldNumber(session, field), action, false),
  }),
];
