// The services of the host thread, each made on first use. A method takes an AbortSignal and then
// arguments that can be copied between threads, and may be asynchronous.
import { ExpressionService } from "./expressions";
import { FileEventService } from "./file-events";
import { HttpService } from "./http";
import { KeyboardService } from "./keyboard";
import { LinkService } from "./link";
import { MailService } from "./mail";
import { PostgresService } from "./postgres";
import { SocketService } from "./sockets";
import { StreamService } from "./streams";
import { VfsModuleService } from "./vfs-modules";

export const services = {
  expressions: ExpressionService,
  fileEvents: FileEventService,
  http: HttpService,
  keyboard: KeyboardService,
  link: LinkService,
  mail: MailService,
  postgres: PostgresService,
  sockets: SocketService,
  streams: StreamService,
  vfsModules: VfsModuleService,
};

export type Services = { [Name in keyof typeof services]: InstanceType<(typeof services)[Name]> };
