import type { Session } from "../../session/session";
import { Container } from "../../values/collections/collection";
import { elementAt } from "../../values/collections/paths";
import { decodeCollection } from "../../values/collections/text";
import { toText, type Value } from "../../values/value";

/** The record that was last decoded, since a query asks for several elements of each. */
class DecodedRecord {
  private text = "";
  private collection: Container | undefined;

  of(record: Value): Container | undefined {
    if (record instanceof Container) return record;
    const text = toText(record);
    if (text !== this.text) this.collection = text === "" ? undefined : decodeCollection(text);
    this.text = text;
    return this.collection;
  }
}

/** An E-type is an element of a record that is a data collection. One that holds others shows as nothing. */
export function elementReader(session: Session, path: string): () => Value {
  const cell = session.vm.at("@RECORD");
  const decoded = session.state(DecodedRecord);
  return () => {
    const collection = decoded.of(cell.get());
    const element = (collection && elementAt(collection, [path])) ?? "";
    return typeof element === "object" ? (element.scalar() ?? "") : element;
  };
}
