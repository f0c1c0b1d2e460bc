// OPEN, USE and CLOSE.
import { command, mFunction, type Topic } from "../compiler/declarations";
import { compileParameters, type Setting } from "../compiler/parameters";
import { parametersFor } from "../devices/parameters";
import { zsocket } from "../devices/sockets/zsocket";
import { call } from "../engine/operation";
import type { MProcess } from "../runtime/process";

function open(
  m: MProcess,
  name: string,
  settings: Setting[],
  timeoutMs: number | undefined,
  type = "",
): void {
  const opened = m.devices.add(name, parametersFor("OPEN", settings), timeoutMs ?? Infinity, type);
  if (timeoutMs !== undefined) m.test = opened;
}

const use = (m: MProcess, name: string, settings: Setting[]): void =>
  m.devices.use(name, parametersFor("USE", settings));
const close = (m: MProcess, name: string, settings: Setting[]): void =>
  m.devices.close(name, parametersFor("CLOSE", settings));

export const deviceTopic: Topic = {
  title: "Devices",
  commands: [
    command({
      name: "OPEN",
      short: ["O"],
      syntax: "OPEN device{:(parameters){:timeout{:type}}}",
      doc: 'Opens a file, a FIFO or /dev/null, or with the type "PIPE" a command, or with "SOCKET" a set of sockets.',
      argument: "Device",
      compile: (c, { name, parameters, timeout, type }) =>
        call(
          open,
          c.m,
          c.text(name),
          compileParameters(c, parameters),
          c.timeout(timeout),
          type && c.text(type),
        ),
    }),
    command({
      name: "USE",
      short: ["U"],
      syntax: "USE device{:(parameters)}",
      doc: "Makes an open device the one for READ and WRITE.",
      argument: "Device",
      compile: (c, { name, parameters }) => call(use, c.m, c.text(name), compileParameters(c, parameters)),
    }),
    command({
      name: "CLOSE",
      short: ["C"],
      syntax: "CLOSE device{:(parameters)}",
      doc: "Closes a device. If it was the current one, $PRINCIPAL takes its place.",
      argument: "Device",
      compile: (c, { name, parameters }) => call(close, c.m, c.text(name), compileParameters(c, parameters)),
    }),
  ],
  functions: [
    mFunction({
      name: "ZSOCKET",
      params: ["device?: text", "keyword: text", "index?: value", "detail?: value"],
      doc: 'A fact about a SOCKET device or one of its sockets, such as "NUMBER", "STATE" or "REMOTEADDRESS".',
      run: zsocket,
    }),
  ],
  specialVariables: [
    { name: "ZIO", doc: "The name of the current device.", get: (m) => m.devices.current.name },
    {
      name: "ZKEY",
      short: ["ZK"],
      doc: "The position in the current file, or the sockets that are ready.",
      get: (m) => m.devices.current.zkey,
    },
    {
      name: "ZCLOSE",
      short: ["ZCL"],
      doc: "The exit status of the last PIPE that was closed.",
      get: (m) => m.devices.closeStatus,
    },
    { name: "ZPIN", doc: "A name for the input side of $PRINCIPAL.", get: () => "0< /" },
    { name: "ZPOUT", doc: "A name for the output side of $PRINCIPAL.", get: () => "0> /" },
  ],
};
