// An error in either language, as the other sees it. One that passes through the other untrapped comes back as it was.
import { QmError } from "../../errors/errors";
import { describeError } from "../errors/describe";
import { MError, mError } from "../errors/m-error";
import { textFromM, textToM } from "./values";

class ErrorInBasic extends MError {
  constructor(readonly original: QmError) {
    const { exception, message, trace } = original;
    const where = trace?.[0] ? `, at line ${trace[0].line} of ${trace[0].program}` : "";
    const { mnemonic, number } = mError("MVEXCEPTION");
    const text = textToM(`${exception}, ${message}${where}`.slice(0, 2000));
    super(mnemonic, number, text, `U${textToM(exception).replaceAll(",", ".")},Z${number}`);
  }
}

class ErrorInM extends QmError {
  constructor(readonly original: MError) {
    const code = original.mnemonic === "SETECODE" ? `.${original.codes.split(",")[0]}` : "";
    super(`M.${original.mnemonic}${code}`, textFromM(describeError(original)));
  }
}

/** An error of the store or of QMBasic, as M's traps see it. */
export const foreignError = (error: QmError): MError =>
  error instanceof ErrorInM ? Object.assign(error.original, { place: undefined }) : new ErrorInBasic(error);

export const exceptionFor = (error: MError): QmError =>
  error instanceof ErrorInBasic ? error.original : new ErrorInM(error);
