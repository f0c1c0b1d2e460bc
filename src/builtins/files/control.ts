import { programError } from "../../errors/errors";
import { type FileVariable, toFileVariable } from "../../session/files/file-variable";
import { recordPath } from "../../store/directory-driver";
import { isLegalId } from "../../store/ids";
import { flag } from "../../values/value";
import { type Builtin, builtin } from "../declare";
import { withFile } from "./examples";

const SYNC = 1;
const VALID_ID = 6;

const isValidId = ({ file }: FileVariable, id: string): boolean =>
  file.kind === "directory" ? recordPath(file.path, id) !== undefined : isLegalId(id);

/** Gives the setting as it was. A negative one changes nothing. */
function forceWrites(variable: FileVariable, setting: number): boolean {
  const { synchronous } = variable;
  if (setting >= 0) variable.synchronous = setting > 0;
  return synchronous;
}

export const control: Builtin[] = [
  builtin({
    name: "FCONTROL",
    doc:
      "Action 1 (FC$SYNC) turns forced writes through a file variable on or off, or with -1 leaves them, and gives " +
      "the setting as it was. Action 6 (FC$VALID.ID) tells whether a record of the file could have an id.",
    examples: [
      [withFile("CRT FCONTROL(F, 1, @TRUE):FCONTROL(F, 1, -1)"), "01"],
      [withFile("CRT FCONTROL(F, 6, 'A'):FCONTROL(F, 6, 'A':@VM)"), "10"],
    ],
    params: ["file: value", "action: int", "qualifier?: text"],
    returns: "number",
    run({ vm }, file, action, qualifier) {
      const variable = toFileVariable(file);
      if (action === SYNC) return flag(forceWrites(variable, vm.int(qualifier ?? -1)));
      if (action === VALID_ID) return flag(isValidId(variable, qualifier ?? ""));
      throw programError("RANGE", `FCONTROL() has no action ${action}: it has ${SYNC} and ${VALID_ID}`);
    },
  }),
];
