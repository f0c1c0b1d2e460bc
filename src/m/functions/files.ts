// File names.
import fs from "node:fs";
import path from "node:path";
import { mFunction, type Topic } from "../compiler/declarations";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { toBytes } from "../values/utf8";
import { toText } from "../values/value";

const FIELDS = ["NODE", "DEVICE", "DIRECTORY", "NAME", "TYPE", "VERSION"];
const MAX_STREAM = 255;

const isDirectory = (name: string): boolean => fs.existsSync(name) && fs.statSync(name).isDirectory();
const withSlash = (directory: string): string => (directory.endsWith("/") ? directory : `${directory}/`);

function partsOf(m: MProcess, spec: string): { directory: string; name: string; type: string } {
  const expanded = m.expand(spec).replace(/(^|\/)\.\.?$/, "$&/");
  const [, directory = "", name = "", type = ""] = /^(.*\/)?(.*?)((?<=[^/])\.[^./]*)?$/s.exec(expanded)!;
  return { directory, name, type };
}

function parse(m: MProcess, spec: string, word = "", defaults = "", related = "", mode = ""): string {
  const field =
    word.trim() && (FIELDS.find((each) => each.startsWith(word.toUpperCase())) ?? fail("ZPARSFLDBAD", word));
  if (!/^(SYNTAX_ONLY|NO_CONCEAL|)$/i.test(mode.trim())) fail("ZPARSETYPE", mode);
  const all = [spec, defaults, related].map((each) => partsOf(m, each));
  // A default such as ".m" is a type, though a file of that name has none.
  for (const parts of all.slice(1))
    if (/^\.[^.]*$/.test(parts.name) && parts.type === "")
      Object.assign(parts, { name: "", type: parts.name });
  const part = (key: "directory" | "name" | "type") => all.find((parts) => parts[key] !== "")?.[key] ?? "";
  const directory = withSlash(path.resolve(m.directory, part("directory")));
  if (mode.toUpperCase() !== "SYNTAX_ONLY" && !isDirectory(directory)) return "";
  if (field === "NODE" || field === "VERSION") return "";
  if (field === "NAME" || field === "TYPE") return toBytes(part(field === "NAME" ? "name" : "type"));
  return toBytes(field === "DIRECTORY" ? directory : directory + part("name") + part("type"));
}

const withoutBackwardRanges = (set: string): string =>
  set.replace(/([^[])-([^\]])/g, (range, from: string, to: string) => (from > to ? "" : range));

/** The paths that fit a pattern with *, ? and [...] in any of its parts. */
function expandWildcards(pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return fs.existsSync(pattern) ? [pattern] : [];
  const last = path.basename(pattern);
  const source = last.replace(/\[[\w-]+\]|[^\w]/g, (mark) =>
    mark === "*"
      ? ".*"
      : mark === "?"
        ? "."
        : mark.length > 1
          ? withoutBackwardRanges(mark)
          : `[\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}]`,
  );
  const fits = new RegExp(
    `^${last.startsWith(".") ? "" : "(?!\\.)"}${source.replace(/(\.\*)+/g, ".*")}$`,
    "s",
  );
  const namesIn = (directory: string) => {
    try {
      return fs.readdirSync(directory);
    } catch {
      return [];
    }
  };
  return expandWildcards(path.dirname(pattern)).flatMap((directory) =>
    namesIn(directory)
      .filter((name) => fits.test(name))
      .map((name) => path.join(directory, name)),
  );
}

class Searches {
  /** For each stream, its pattern and the paths still to come, last first. */
  private readonly streams = new Map<number, { spec: string; left: string[] }>();

  constructor(private readonly m: MProcess) {}

  next(spec: string, stream: number): string {
    if (stream < 0 || stream > MAX_STREAM) fail("ZSRCHSTRMCT");
    let search = this.streams.get(stream);
    if (search?.spec !== spec) {
      const left = spec === "" ? [] : expandWildcards(this.m.pathOf(spec)).map(toBytes).sort().reverse();
      this.streams.set(stream, (search = { spec, left: spec.endsWith("/") ? left.map(withSlash) : left }));
    }
    if (search.left.length === 0) this.streams.delete(stream);
    return search.left.pop() ?? "";
  }
}

export const fileTopic: Topic = {
  title: "File names",
  functions: [
    mFunction({
      name: "ZPARSE",
      params: ["file: text", "field?: text", "defaults?: text", "related?: text", "mode?: text"],
      doc: 'The whole path, or its "DIRECTORY", "NAME" or "TYPE", with missing parts taken from the next two arguments. A null string if the directory is not there, unless the mode is "SYNTAX_ONLY".',
      examples: [['$ZPARSE("/a/report.txt","NAME",,,"SYNTAX_ONLY")', "report"]],
      run: parse,
    }),
    mFunction({
      name: "ZSEARCH",
      params: ["pattern: text", "stream?: integer"],
      doc: "The next path that fits a pattern with `*` and `?`, or a null string after the last.",
      run: (m, pattern, stream = 0) => m.state(Searches).next(pattern, stream),
    }),
  ],
  specialVariables: [
    {
      name: "ZDIRECTORY",
      short: ["ZD"],
      doc: "The directory from which relative file names start.",
      get: (m) => toBytes(withSlash(m.directory)),
      set(m, value) {
        const directory = m.pathOf(toText(value));
        m.directory = isDirectory(directory) ? directory : fail("SETZDIR", toText(value));
      },
    },
  ],
};
