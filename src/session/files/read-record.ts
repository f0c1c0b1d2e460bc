import type { Session } from "../session";

/** Undefined if there is no such file or record. */
export function readRecord({ files }: Session, fileName: string, id: string): string | undefined {
  const file = files.open(fileName);
  try {
    return file?.read(id);
  } finally {
    file?.close();
  }
}
