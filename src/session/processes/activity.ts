import type { Activity } from "../../store/store";
import type { Session } from "../session";

const INTERVAL_MS = 200;
const MAX_COMMAND_LENGTH = 200;

/** Posts what the session is running where `fieldmark status` can read it, since a stuck session cannot be asked. */
export class ActivityNotice {
  /** For a session that runs something other than TCL. */
  describe = (): Activity => {
    const { vm } = this.session;
    const sentence = vm.at("@SENTENCE").peek();
    const [frame] = vm.stack();
    return {
      command: typeof sentence === "string" ? sentence.slice(0, MAX_COMMAND_LENGTH) : "",
      place: frame ? `${frame.program} line ${frame.line}` : "",
    };
  };
  private posted: Activity = { command: "", place: "" };
  private due = 0;

  constructor(private readonly session: Session) {}

  postIfDue(): void {
    if (performance.now() >= this.due) this.post();
  }

  post(): void {
    this.due = performance.now() + INTERVAL_MS;
    const activity = this.describe();
    if (activity.command === this.posted.command && activity.place === this.posted.place) return;
    if (this.session.store.users.post(activity)) this.posted = activity;
  }

  /** It outlasts the session's reset, as what it has posted does. */
  reset(): void {}
}
