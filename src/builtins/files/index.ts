import type { Builtin } from "../declare";
import { control } from "./control";
import { csv } from "./csv";
import { information } from "./information";
import { lists } from "./lists";
import { locking } from "./locking";
import { opening } from "./opening";
import { pathnames } from "./pathnames";
import { reading } from "./reading";
import { sequential } from "./sequential";
import { sequentialOpening } from "./sequential-opening";
import { translation } from "./translation";
import { writing } from "./writing";
import { listVariants } from "./list-variants";
import { temporary } from "./temporary";
import { places } from "./places";

export const files: Builtin[] = [
  ...opening,
  ...reading,
  ...writing,
  ...locking,
  ...translation,
  ...information,
  ...control,
  ...lists,
  ...sequentialOpening,
  ...sequential,
  ...csv,
  ...pathnames,
  ...listVariants,
  ...temporary,
  ...places,
];
