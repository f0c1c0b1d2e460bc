import { CommandError } from "../../../src/errors/command-error";
import { Dictionary } from "../../../src/query/dictionary/dictionary";
import { takeFileOr } from "../../asking";
import { verb } from "../../verb";

export const modify = verb({
  name: "MODIFY",
  syntax: "MODIFY {DICT} file {field ...} {id ...} {NO.QUERY}",
  doc:
    "Enters and changes records field by field, with the names and conversions of the dictionary. It offers the " +
    "fields named, or those of the phrase @MODIFY or @, or all. With no ids it takes select list 0, or asks.",
  example: "MODIFY STOCK P03",
  run({ session, args }) {
    const { modifyRecords } = require("../../modify") as typeof import("../../modify");
    const name = args.sentence.match(/^\s*\S+\s+(?:DICT\s+)?(\S+)/i)?.[1];
    const source = takeFileOr(args, (status) => new CommandError(`Cannot open ${name}`, status));
    if (source.file.collection) throw new CommandError("The records of a collection file have no fields");
    const file = source.dict ? undefined : session.files.open(source.name, { dict: true });
    try {
      modifyRecords(session, source, new Dictionary(session, file), args);
    } finally {
      file?.close();
    }
  },
});
