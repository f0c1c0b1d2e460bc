import type { Builtin } from "../declare";
import { constants } from "./constants";
import { control } from "./control";
import { dynamicArrays } from "./dynamic-arrays";
import { exceptions } from "./exceptions";
import { matrices } from "./matrices";
import { objects } from "./objects";
import { remove } from "./remove";
import { searching } from "./searching";
import { variables } from "./variables";
import { sorting } from "./sorting";

export const language: Builtin[] = [
  ...control,
  ...constants,
  ...variables,
  ...dynamicArrays,
  ...searching,
  ...remove,
  ...matrices,
  ...objects,
  ...exceptions,
  ...sorting,
];
