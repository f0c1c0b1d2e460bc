import { LOCKED } from "../../bytecode/signature";
import { emptyRecordOf, recordValue } from "../../session/files/collection-records";
import type { LockMode } from "../../store/store";
import { FM } from "../../values/marks";
import { matParse } from "../../values/matrices/matrix-text";
import { type Builtin, statement } from "../declare";
import { withFile } from "./examples";
import { fileIn, readField, readRecord, takeLock } from "./record-access";

const SOURCE = [
  "file?: value",
  "id: text",
  "encoding?: text",
  "ON.ERROR: clause",
  "LOCKED: clause",
  "PICK.READ: mode",
] as const;

/** READ, READV and MATREAD, in the form whose name ends in the suffix. */
function readers(suffix: string, lock?: LockMode): Builtin[] {
  const from = "{ENCODING name} FROM file, id";
  const clauses = `{ON ERROR ...}${lock ? " {LOCKED ...}" : ""} {THEN ...} {ELSE ...}`;
  const locking = lock
    ? ` It first takes the record's ${lock} lock, whether the record exists or not. It waits for the lock unless ` +
      "there is a LOCKED clause, in which STATUS() is the number of the user who has it."
    : "";
  const missing = ` If there is no such record the ELSE clause is taken, with the target emptied unless $MODE PICK.READ is on.${locking}`;
  return [
    statement({
      name: `READ${suffix}`,
      syntax: `READ${suffix} target ${from} ${clauses}`,
      doc: `Reads a record.${missing}`,
      examples: [[withFile(`READ${suffix} R FROM F, 'MD' THEN CRT R`), "Q^^VOC"]],
      params: ["target: variable", ...SOURCE],
      run(session, target, file, id, encoding, onError, hasLocked, keep) {
        const variable = fileIn(session, file);
        if (lock && !takeLock(session, variable.file, id, lock, hasLocked)) return LOCKED;
        const record = readRecord(session, variable, id, encoding, onError);
        if (record !== undefined) target.set(recordValue(variable.file, record));
        else if (!keep) target.set(emptyRecordOf(variable.file));
        return record !== undefined;
      },
    }),
    statement({
      name: `READV${suffix}`,
      syntax: `READV${suffix} target ${from}, field ${clauses}`,
      doc: `Reads one field of a record. Field 0 is its id.${missing}`,
      examples: [[withFile(`READV${suffix} V FROM F, 'MD', 3 THEN CRT V`), "VOC"]],
      params: ["target: variable", "field: int", ...SOURCE],
      run(session, target, field, file, id, encoding, onError, hasLocked, keep) {
        const variable = fileIn(session, file).withFields();
        if (lock && !takeLock(session, variable.file, id, lock, hasLocked)) return LOCKED;
        const value = readField(session, variable, id, field, encoding, onError);
        if (value !== undefined || !keep) target.set(value ?? "");
        return value !== undefined;
      },
    }),
    statement({
      name: `MATREAD${suffix}`,
      syntax: `MATREAD${suffix} matrix ${from} ${clauses}`,
      doc: `Reads a record into a matrix, a field to an element. INMAT() is the number of fields, or 0 if there were too many.${missing}`,
      examples: [
        [withFile("DIM M(5)", `MATREAD${suffix} M FROM F, 'MD' THEN CRT INMAT():' ':M(3)`), "3 VOC"],
      ],
      params: ["matrix: matrix", ...SOURCE],
      run(session, matrix, file, id, encoding, onError, hasLocked, keep) {
        const variable = fileIn(session, file).withFields();
        if (lock && !takeLock(session, variable.file, id, lock, hasLocked)) return LOCKED;
        const record = readRecord(session, variable, id, encoding, onError);
        if (record !== undefined || !keep) session.inmat = matParse(matrix, record ?? "", FM);
        return record !== undefined;
      },
    }),
  ];
}

export const reading: Builtin[] = [...readers(""), ...readers("L", "shared"), ...readers("U", "update")];
