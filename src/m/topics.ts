// Every command, function and special variable of M, in the order of the reference.
import { controlTopic } from "./commands/control";
import { debuggingTopic } from "./commands/debugging";
import { deviceTopic } from "./commands/devices";
import { errorTopic } from "./commands/errors";
import { inputOutputTopic } from "./commands/input-output";
import { processTopic } from "./commands/process";
import { variableTopic } from "./commands/variables";
import { viewTopic } from "./commands/view";
import { Vocabulary } from "./compiler/vocabulary";
import { jobTopic } from "./database/jobs";
import { lockTopic } from "./database/locks";
import { transactionTopic } from "./database/transactions";
import { triggerTopic } from "./database/triggers/topic";
import { multiValueTopic } from "./multivalue/functions";
import { arrayTopic } from "./functions/arrays";
import { bitTopic } from "./functions/bits";
import { dateTopic } from "./functions/dates";
import { fileTopic } from "./functions/files";
import { formattingTopic } from "./functions/formatting";
import { stringTopic } from "./functions/strings";

export const vocabulary = new Vocabulary([
  controlTopic,
  variableTopic,
  arrayTopic,
  stringTopic,
  formattingTopic,
  dateTopic,
  bitTopic,
  inputOutputTopic,
  deviceTopic,
  fileTopic,
  errorTopic,
  debuggingTopic,
  viewTopic,
  processTopic,
  lockTopic,
  transactionTopic,
  jobTopic,
  triggerTopic,
  multiValueTopic,
]);
