// Finds things in an account that may have come from Windows, where the case of a pathname does not matter.
import fs from "node:fs";
import path from "node:path";
import { statOf } from "../../host/files";
import { isQmHashedFile } from "./hashed-file";

/** The path as the disk spells it. A step that is not there, or that could be either of two, stays as it is. */
export function onDisk(pathname: string): string {
  const parent = path.dirname(pathname);
  if (parent === pathname || statOf(pathname)) return pathname;
  const [directory, name] = [onDisk(parent), path.basename(pathname)];
  const names = statOf(directory)?.isDirectory() && isListable(directory) ? fs.readdirSync(directory) : [];
  const alike = names.filter((other) => other.toUpperCase() === name.toUpperCase());
  return path.join(directory, alike.length === 1 ? alike[0]! : name);
}

function isListable(directory: string): boolean {
  try {
    fs.accessSync(directory, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

export const vocOf = (account: string): string => onDisk(path.join(account, "VOC"));

/** A VOC that is a directory file is known from any other directory of that name by its entry for itself. */
export function isQmAccount(directory: string): boolean {
  const voc = vocOf(directory);
  return isQmHashedFile(voc) || statOf(onDisk(path.join(voc, "VOC")))?.isFile() === true;
}
