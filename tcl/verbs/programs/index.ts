import type { Verb } from "../../verb";
import { basic } from "./basic";
import { catalogue, deleteCatalogue, map } from "./catalogue";
import { deleteCommon, listCommon } from "./common";
import { dialect } from "./dialect";
import { listObject, run } from "./run";

export const programs: Verb[] = [
  basic,
  dialect,
  run,
  listObject,
  catalogue,
  deleteCatalogue,
  map,
  listCommon,
  deleteCommon,
];
