// M with other processes: TCP, TLS, signals and a terminal.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");
const { useSharedAccount } = require("../support/processes");
const { describeOnTerminal, openTerminal } = require("../support/terminal");

describe("a process of M", () => {
  const shared = useSharedAccount();

  function start(name, lines, words = [], prelude = "") {
    fs.mkdirSync(path.join(shared.directory, "ROUTINES"), { recursive: true });
    shared.put(`ROUTINES/${name}.m`, `${name} ${lines.join("\n ")}\n`);
    return shared.launch(
      ["-a", shared.directory, "m", "-run", name, ...words],
      `cd "${shared.directory}"\n${prelude}`,
    );
  }

  const LISTEN = [
    'OPEN "s":(LISTEN="127.0.0.1:0:TCP":DELIMITER=$C(13,10))::"SOCKET" USE "s" SET port=$PIECE($KEY,"|",3)',
    'USE $P WRITE "port ",port,! USE "s" WRITE /WAIT(60)',
  ];

  test("hands a connection to a JOB, with what has already been sent", async () => {
    const server = start("SERVER", [
      ...LISTEN,
      'SET socket=$PIECE($KEY,"|",2) HANG .1 USE "s":DETACH=socket',
      'JOB CHILD:(INPUT="SOCKET:"_socket:OUTPUT="SOCKET:"_socket) QUIT\nCHILD USE $P:DELIMITER=$C(13,10) READ line',
      'WRITE $REVERSE(line)," ",$ZSOCKET("","REMOTEADDRESS"),!',
    ]);
    const client = net.connect(Number((await server.says(/port (\d+)/))[1]), "127.0.0.1");
    client.write("abc\r\n");
    expect(Buffer.concat(await client.toArray()).toString()).toBe("cba 127.0.0.1\r\n");
  });

  test("starts TLS in mid-connection, and refuses a certificate that no authority vouches for", async () => {
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout key.pem -out cert.pem";
    execFileSync("openssl", request.split(" "), { cwd: shared.directory, stdio: "pipe" });
    shared.put(
      "tls.cfg",
      'tls: { /* both ends */ OURS: { cert: "cert.pem"; key: "key.pem"; }; TRUSTING: { CAfile: "cert.pem"; }; };',
    );
    const converse = async (id) => {
      const prelude = "export gtmcrypt_config=tls.cfg";
      const server = start(
        "SERVER",
        [...LISTEN, 'WRITE /TLS("server",60,"OURS") QUIT:\'$TEST  READ line WRITE line,"!",!'],
        [],
        prelude,
      );
      const [, port] = await server.says(/port (\d+)/);
      const client = [
        'OPEN "c":(CONNECT="127.0.0.1:"_$ZCMDLINE_":TCP":DELIMITER=$C(13,10)):60:"SOCKET" USE "c"',
        `WRITE /TLS("client",60,"${id}") ELSE  USE $P WRITE "refused" QUIT`,
        'WRITE "hello",! READ line USE $P WRITE line," ",$ZSOCKET("c","TLS",0)',
      ];
      return (await start("CLIENT", client, [port], prelude).ended).output;
    };
    expect(await converse("TRUSTING")).toBe("hello! 1,CLIENT,TRUSTING");
    expect(await converse("")).toBe("refused");
  });

  test("runs $ZINTERRUPT on SIGUSR1, and $ZTIMEOUT when its time is up", async () => {
    const run = start("MAIN", [
      'SET $ZINTERRUPT="SET seen=$ZININTERRUPT" WRITE "ready",! FOR  QUIT:$DATA(seen)',
      'SET $ZTIMEOUT=".05:WRITE seen,""late"" HALT" HANG 100',
    ]);
    await run.says(/ready/);
    run.child.kill("SIGUSR1");
    expect(await run.ended).toEqual({ status: 0, output: "ready\n1late" });
  });
});

describeOnTerminal("direct mode", () => {
  test("has history, reads keys, and stops at the break key", () => {
    const terminal = openTerminal();
    try {
      fs.mkdirSync(path.join(terminal.directory, "ROUTINES"), { recursive: true });
      terminal.put(
        "ROUTINES/SPIN.m",
        'SPIN WRITE "spinning",! FOR i=1:1 QUIT:$DATA(stop)\n WRITE "done",! QUIT\n',
      );
      terminal.login("m");
      terminal.waitFor(/M>$/);
      terminal.enter('USE $P:ESCAPE READ "Name? ",x WRITE !,"[",x,"]",$LENGTH($ZB)');
      terminal.waitFor(/\nName\?$/);
      terminal.press("a", "b", "BSpace", "c", "Left");
      terminal.waitFor(/Name\? ac\n\[ac\]3\nM>$/);
      terminal.press("Up", "Enter");
      terminal.waitFor(/\nName\?$/);
      terminal.enter("z");
      terminal.waitFor(/\[z\]1\nM>$/);
      terminal.enter("DO ^SPIN");
      terminal.waitFor(/\nspinning/);
      terminal.press("C-c");
      terminal.waitFor(/Interrupted at SPIN\^SPIN\n.*\nM>$/);
      terminal.enter("SET stop=1 ZCONTINUE");
      expect(terminal.waitFor(/\ndone\nM>$/)).not.toContain("%GTM");
    } finally {
      terminal.close();
    }
  });
});
