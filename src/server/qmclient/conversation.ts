// A process that serves one client, on descriptors that it was given by the server or by a local client.
import { describeFailure } from "../../../tcl/processor";
import { Abort, FileError, Logout, Unwind } from "../../errors/errors";
import { untilLogout } from "../../login";
import { UserRegister } from "../../session/accounts/user-register";
import { encodeText } from "../../values/characters/encodings";
import type { Place } from "../listener";
import type { Channel } from "./channel";
import { Client, type Handler } from "./client";
import { ClientDevice } from "./client-device";
import { fileActions } from "./file-actions";
import { listActions } from "./list-actions";
import {
  Action,
  BadRequest,
  codeOf,
  errorText,
  failure,
  Items,
  MAX_PACKET_BYTES,
  REPLY_HEADER_BYTES,
  type Reply,
  Result,
} from "./packets";
import { CommandEnded, programActions, takeOutput } from "./program-actions";

/** How often a session that is waiting for its client sees what other sessions ask of it, such as LOGOUT. */
const IDLE_TICK_MS = 250;

export class Conversation {
  private readonly client: Client;
  private readonly handlers: Partial<Record<Action, Handler>>;
  private loggedIn = false;
  private isOver = false;
  private lastError = "";

  constructor(
    private readonly place: Omit<Place, "directory">,
    private readonly channel: Channel,
  ) {
    this.client = new Client(place, new ClientDevice(channel));
    this.handlers = {
      ...fileActions(),
      ...listActions(),
      ...programActions(() => this.askClient()),
      [Action.GET_ERROR]: () => this.errorReply(),
      [Action.QUIT]: () => void (this.isOver = true),
    };
  }

  /** Serves the client until it goes, and then ends the process. */
  start(): void {
    // The server says when to end, by closing the channel once the request in hand is done.
    process.on("SIGTERM", () => {});
    this.channel.listen(() => this.attend(() => this.answerWaiting()));
    setInterval(() => this.attend(() => this.client.opened?.tick()), IDLE_TICK_MS);
  }

  private attend(work: () => void): void {
    if (untilLogout(work) && !this.isOver && !this.channel.ended) return;
    const { opened, device } = this.client;
    device.busy = false;
    untilLogout(() => opened?.commands.finish());
    untilLogout(() => opened?.close());
    process.exit(0);
  }

  private answerWaiting(): void {
    const { channel, client } = this;
    for (let packet; !this.isOver && (packet = channel.take());) {
      client.device.busy = true;
      this.send(this.answer(packet));
      client.device.busy = false;
    }
  }

  private answer(packet: Buffer): Reply {
    const { client } = this;
    const [action, items] = [codeOf(packet) as Action, new Items(packet)];
    try {
      if (!this.loggedIn) return this.logIn(action, items);
      const handler = this.handlers[action];
      if (!handler) throw new BadRequest(`Illegal action code (${action})`);
      try {
        client.opened?.store.refresh();
        return handler(client, items) ?? {};
      } finally {
        // The client must not hear of a write before it is on disk.
        client.opened?.store.sync();
        if (client.opened) takeOutput(client);
      }
    } catch (error) {
      return this.replyTo(error);
    }
  }

  /** The server checks a network user's password, and then adds the name and address to a local login. */
  private logIn(action: Action, items: Items): Reply {
    const { client } = this;
    this.isOver = true;
    if (action !== Action.LOCAL_LOGIN) return failure("Not logged in");
    const [name, address] = items.rest().toString().split(" ");
    if (name) {
      client.user = new UserRegister(this.place.home).find(name);
      client.device.address = address;
      if (!client.user) return failure("Invalid user name or password");
    }
    this.isOver = false;
    this.loggedIn = true;
    return {};
  }

  private replyTo(error: unknown): Reply {
    const { client } = this;
    if (error instanceof BadRequest) {
      this.lastError = error.message;
      return { result: Result.ERROR };
    }
    if (error instanceof Logout) {
      this.isOver = true;
      return failure("The session has ended");
    }
    const message =
      error instanceof Unwind
        ? (error instanceof Abort && error.message) || "Aborted"
        : describeFailure(error);
    return failure(client.encode(message), error instanceof FileError ? error.status : undefined);
  }

  private errorReply(): Reply {
    return { body: errorText(this.client.encode(this.lastError)) };
  }

  private send(reply: Reply): void {
    const fits = (reply.body?.length ?? 0) <= MAX_PACKET_BYTES - REPLY_HEADER_BYTES;
    const sent = fits ? reply : failure(`The reply would have more than ${MAX_PACKET_BYTES} bytes`);
    this.channel.send({ ...sent, status: sent.status ?? this.client.opened?.status });
  }

  /** For an INPUT in an executed command. Until the client responds or ends the command, it can do nothing else. */
  private askClient(): Uint8Array {
    const { client } = this;
    this.send({ result: Result.PROMPT, body: client.encode(takeOutput(client)) });
    for (;;) {
      const packet = this.nextPacket();
      switch (codeOf(packet)) {
        case Action.RESPOND:
          return encodeText(`${client.decode(new Items(packet).rest()).replace(/[\r\n]+/g, " ")}\n`);
        case Action.END_COMMAND:
          throw new CommandEnded(2);
        case Action.QUIT:
          throw new Logout();
        case Action.GET_ERROR:
          this.send(this.errorReply());
          break;
        default:
          this.send(this.replyTo(new BadRequest("A command is waiting for input")));
      }
    }
  }

  private nextPacket(): Buffer {
    const { channel, client } = this;
    for (;;) {
      const packet = channel.take();
      if (packet) return packet;
      if (channel.ended) throw new Logout();
      channel.poll(IDLE_TICK_MS);
      client.session.tick();
    }
  }
}
