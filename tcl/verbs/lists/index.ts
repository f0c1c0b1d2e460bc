import type { Verb } from "../../verb";
import { listDiff, listInter, listUnion, mergeList } from "./combining";
import { clearSelect, formList, nselect, qselect } from "./making";
import { copyList, deleteList, getList, saveList } from "./saved";
import { activeListVerbs } from "./active";

export const lists: Verb[] = [
  saveList,
  getList,
  copyList,
  deleteList,
  formList,
  qselect,

  nselect,
  mergeList,
  listUnion,
  listInter,
  listDiff,
  clearSelect,
  ...activeListVerbs,
];
