// Checks passwords, and slows whoever guesses at them.
import { describeFailure } from "../../../tcl/processor";
import {
  FAILED_LOGIN_DELAY_MS,
  isHashOf,
  MAX_CREDENTIAL_BYTES,
  type NetworkUser,
  scryptArguments,
  UserRegister,
} from "../../session/accounts/user-register";
import type { ServerContext } from "../listener";

export interface Attempt {
  address: string;
  name: string;
  password: Buffer;
  /** Whether anybody is still waiting for the answer. */
  isWanted(): boolean;
}

function derive(password: Buffer, user: NetworkUser): Promise<Buffer> {
  const { scrypt } = require("node:crypto") as typeof import("node:crypto");
  return new Promise((resolve, reject) =>
    scrypt(password, ...scryptArguments(user.scrypt), (error, key) => (error ? reject(error) : resolve(key))),
  );
}

export class Logins {
  /** The last attempt in hand for each address and name. */
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(private readonly context: ServerContext) {}

  /** Attempts on one name from one address take turns, so that more connections give no more guesses. */
  async check(attempt: Attempt): Promise<boolean> {
    const key = `${attempt.address} ${attempt.name.toLowerCase()}`;
    const turn = Promise.resolve(this.queues.get(key)).then(() => attempt.isWanted() && this.judge(attempt));
    this.queues.set(key, turn);
    const accepted = await turn;
    if (this.queues.get(key) === turn) this.queues.delete(key);
    return accepted;
  }

  /** Every failure takes the same time, so that it does not tell whether there is such a user. */
  private async judge({ name, password }: Attempt): Promise<boolean> {
    const { place, log } = this.context;
    const delay = new Promise((resolve) => setTimeout(resolve, FAILED_LOGIN_DELAY_MS).unref());
    try {
      const user = password.length <= MAX_CREDENTIAL_BYTES && new UserRegister(place.home).find(name);
      if (user && isHashOf(user.scrypt, await derive(password, user))) return true;
    } catch (error) {
      log.problem(describeFailure(error));
    }
    await delay;
    return false;
  }
}
