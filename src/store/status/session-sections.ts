// Who is in the account, and who is holding up whom.
import { swapMarks } from "../../values/marks";
import { WHOLE_FILE } from "../backend";
import { Mutexes } from "../log/shared-log";
import { describeLock } from "../sharing/deadlock";
import { describeOccupant } from "../sharing/mutex";
import { NAME_LOCKS } from "../sharing/name-locks";
import { machineTime, type Wait } from "../sharing/roster";
import type { Occupant } from "../sharing/seats";
import type { Section, Survey } from "./survey";

export const remedyForStop = ({ pid }: Occupant): string => `Continue it (kill -CONT ${pid}) or end it`;

const orNone = (lines: string[]): string[] => (lines.length > 0 ? lines : ["None"]);

const listOf = (sessions: Occupant[]): string => sessions.map(describeOccupant).join(" and ");

export function sessions(survey: Survey): Section {
  const members = [...survey.users.members, ...survey.locksOf().members].map(({ user }) => user);
  const list = survey.log.seats
    .occupants()
    .sort((a, b) => a.user - b.user)
    .map(({ user, pid, stopped }) => {
      const found = members.find((each) => each.number === user && each.pid === pid);
      return {
        user,
        pid,
        stopped,
        name: found?.name ?? null,
        account: found?.account ?? null,
        loggedIn: found ? new Date(found.loginTime).toISOString() : null,
        command: swapMarks(found?.activity?.command || found?.phantom || ""),
        place: swapMarks(found?.activity?.place ?? ""),
      };
    });
  const lines = list.map((session) => {
    const { user, name, stopped, command, place } = session;
    const running = [command, place && `at ${place}`].filter(Boolean).join(", ");
    const who = [describeOccupant(session), name, stopped && "STOPPED"].filter(Boolean).join(", ");
    return `${who}: ${running || (user === 0 ? "not logged in, as for a backup" : "idle")}`;
  });
  return { data: { sessions: list }, lines: [["Sessions", ...orNone(lines)]], problems: [] };
}

function holdersOf(survey: Survey, waiter: string, wait: Wait): Occupant[] {
  const { members, claims } = survey.locksOf(wait.directory);
  const inTheWay = claims.filter(
    ({ file, id, mode, ticket }) =>
      ticket === 0 &&
      file === wait.file &&
      (id === wait.id || id === WHOLE_FILE || wait.id === WHOLE_FILE) &&
      (mode === "update" || wait.mode === "update"),
  );
  return members
    .filter(({ token }) => token !== waiter && inTheWay.some((claim) => claim.token === token))
    .map(({ user, stopped }) => ({ user: user.number, pid: user.pid, stopped }));
}

export function lockWaits(survey: Survey): Section {
  const lines: string[] = [];
  const problems: string[] = [];
  const waits = survey.locksOf().members.flatMap(({ token, user: { number: user, pid }, wait, stopped }) => {
    if (!wait) return [];
    const id = swapMarks(wait.id);
    const holders = holdersOf(survey, token, wait);
    const seconds = Math.round((machineTime() - wait.ticket) / 1e5) / 10;
    const cause = holders.length > 0 ? `, locked by ${listOf(holders)}` : "";
    const line = `${describeOccupant({ user, pid, stopped })} has waited ${seconds} s for ${describeLock({ ...wait, id })}${cause}`;
    const stoppedHolder = holders.find((holder) => holder.stopped);
    lines.push(line);
    if (stoppedHolder) problems.push(`${line}, which is stopped. ${remedyForStop(stoppedHolder)}`);
    else if (seconds >= survey.thresholds.lockWait && !stopped) problems.push(line);
    return { user, pid, file: wait.label, id, seconds, holders };
  });
  return { data: { lockWaits: waits }, lines: [["Lock waits", ...orNone(lines)]], problems };
}

/** Those who wait for M's locks are not queued, so it is the holders that are shown. */
export function mLocks(survey: Survey): Section {
  const { members, claims } = survey.locksOf();
  const held = members.flatMap(({ token, user: { number: user, pid }, stopped }) =>
    claims
      .filter((claim) => claim.file === NAME_LOCKS && claim.token === token)
      .map(({ id }) => ({ name: swapMarks(id), user, pid, stopped })),
  );
  const lines = held.map((lock) => `${lock.name}, locked by ${describeOccupant(lock)}`);
  return { data: { mLocks: held }, lines: [["M locks", ...lines]], problems: [] };
}

/** A mutex is held for a moment, so only one whose holder has been stopped is worth a word. */
export function stoppedHolders(survey: Survey): Section {
  const { log, users } = survey;
  const locks = survey.locksOf().gate;
  const mutexes: [string, Occupant | undefined][] = [
    ["the way in to the store", log.holderOf(-1)],
    ["the log", log.holderOf(Mutexes.WRITING)],
    ["the checkpoint", log.holderOf(Mutexes.STORING)],
    ["a transaction on directory files", log.holderOf(Mutexes.INTENDING)],
    ["the lock table", locks.holderOf(0) ?? locks.holderOf(-1)],
    ["the list of users", users.gate.holderOf(0) ?? users.gate.holderOf(-1)],
  ];
  const held = mutexes.flatMap(([holds, holder]) => (holder?.stopped ? { ...holder, holds } : []));
  const problems = held.map(
    (holder) =>
      `${describeOccupant(holder)} was stopped while it had ${holder.holds}. ${remedyForStop(holder)}`,
  );
  return { data: { stoppedHolders: held }, lines: [], problems };
}
