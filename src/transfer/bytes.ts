// Between Fieldmark's text and strings that have a character for each byte. The marks are the same in both.
import { formFor } from "../values/characters/encodings";

/** A byte that is no part of a UTF-8 character stands for itself. */
export const fromUtf8 = (bytes: string): string => formFor().codec.decode(Buffer.from(bytes, "latin1"));

export const toUtf8 = (text: string): string => formFor().codec.encode(text).toString("latin1");
