import type { Backend, Committer, FileLocks } from "../backend";
import { checkId } from "../ids";
import type { Trigger } from "../store";
import { HashedDesign } from "./hashed-design";
import type { HashedFile } from "./hashed-file";

/** One opening of a hashed file. */
export class HashedBackend implements Backend {
  readonly kind = "hashed";
  readonly identity: string;
  readonly readOnly: boolean;
  readonly noCase: boolean;
  readonly collection: boolean;
  readonly checkWrite = checkId;

  constructor(
    readonly path: string,
    readonly driver: HashedFile,
    readonly locks: FileLocks,
    readonly committer: Committer,
  ) {
    this.identity = driver.identity;
    this.readOnly = driver.account.data.readOnly;
    this.noCase = driver.noCase;
    this.collection = driver.collection;
  }

  get trigger(): Trigger | undefined {
    return this.driver.trigger;
  }

  get design(): HashedDesign {
    return new HashedDesign(this.driver);
  }

  indices(): ReturnType<HashedFile["indices"]> {
    return this.driver.indices();
  }

  updates(): number {
    return this.driver.updates();
  }
}
