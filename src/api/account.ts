import { returnCode } from "../../tcl/flow";
import { stampCommand } from "../builtins/system/at-variables";
import { queryRows } from "../query/run-query";
import { fmt, iconv, oconv } from "../session/conversions/convert";
import type { Session } from "../session/session";
import { Cell } from "../values/cell";
import { swapMarks } from "../values/marks";
import { dataIn, scalarIn, synchronously, textIn } from "./boundary";
import type { Connection } from "./connection";
import { checkConversion } from "./conversion-status";
import { FieldmarkError } from "./error";
import { OpenedFile } from "./file";
import { GlobalNode, mOf } from "./globals";
import type { Account, CommandResult, Data, DataFile, Global, M, Scalar } from "./types";

const argumentIn = (data: Data): Scalar => (typeof data === "number" ? scalarIn(data) : dataIn(data));

/** A number that comes back keeps its digits, as one that goes in does. */
const valueOut = ({ vm }: Session, cell: Cell): string => {
  const value = cell.peek() ?? "";
  return typeof value === "number" ? textIn(value) : swapMarks(vm.text(value));
};

function rollBackTo({ store: { transactions } }: Session, level: number): void {
  while (transactions.level > level) transactions.rollback();
}

export class OpenedAccount implements Account {
  private readonly files = new Map<string, OpenedFile>();

  constructor(
    private readonly connection: Connection,
    private readonly runsParagraphs: boolean,
  ) {
    if (!runsParagraphs || connection.enter(({ commands }) => commands.start())) return;
    connection.close();
    throw new FieldmarkError("The login paragraph failed");
  }

  get name(): string {
    return swapMarks(this.connection.session.account.name);
  }

  get directory(): string {
    return this.connection.session.account.directory;
  }

  get userNumber(): number {
    return this.connection.enter(({ store }) => store.userNumber);
  }

  file(name: string): DataFile {
    // After LOGTO, the same name is another file.
    const key = `${this.directory}\0${name}`;
    const known = this.files.get(key);
    if (known && !known.closed) return known;
    return this.connection.enter((session) => {
      const stored = session.files.open(textIn(name));
      if (!stored) throw new FieldmarkError(`Cannot open the file ${name}`, { status: session.status });
      const file = new OpenedFile(name, stored, this.connection);
      this.files.set(key, file);
      return file;
    });
  }

  global(name: string, ...subscripts: Scalar[]): Global {
    return new GlobalNode(this.connection, name, subscripts);
  }

  get m(): M {
    return mOf(this.connection);
  }

  transaction<T>(body: () => T): T {
    return this.connection.enter((session) => {
      const { transactions } = session.store;
      const { level } = transactions;
      transactions.begin();
      try {
        const result = synchronously(body);
        if (transactions.level !== level + 1)
          throw new FieldmarkError("The transaction was ended from inside");
        // An inner transaction must not outlive an outer one that fails.
        transactions.commit({ toParent: true });
        return result;
      } finally {
        rollBackTo(session, level);
      }
    });
  }

  batch<T>(body: () => T): T {
    return this.connection.enter(() => synchronously(body));
  }

  call<Arguments extends Data[]>(
    name: string,
    ...args: Arguments
  ): { [Position in keyof Arguments]: string } {
    const cells = args.map((data) => new Cell(argumentIn(data)));
    return this.runProgram(name, (session) => {
      try {
        session.vm.call(textIn(name), cells);
        return cells.map((cell) => valueOut(session, cell)) as { [Position in keyof Arguments]: string };
      } finally {
        for (const cell of cells) cell.set(undefined);
      }
    });
  }

  evaluate(name: string, ...args: Data[]): string {
    return this.runProgram(name, (session) =>
      valueOut(session, new Cell(session.vm.evaluate(textIn(name), ...args.map(argumentIn)))),
    );
  }

  execute(command: string, { input = [] }: { input?: readonly string[] } = {}): CommandResult {
    const { connection } = this;
    return connection.enter((session) => {
      connection.passOutput();
      for (const reply of input.map(textIn)) session.terminal.data.push(reply);
      const succeeded = session.commands.run(textIn(command));
      const result = { output: connection.takeOutput(), returnCode: returnCode(session) };
      if (succeeded) return result;
      const status = result.returnCode < 0 ? -result.returnCode : undefined;
      throw new FieldmarkError(result.output.trim() || `The command failed: ${command}`, { status });
    });
  }

  query<Shape>(sentence: string, { typed = false }: { typed?: boolean } = {}): IterableIterator<Shape> {
    return this.connection.iterate((session) => {
      startCommand(session);
      return queryRows(session, sentence, typed) as Iterable<Shape>;
    });
  }

  oconv(value: Scalar, code: string): string {
    return this.convert(oconv, value, code);
  }

  iconv(value: Scalar, code: string): string {
    return this.convert(iconv, value, code);
  }

  fmt(value: Scalar, format: string): string {
    return this.convert(fmt, value, format);
  }

  close(): void {
    const { connection } = this;
    if (connection.closed) return;
    try {
      if (this.runsParagraphs) connection.enter(({ commands }) => commands.finish());
    } finally {
      connection.close();
    }
  }

  private convert(conversion: typeof oconv, value: Scalar, code: string): string {
    return this.connection.enter((session) => {
      const result = conversion(session, scalarIn(value), textIn(code));
      checkConversion(session.status, value, code, conversion === iconv);
      return swapMarks(result);
    });
  }

  private runProgram<T>(name: string, run: (session: Session) => T): T {
    return this.connection.enter((session) => {
      const { transactions } = session.store;
      const { level } = transactions;
      startCommand(session);
      try {
        const result = run(session);
        if (transactions.level <= level) return result;
        throw new FieldmarkError(`${name} left a transaction open, which was rolled back`);
      } finally {
        rollBackTo(session, level);
      }
    });
  }
}

/** As at the prompt, what has been catalogued since the last command is seen. */
function startCommand(session: Session): void {
  session.vm.forgetPrograms();
  stampCommand(session);
}
