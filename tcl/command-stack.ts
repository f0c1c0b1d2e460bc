// The commands typed at the prompt. Those typed at a terminal are kept for the user's later logins.
import fs from "node:fs";
import path from "node:path";
import { makeDirectory, readBytes, replaceFile } from "../src/host/files";
import { CommandState } from "../src/session/commands/command-state";
import type { Session } from "../src/session/session";
import { decodeText, encodeText } from "../src/values/characters/encodings";
import { withoutPassword } from "./verbs/network/vfs-password";

const DEFAULT_SIZE = 999;

export class CommandStack {
  /** Newest first. */
  readonly entries: string[];
  private readonly size: number;
  /** A command to a line, oldest first, so that sessions that run together each add to it. */
  private readonly file: string | undefined;

  constructor(session: Session) {
    this.entries = session.state(CommandState).stack;
    this.size = Number(session.config.get("CMDSTACK")) || DEFAULT_SIZE;
    if (!session.terminal.interactive) return;
    this.file = path.join(session.home, "stacks", `${process.getuid?.() ?? "user"}`);
    this.withFile((file) => {
      const lines = decodeText(readBytes(file) ?? Buffer.alloc(0))
        .split(/\r?\n/)
        .filter(Boolean);
      this.entries.push(...lines.slice(-this.size).reverse());
      if (lines.length > 2 * this.size) this.save();
    });
  }

  push(typed: string): void {
    const command = withoutPassword(typed);
    if (command.trim() === "" || command === this.entries[0]) return;
    this.entries.unshift(command);
    this.entries.splice(this.size);
    this.withFile((file) => fs.appendFileSync(file, encodeText(`${command}\n`), { mode: 0o600 }));
  }

  /** As Array.splice, with positions counted from 1. */
  splice(position: number, count: number, added: readonly string[] = []): void {
    this.entries.splice(position - 1, count, ...added.slice(0, this.size));
    this.entries.splice(this.size);
    this.save();
  }

  private save(): void {
    const text = this.entries.toReversed().map((command) => `${command}\n`);
    this.withFile((file) => {
      replaceFile(file, encodeText(text.join("")));
      fs.chmodSync(file, 0o600);
    });
  }

  private withFile(use: (file: string) => void): void {
    if (this.file === undefined) return;
    try {
      makeDirectory(path.dirname(this.file));
      use(this.file);
    } catch {
      // A home that is full or read-only must not stop commands: the stack then lasts for this login alone.
    }
  }
}
