// The !QMCLIENT class, against Fieldmark's own server on the loopback address.
const { useSharedAccount } = require("../support/processes");
const { startServer } = require("./support");

const account = useSharedAccount();

test("reads, writes, selects, executes and calls", async () => {
  account.device.type("secret\nsecret\n");
  account.tcl("CREATE.USER ann");
  account.compile("TWICE", "SUBROUTINE TWICE(TEXT, RESULT)\nRESULT = TEXT : TEXT\nEND");
  account.compile("ASK", "INPUT NAME\nCRT 'Hello ' : NAME\nEND");
  const server = await startServer(account);
  try {
    account.compile(
      "CLIENT",
      `C = OBJECT('!QMCLIENT')
       PORT = ${/127.0.0.1:(\d+)/.exec(server.log)[1]}
       CRT C->CONNECT('127.0.0.1', PORT, 'ann', 'secret', 'NOWHERE') : C->CONNECTED
       CRT C->CONNECT('127.0.0.1', PORT, 'ann', 'secret', 'CASE') : C->OPEN('ABSENT')
       F = C->OPEN('F')
       RECORD = 'Zürich €' : @FM : 'a' : @VM : STR('b', 70000)
       C->WRITE(F, 'é1', RECORD)
       CRT (C->READU(F, 'é1', 1, ERR) = RECORD) : ERR : (TRANS('F', 'é1', 1, 'X') = RECORD<1>)
       CRT C->READ(F, 'none', ERR) : ERR : ' ' : C->SERVER.STATUS
       C->SELECT(F, 1)
       CRT C->READNEXT(1, ERR) : C->READNEXT(1, ERR) : ERR
       C->CALL('TWICE', 'ü', RESULT)
       CRT RESULT
       VOID C->EXECUTE('ASK', ERR)
       CRT ERR :
       CRT C->RESPOND('Bo', ERR)[8] : ERR
       TRY
          C->DELETE(99, 'x')
       CATCH QMCLIENT.ERROR
          CRT @EXCEPTION.DATA
       END
       C->DISCONNECT
       CRT C->READ(F, 'é1', ERR) : ERR
       END`,
    );
    const { output } = await account.start("CLIENT").ended;
    expect(output.split("\n")).toEqual([
      "00",
      "10",
      "101",
      "2 3006",
      "é12",
      "üü",
      "5Hello Bo0",
      "Invalid file number",
      "3",
    ]);
  } finally {
    await server.stop();
  }
});
