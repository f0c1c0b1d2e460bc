// Splits a multipart form in the server's own process, because the parser is asynchronous and a session is not.
import type { Part } from "./messages";
import { MAX_PARAMETERS, tooManyParameters } from "./request-text";
import { Refusal } from "./statuses";

export const isMultipart = (type: string): boolean => /^multipart\/form-data\b/i.test(type);

export function parseMultipart(body: Buffer, type: string): Promise<Part[]> {
  const { Busboy } = require("@fastify/busboy") as typeof import("@fastify/busboy");
  return new Promise((resolve, reject) => {
    const parts: Part[] = [];
    const refuse = (error: unknown) =>
      reject(new Refusal(400, `The multipart form is malformed: ${(error as Error).message}`));
    try {
      // As a file, every part comes as its bytes.
      new Busboy({
        headers: { "content-type": type },
        isPartAFile: () => true,
        limits: { parts: MAX_PARAMETERS },
      })
        .on("file", (name: string | undefined, content, fileName: string | undefined) => {
          const part: Part = { name: name ?? "", fileName, bytes: "" };
          parts.push(part);
          content.on("data", (chunk: Buffer) => (part.bytes += chunk.toString("latin1"))).on("error", refuse);
        })
        .on("partsLimit", () => reject(tooManyParameters()))
        .on("error", refuse)
        .on("finish", () => resolve(parts))
        .end(body);
    } catch (error) {
      refuse(error);
    }
  });
}
