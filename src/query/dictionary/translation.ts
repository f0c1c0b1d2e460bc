import { translate, TranslationFiles } from "../../session/files/lookup";
import type { Session } from "../../session/session";
import { mapElements } from "../../values/arrays/elementwise";
import { isolated, type OfRecord } from "./current-record";

/** TRANS() of a field that the other file's dictionary computes. Unlike stored data, it keeps its marks. */
export function translateComputed(
  session: Session,
  fileName: string,
  field: OfRecord<string>,
): (ids: string, action: string) => string {
  const files = session.state(TranslationFiles);
  const valueOf = isolated(session, field);
  return (ids, action) =>
    mapElements(ids, (id) => {
      const record = files.get(fileName)?.read(id);
      return record === undefined ? translate(session, fileName, id, 0, action) : valueOf(id, record);
    });
}
