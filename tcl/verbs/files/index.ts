import type { Verb } from "../../verb";
import { cleanAccount, createAccount, deleteAccount, updateAccountVerb } from "./accounts";
import { analyseFile } from "./analyse-file";
import { configureFile } from "./configure-file";
import { copy } from "./copy";
import { createFile } from "./create-file";
import { clearFile, deleteFile } from "./delete-file";
import { deleteRecords } from "./delete-records";
import { listFiles } from "./list-files";
import { pickCopy } from "./pick-copy";
import { rename } from "./rename";
import { setFile } from "./set-file";
import { copyToTerminal, dump } from "./show";
import { updateRecord } from "./update-record";
import { inspecting } from "./inspecting";

export const files: Verb[] = [
  createFile,
  deleteFile,
  clearFile,
  configureFile,
  analyseFile,
  listFiles,
  setFile,
  rename,
  copy,
  pickCopy,
  updateRecord,
  deleteRecords,
  copyToTerminal,
  dump,
  createAccount,
  deleteAccount,
  updateAccountVerb,
  cleanAccount,
  ...inspecting,
];
