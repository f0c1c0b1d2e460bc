import type { Verb } from "../../verb";
import { basic } from "./basic";
import { catalogue, decatalog, deleteCatalogue, findProgram, map } from "./catalogue";
import { deleteCommon, listCommon } from "./common";
import { dialect } from "./dialect";
import { m } from "./m";
import { listObject, run } from "./run";

export const programs: Verb[] = [
  basic,
  dialect,
  run,
  m,
  listObject,
  catalogue,
  deleteCatalogue,
  decatalog,
  findProgram,
  map,
  listCommon,
  deleteCommon,
];
