const { spawn } = require("node:child_process");
const path = require("node:path");
const { openAccount } = require("../support/account");
const { debugClient } = require("./client");

const MAIN = `COMMON /BOOKS/ TOTAL
EQU QTY TO 2
R = 'Müller':@FM:1:@VM:2:@SM:3
FOR I = 1 TO 4
$INCLUDE STEP.H
NEXT I
* Nothing here
GOSUB DOUBLING
CRT 'total ':TOTAL:' ':R<2,2,1>
STOP
DOUBLING:
CALL DOUBLE(TOTAL)
RETURN
END`;

let account, client;
const file = (name) => path.join(account.directory, "BP", name);

beforeAll(() => {
  account = openAccount();
  account.put("BP/STEP.H", "* Adds\nTOTAL += I\nLAST = I\n");
  account.put("BP/MAIN", MAIN);
  account.compile("DOUBLE", "SUBROUTINE DOUBLE(N)\nN = N * 2\nRETURN\nEND");
});
afterAll(() => account.close());
afterEach(async () => {
  await client.request("disconnect");
  expect(await client.ended).toBe(0);
});

async function start(abilities) {
  client = debugClient(account);
  await client.request("initialize", { adapterID: "fieldmark", ...abilities });
  await client.event("initialized");
}

const setBreakpoints = async (name, ...breakpoints) =>
  (await client.request("setBreakpoints", { source: { path: file(name) }, breakpoints })).breakpoints;

const launch = (args) => Promise.all([client.request("launch", args), client.request("configurationDone")]);

/** Why it stops next, and the stack there. */
async function stop(command) {
  if (command) await client.request(command, { threadId: 1 });
  const { reason } = await client.event("stopped");
  const { stackFrames } = await client.request("stackTrace", { threadId: 1 });
  return [
    reason,
    ...stackFrames.map(({ source, line }) => `${path.relative(file(""), source.path)}:${line}`),
  ].join(" ");
}

const evaluate = async (expression, more) =>
  (await client.request("evaluate", { expression, ...more })).result;
const unfold = async ({ variablesReference }) =>
  (await client.request("variables", { variablesReference })).variables;
const shown = (variables) => variables.map(({ name, value }) => `${name} ${value}`);

test("stops at breakpoints, in an include record too, steps, and shows and sets variables", async () => {
  await start();
  expect(await setBreakpoints("MAIN", { line: 7 }, { line: 99 })).toMatchObject([
    { verified: true, line: 8 },
    { verified: false },
  ]);
  await setBreakpoints(
    "STEP.H",
    { line: 1, condition: "I = QTY + 1" },
    { line: 3, hitCondition: "%2", logMessage: "{I} makes {TOTAL}" },
  );
  await launch({ program: file("MAIN") });
  expect(await stop()).toBe("breakpoint STEP.H:2");
  expect(await evaluate("TOTAL * 10 + R<QTY,1>")).toBe("31");
  expect(await stop("next")).toBe("step STEP.H:3");
  expect(await stop("continue")).toBe("breakpoint MAIN:8");
  expect(await stop("stepIn")).toBe("step MAIN:12 MAIN:8");
  expect(await stop("stepIn")).toBe("step DOUBLE:2 MAIN:12 MAIN:8");
  await expect(evaluate("R")).rejects.toThrow("Variable R is not defined");

  const { scopes } = await client.request("scopes", { frameId: 2 });
  expect(shown(await unfold(scopes[1]))).toEqual(["TOTAL 10"]);
  const fields = await unfold((await unfold(scopes[0])).find(({ name }) => name === "R"));
  expect(shown(fields)).toEqual(['<1> "Müller"', '<2> "1":@VM:"2":@SM:"3"']);
  const values = await unfold(fields[1]);
  expect(shown(await unfold(values[1]))).toEqual(['<2,2,1> "2"', '<2,2,2> "3"']);
  await client.request("setVariable", {
    variablesReference: values[1].variablesReference,
    name: "<2,2,1>",
    value: "'þ':I",
  });
  expect(await evaluate("N = 50", { context: "repl" })).toBe("50");

  expect(await stop("stepOut")).toBe("step MAIN:13 MAIN:8");
  await client.request("continue");
  expect(await client.event("exited")).toEqual({ exitCode: 0 });
  expect(client.output()).toBe("2 makes 3\n4 makes 10\ntotal 100 þ4\n");
});

test("runs a command, and stops at a run-time error", async () => {
  account.compile("FAILS", "A = 0\nCRT 1 / A\nEND");
  await start();
  await launch({ command: "RUN BP FAILS", account: account.directory, stopOnEntry: true });
  expect(await stop()).toBe("entry FAILS:1");
  expect(await stop("continue")).toBe("exception FAILS:2");
  expect((await client.request("exceptionInfo")).description).toMatch(/zero/);
  expect(await evaluate("A")).toBe("0");
  await client.request("continue");
  expect(await client.event("exited")).toEqual({ exitCode: 1 });
});

test("takes a pause or a breakpoint while it runs, and rolls back when the editor leaves", async () => {
  account.tcl("CREATE.FILE F");
  account.put(
    "BP/BUSY",
    "OPEN 'F' TO F ELSE STOP\nN = 0\nBEGIN TRANSACTION\nRECORDLOCKU F, 1 ; WRITE 1 TO F, 1\nCRT 'on'\nLOOP\nN += 1\nREPEAT\nEND TRANSACTION\nEND",
  );
  await start();
  await launch({ program: "BP/BUSY" });
  await client.event("output");
  expect(await stop("pause")).toMatch(/^pause BUSY:[78]$/);
  await client.request("continue");
  await expect(evaluate("N")).rejects.toThrow("The program is running");
  await setBreakpoints("BUSY", { line: 7 });
  expect(await stop()).toBe("breakpoint BUSY:7");
  await client.request("terminate");
  await client.event("terminated");
  expect(account.tcl("COUNT F")).toMatch(/^0 record/);
});

test("runs a program that reads input in the editor's terminal", async () => {
  account.compile("ASK", "SUBROUTINE ASK(A)\nINPUT A\nEND");
  account.put("BP/ASKS", "CALL ASK(NAME)\nCRT NAME\nEND");
  await start({ supportsRunInTerminalRequest: true });
  await setBreakpoints("ASKS", { line: 2 });
  const launched = launch({ program: file("ASKS") });
  const { seq, command, arguments: asked } = await client.take(({ type }) => type === "request");
  const terminal = spawn(asked.args[0], asked.args.slice(1), {
    cwd: asked.cwd,
    env: { ...process.env, ...asked.env },
  });
  client.send({ type: "response", request_seq: seq, command, success: true, body: {} });
  terminal.stdin.end("Ann\n");
  await launched;
  expect(await stop()).toBe("breakpoint ASKS:2");
  expect(await evaluate("NAME")).toBe('"Ann"');
});

test("refuses what it cannot do, and lives on", async () => {
  account.put("BP/BROKEN", "$INCLUDE NONE\nEND");
  await start();
  client.raw("{ not JSON");
  expect((await client.event("output")).output).toMatch(/not JSON/);
  await expect(client.request("nonsense")).rejects.toThrow("no request");
  await expect(client.request("stackTrace")).rejects.toThrow("No program");
  await expect(client.request("launch")).rejects.toThrow('either "program"');
  await expect(client.request("launch", { program: "NONE" })).rejects.toThrow("does not exist");
  await expect(client.request("launch", { command: "WHO", account: account.scratch })).rejects.toThrow(
    "not an account",
  );
  await expect(client.request("launch", { program: file("BROKEN") })).rejects.toThrow("NONE is not in");
  await launch({ command: "WHO" });
  expect(await client.event("exited")).toEqual({ exitCode: 0 });
});
