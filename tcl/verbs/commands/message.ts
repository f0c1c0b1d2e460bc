import { CommandError } from "../../../src/errors/command-error";
import { TclState } from "../../flow";
import { verb } from "../../verb";

export const message = verb({
  name: "MESSAGE",
  syntax: "MESSAGE {user.number | ALL} text\nMESSAGE {ON | OFF}",
  doc: "Sends a line to other users, who see it at their next prompt. MESSAGE OFF holds your own back until MESSAGE ON.",
  example: "MESSAGE ALL Month end starts at six",
  run({ session, args }) {
    const { users } = session.store;
    const setting = ["ON", "OFF"].find((keyword) => args.takeKeyword(keyword));
    if (setting) {
      session.state(TclState).showsMessages = setting === "ON";
      return args.expectEnd();
    }
    const target = args.takeKeyword("ALL") ? "ALL" : args.takeNumber();
    if (target === undefined) throw new CommandError("User number required");
    // Control codes would act on the other user's terminal.
    const text = (args.rest() || session.terminal.ask("Message: ")).replace(/[\x00-\x1f\x7f-\x9f]/g, " ");
    const { self } = users;
    const others = users.all().filter((user) => user.number !== self.number && user.phantom === undefined);
    const numbers = target === "ALL" ? others.map((user) => user.number) : [target];
    if (numbers.length === 0) throw new CommandError("There are no users to receive the message");
    for (const number of numbers) {
      const sent = users.send(number, "notice", `Message from user ${self.number} (${self.name}): ${text}`);
      if (!sent && target !== "ALL") throw new CommandError(`User ${number} is not logged in`);
    }
  },
});
