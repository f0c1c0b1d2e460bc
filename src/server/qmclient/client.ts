// What one connection has: its session, its numbered files, and its way of writing text.
import { login } from "../../login";
import { AccountAccess, isGranted } from "../../session/accounts/account-access";
import { AccountRegister } from "../../session/accounts/account-register";
import type { NetworkUser } from "../../session/accounts/user-register";
import type { FileVariable } from "../../session/files/file-variable";
import { HIGHEST_LIST } from "../../session/lists/select-lists";
import type { Session } from "../../session/session";
import { formFor, formToKeep } from "../../values/characters/encodings";
import { upcase } from "../../values/characters/letter-case";
import { release, retain } from "../../values/value";
import type { Place } from "../listener";
import type { ClientDevice } from "./client-device";
import { BadRequest, type Items, type Reply } from "./packets";

/** A file's number is a 16-bit integer. */
const MAX_FILES = 32_767;

export type Handler = (client: Client, items: Items) => Reply | void;

export class Client {
  /** Undefined for a local connection, whose user is the owner of the process. */
  user: NetworkUser | undefined;
  /** Once it has opened a file as another server does, it may do little else. */
  usesQmnet = false;
  /** There is none until the client has named an account. */
  opened: Session | undefined;
  private readonly files: (FileVariable | undefined)[] = [];
  private codec = formFor().codec;
  private codecIsSet = false;
  private configuredLevel = 0;

  constructor(
    private readonly place: Omit<Place, "directory">,
    readonly device: ClientDevice,
  ) {}

  get session(): Session {
    if (!this.opened) throw new BadRequest("No account has been selected");
    return this.opened;
  }

  /** CONFIG QMCLIENT: 1 refuses to open files and execute commands, and 2 also limits calls. */
  get restriction(): number {
    const level = Number(this.session.config.get("QMCLIENT")) || 0;
    return this.usesQmnet ? 2 : Math.max(level, this.configuredLevel);
  }

  /** Undefined alike for an account that does not exist and one that has not been granted. */
  findAccount(name: string): string | undefined {
    if (this.user && !isGranted(this.user, upcase(name))) return undefined;
    return new AccountRegister(this.place.home).find(name);
  }

  openSession(directory: string): Session {
    const { user, device } = this;
    const session = login({ ...this.place, directory, device });
    try {
      const encoding = session.config.get("QMCLIENT.ENCODING");
      this.codec = formFor(encoding).codec;
      this.codecIsSet = encoding !== "";
    } catch (error) {
      session.close();
      throw error;
    }
    session.state(AccountAccess).user = user;
    if (user) session.store.users.describe({ name: user.name });
    // A value that is not understood must not leave everything allowed.
    const level = session.config.get("QMCLIENT");
    this.configuredLevel = /^[012]$/.test(level) ? Number(level) : 2;
    return (this.opened = session);
  }

  /** A client that sends 8-bit text is answered in it. No byte order mark is looked for: FF FE are marks. */
  decode(bytes: Buffer): string {
    if (!this.codecIsSet) {
      const { codec, marked } = formToKeep(bytes);
      if (!marked && codec !== this.codec) [this.codec, this.codecIsSet] = [codec, true];
    }
    return this.codec.decode(bytes);
  }

  encode(text: string): Buffer {
    return this.codec.encode(text);
  }

  /** Gives the lowest number that is free. */
  addFile(file: FileVariable): number {
    const free = this.files.indexOf(undefined);
    const index = free < 0 ? this.files.length : free;
    if (index >= MAX_FILES) {
      file.dispose();
      throw new BadRequest(`At most ${MAX_FILES} files may be open`);
    }
    this.files[index] = file;
    // Without a holder, it would be closed by the first program that was lent it.
    retain(file);
    return index + 1;
  }

  file(number: number): FileVariable {
    const file = this.files[number - 1];
    if (!file) throw new BadRequest("Invalid file number");
    return file;
  }

  closeFile(number: number): void {
    const file = this.file(number);
    this.files[number - 1] = undefined;
    release(file);
  }

  list(number: number): number {
    if (number < 0 || number > HIGHEST_LIST) throw new BadRequest("Invalid select list number");
    return number;
  }
}
