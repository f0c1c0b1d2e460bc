// The verbs that attach a tape and wind it.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { statOf } from "../../../src/host/files";
import { osPath } from "../../../src/session/files/file-paths";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import { canonical } from "../../../src/store/open-accounts";
import { paddingFor, parseLabel, USUAL_BLOCK_SIZE } from "../../../src/transfer/tape/blocks";
import { Tape, TapeDrive } from "../../../src/transfer/tape/drive";
import type { Block } from "../../../src/transfer/tape/reader";
import { DECLINED } from "../../asking";
import { type Verb, verb } from "../../verb";

const END_OF_DATA = "End of recorded data.";
const END_OF_FILE = "End of file.";
const READ_WIDTH = 50;

/** In a script the next command would be taken for the reply. */
export const canAsk = ({ terminal }: Session): boolean => terminal.interactive || terminal.data.length > 0;

function attach(session: Session, name: string): Tape {
  const { terminal } = session;
  const path = canonical(osPath(session, name));
  const stats = statOf(path);
  if (stats && !stats.isFile())
    throw new CommandError(`${name} cannot be a tape: it is not an ordinary file`, Status.INVAPATH);
  const tape = new Tape(session, name, path);
  if (!stats) {
    terminal.writeLine(`Warning: Device/file '${name}' does not exist.`);
    terminal.writeLine("Writing to this device will create a new file.");
  } else if (tape.blockSize === undefined) {
    terminal.writeLine(`Warning: Device/file '${name}' does not hold a tape.`);
    terminal.writeLine("Writing to this device will replace what it holds.");
  } else {
    terminal.writeLine("BOT");
    terminal.writeLine(`Attached '${name}', block size ${tape.blockSize}`);
  }
  return (session.state(TapeDrive).tape = tape);
}

function detach(session: Session, { name }: Tape): void {
  session.state(TapeDrive).tape = undefined;
  session.terminal.writeLine(`Detached '${name}'`);
}

function attachedTape(session: Session): Tape {
  const { tape } = session.state(TapeDrive);
  if (!tape) throw new CommandError("No tape attached.");
  return tape;
}

/** The attached tape, or one that the user names now. */
export function requireTape(session: Session): Tape {
  if (session.state(TapeDrive).tape || !canAsk(session)) return attachedTape(session);
  const name = session.terminal.ask("No tape attached. Please enter a device name (blank to quit): ").trim();
  return name === "" ? attachedTape(session) : attach(session, name);
}

const showBlockSize = ({ terminal }: Session, tape: Tape): void =>
  terminal.writeLine(`Block size : ${tape.blockSize ?? USUAL_BLOCK_SIZE}`);

export function rewind(session: Session, tape: Tape): void {
  tape.rewind();
  session.terminal.writeLine("BOT");
  showBlockSize(session, tape);
}

const nextBlock = (tape: Tape): Block =>
  tape.atEnd ? { kind: "end" } : tape.read((reader) => reader.block());

/** Marks are shown as Pick shows them. */
const printable = (bytes: string): string =>
  bytes.replace(/[^ -~]/g, (byte) => "[\\]^_"[byte.charCodeAt(0) - 0xfb] ?? ".");

function showBlocks(session: Session, tape: Tape): void {
  const { terminal } = session;
  let block = nextBlock(tape);
  for (let number = 1; block.kind === "data"; block = nextBlock(tape)) {
    const label = parseLabel(block.data);
    terminal.writeLine(label ? printable(label.line) : `Block ${number++}`);
    for (let at = 0; !label && at < block.data.length; at += READ_WIDTH) {
      terminal.writeLine(`${`${at}`.padStart(5)}  ${printable(block.data.slice(at, at + READ_WIDTH))}`);
    }
    session.tick();
  }
  showBlockSize(session, tape);
  terminal.writeLine(block.kind === "mark" ? END_OF_FILE : END_OF_DATA);
}

function windToEnd(session: Session, tape: Tape): void {
  let files = 0;
  while (!tape.atEnd)
    if (nextBlock(tape).kind === "data" && tape.read((reader) => reader.skipFile())) files++;
  session.terminal.writeLine(`End of recorded data - ${files} file(s).`);
  showBlockSize(session, tape);
  session.terminal.writeLine(END_OF_DATA);
}

const winding = (name: string, doc: string, act: (session: Session, tape: Tape) => void): Verb =>
  verb({
    name,
    syntax: name,
    doc,
    example: name,
    run({ session, args }) {
      args.expectEnd();
      act(session, attachedTape(session));
    },
  });

export const driveVerbs: Verb[] = [
  verb({
    name: "SET.DEVICE",
    aliases: ["T.ATT"],
    syntax: "SET.DEVICE pathname",
    doc: "Attaches a file as this session's tape, wound to its start. Writing there replaces all that it holds, and makes the file if there is none.",
    example: "SET.DEVICE /tmp/sales.tape",
    run({ session, args }) {
      const name = args.require("a source tape name");
      args.expectEnd();
      const { tape } = session.state(TapeDrive);
      if (
        tape &&
        canAsk(session) &&
        !confirm(session, `Device: ${tape.name} is already attached. Detach? (Y/N) `)
      )
        return DECLINED;
      if (tape) detach(session, tape);
      attach(session, name);
    },
  }),
  winding("T.DET", "Detaches the tape.", detach),
  winding("T.REW", "Winds the tape back to its start.", rewind),
  winding("T.FWD", "Winds the tape past the next file mark.", (session, tape) => {
    const found = !tape.atEnd && tape.read((reader) => reader.skipFile());
    showBlockSize(session, tape);
    session.terminal.writeLine(found ? END_OF_FILE : END_OF_DATA);
  }),
  winding("T.EOD", "Winds the tape to its end, so that more can be added.", windToEnd),
  winding("T.WEOF", "Writes a file mark. Whatever lay beyond it on the tape is gone.", (session, tape) => {
    tape.write((writer) => writer.fileMark());
    showBlockSize(session, tape);
  }),
  winding("T.RDLBL", "Reads the next block of the tape, and shows it if it is a label.", (session, tape) => {
    const block = nextBlock(tape);
    const label = block.kind === "data" ? parseLabel(block.data) : undefined;
    if (label) session.terminal.writeLine(label.line);
    showBlockSize(session, tape);
  }),
  winding("T.READ", "Shows the blocks of the tape, as far as the next file mark.", showBlocks),
  verb({
    name: "T.STAT",
    syntax: "T.STAT",
    doc: "Shows which tape is attached, and how many bytes of it have been passed.",
    example: "T.STAT",
    run({ session, args }) {
      args.expectEnd();
      const { tape } = session.state(TapeDrive);
      session.terminal.writeLine(`Device name: ${tape?.name ?? "(Not open)"}`);
      if (!tape) return;
      showBlockSize(session, tape);
      session.terminal.writeLine(`Padding    : ${paddingFor(tape.blockSize ?? USUAL_BLOCK_SIZE)}`);
      session.terminal.writeLine(`EOT        : ${tape.atEnd ? "Y" : "N"}`);
      session.terminal.writeLine(`Reel Ptr   : ${tape.position.offset}`);
    },
  }),
];
