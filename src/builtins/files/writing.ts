import { recordText } from "../../session/files/collection-records";
import { withField } from "../../values/arrays/record-fields";
import { FM } from "../../values/marks";
import { matBuild } from "../../values/matrices/matrix-text";
import { type Builtin, statement } from "../declare";
import { withFile } from "./examples";
import { afterChange, beforeChange, fileIn, readRecord, writeRecord } from "./record-access";

const TARGET = ["file?: value", "id: text", "ON.ERROR: clause", "AUTOLOCK: mode"] as const;

/** WRITE, WRITEV, MATWRITE and DELETE, or their forms that end in U. */
function writers(suffix: "" | "U"): Builtin[] {
  const keepLock = suffix === "U";
  const to = "{ENCODING name} TO file, id";
  const lock = keepLock ? "Its lock is kept." : "Its lock is freed.";
  const show = "READ R FROM F, 'K' THEN CRT R ELSE CRT 'gone'";
  return [
    statement({
      name: `WRITE${suffix}`,
      syntax: `WRITE${suffix} record ${to} {ON ERROR ...}`,
      doc: `Stores a record, in place of any that has the id. ${lock}`,
      examples: [[withFile(`WRITE${suffix} 'X':@FM:12 TO F, 'K'`, show), "X^12"]],
      params: ["record: value", "encoding?: text", ...TARGET],
      run(session, record, encoding, file, id, onError, autoLock) {
        const variable = fileIn(session, file);
        const text = recordText(session.vm, variable.file, record);
        beforeChange(session, variable, id, autoLock);
        writeRecord(session, variable, id, text, encoding, onError, keepLock);
        return afterChange(session, variable, id, keepLock);
      },
    }),
    statement({
      name: `WRITEV${suffix}`,
      syntax: `WRITEV${suffix} value ${to}, field {ON ERROR ...}`,
      doc: `Changes one field of a record, making the record if need be. A negative field adds one at the end. ${lock}`,
      examples: [[withFile(`WRITEV${suffix} 'c' TO F, 'K', 3`, show), "^^c"]],
      params: ["value: text", "field: int", "encoding?: text", ...TARGET],
      run(session, value, field, encoding, file, id, onError, autoLock) {
        const variable = fileIn(session, file).withFields();
        beforeChange(session, variable, id, autoLock);
        const record = readRecord(session, variable, id, encoding, onError) ?? "";
        writeRecord(session, variable, id, withField(record, field, value), encoding, onError, keepLock);
        return afterChange(session, variable, id, keepLock);
      },
    }),
    statement({
      name: `MATWRITE${suffix}`,
      syntax: `MATWRITE${suffix} matrix ${to} {ON ERROR ...}`,
      doc: `Stores a matrix as a record, an element to a field, without the null elements at its end. ${lock}`,
      examples: [
        [withFile("DIM M(4)", "MAT M = ''", "M(2) = 'b'", `MATWRITE${suffix} M TO F, 'K'`, show), "^b"],
      ],
      params: ["matrix: matrix", "encoding?: text", ...TARGET],
      run(session, matrix, encoding, file, id, onError, autoLock) {
        const variable = fileIn(session, file).withFields();
        beforeChange(session, variable, id, autoLock);
        writeRecord(session, variable, id, matBuild(session.vm, matrix, FM), encoding, onError, keepLock);
        return afterChange(session, variable, id, keepLock);
      },
    }),
    statement({
      name: `DELETE${suffix}`,
      syntax: `DELETE${suffix} file, id {ON ERROR ...}`,
      doc: `Deletes a record. It is no error if there is none. ${lock}`,
      examples: [[withFile("WRITE 'X' TO F, 'K'", `DELETE${suffix} F, 'K'`, show), "gone"]],
      params: TARGET,
      run(session, file, id, onError, autoLock) {
        const variable = fileIn(session, file);
        beforeChange(session, variable, id, autoLock);
        variable.file.delete(id, { onError, unlocking: !keepLock });
        return afterChange(session, variable, id, keepLock);
      },
    }),
  ];
}

export const writing: Builtin[] = [...writers(""), ...writers("U")];
