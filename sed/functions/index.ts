import type { EditorFunction } from "../workbench";
import { buffers } from "./buffers";
import { control } from "./control";
import { editing } from "./editing";
import { moving } from "./moving";

/** Every keyboard function, under the heading that the help gives it. */
export const functionTopics: Readonly<Record<string, readonly EditorFunction[]>> = {
  "Records, buffers and windows": buffers,
  "Moving and searching": moving,
  Editing: editing,
  "Commands and macros": control,
};
