// DEMO's web application, in a real browser. SCREENSHOTS names a directory in which to leave pictures of it.
const fs = require("node:fs");
const path = require("node:path");
const { openAccount, extract, replace } = require("../../src/api");
const { describeNeeding } = require("../support/needs");
const { makeScratch } = require("../support/paths");
const { startWebServer } = require("../support/server");
const { rowsOf } = require("../workbook/support");

const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];
const executablePath =
  process.env.CHROMIUM ??
  BROWSERS.flatMap((name) =>
    process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)),
  ).find(fs.existsSync);
const describeWithBrowser = describeNeeding("chromium, on PATH or in CHROMIUM", executablePath);

describeWithBrowser("DEMO in Chromium", () => {
  let home, demo, server, browser, page;
  const complaints = [];

  beforeAll(async () => {
    if (!executablePath) throw new Error("CI needs Chromium: put it on PATH, or set CHROMIUM");
    home = makeScratch();
    demo = openAccount("DEMO", { home });
    server = await startWebServer(home, "DEMO", "--sessions", "1");
    browser = await require("playwright-core").chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-quic"],
    });
    page = await browser.newPage({ baseURL: server.url, viewport: { width: 1000, height: 800 } });
    page.on("console", (message) => complaints.push(message.text()));
  });
  afterAll(async () => {
    await browser?.close();
    await server?.stop();
    demo?.close();
    if (home) fs.rmSync(home, { recursive: true });
  });

  const picture = (name) =>
    process.env.SCREENSHOTS &&
    page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  const follow = (role, name) =>
    Promise.all([page.waitForEvent("load"), page.getByRole(role, { name, exact: true }).click()]);
  const onHand = (part) => Number(extract(demo.file("STOCK").read(part), 4));
  const order = (id) => demo.file("ORDERS").read(id);

  test("orders are listed, filtered and shown", async () => {
    await page.goto("/");
    expect(await page.locator("tbody tr").count()).toBe(12);
    await picture("list");
    await follow("link", "Unpaid");
    expect(await page.locator("tbody tr").count()).toBe(5);
    await follow("link", "All");
    await follow("link", "1004");
    expect(await page.locator("tfoot").innerText()).toMatch("1,890.00");
    expect(complaints).toEqual([]);
  });

  test("the orders come as a workbook", async () => {
    await page.goto("/");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("link", { name: "Excel" }).click(),
    ]);
    const rows = rowsOf(fs.readFileSync(await download.path()));
    expect([download.suggestedFilename(), rows[1][0], rows.at(-1)[7]]).toEqual([
      "orders.xlsx",
      "1001",
      [16364, "16,364.00"],
    ]);
    expect(fs.readdirSync(demo.directory).filter((name) => name.includes("workbook"))).toEqual([]);
  });

  test("an edit is saved, and stock follows it", async () => {
    const before = ["P01", "P11", "P03"].map(onHand);
    await page.goto("/orders/1004");
    await follow("link", "Edit");
    await page.getByLabel("Quantity 1").fill("20");
    await page.getByLabel("Part 2").selectOption("");
    await page.getByLabel("Part 4").selectOption("P03");
    await page.getByLabel("Quantity 4").fill("10");
    await page.getByLabel("Paid").fill("2025-04-01");
    await picture("edit");
    await follow("button", "Save");
    expect(await page.getByRole("status").innerText()).toBe("The order has been saved.");
    await picture("order");
    expect([...demo.query("LIST ORDERS '1004' VALUE PAID")]).toMatchObject([
      { VALUE: "1,014.00", PAID: "01 APR 2025" },
    ]);
    expect(["P01", "P11", "P03"].map(onHand)).toEqual([before[0] + 4, before[1] + 30, before[2] - 10]);
  });

  test("saving an untouched form changes nothing", async () => {
    const before = [order("1001"), onHand("P09")];
    await page.goto("/orders/1001/edit");
    await follow("button", "Save");
    expect([order("1001"), onHand("P09"), page.url()]).toEqual([
      ...before,
      `${server.url}/orders/1001?saved=1`,
    ]);
  });

  test("mistakes are explained, and what was typed is kept as text", async () => {
    const before = order("1002");
    await page.goto("/orders/1002/edit");
    await page.getByLabel("Quantity 1").fill('"><b>þ');
    await page.getByLabel("Price 2").fill("1.234");
    await follow("button", "Save");
    expect(await page.getByRole("alert").allInnerTexts()).toEqual([
      "Line 1: the quantity must be a whole number from 1 to 999999.",
      "Line 2: the price must be an amount such as 12.50.",
    ]);
    expect(await page.getByLabel("Quantity 1").inputValue()).toBe('"><b>þ');
    expect(order("1002")).toBe(before);
    await picture("mistakes");
  });

  test("a form does not overwrite someone else's change, or pass their lock", async () => {
    await page.goto("/orders/1003/edit");
    await page.getByLabel("Quantity 1").fill("1");
    demo.file("ORDERS").lock("1003");
    await follow("button", "Save");
    expect(await page.getByRole("alert").innerText()).toMatch("Someone else is working on this order");
    const theirs = replace(order("1003"), [4, 2], 99);
    demo.file("ORDERS").write("1003", theirs);
    await follow("button", "Save");
    expect(await page.getByRole("alert").innerText()).toMatch("Someone else changed this order");
    expect(order("1003")).toBe(theirs);
  });

  test("a form from another site is refused", async () => {
    const before = order("1005");
    await page.goto("/orders/1005/edit");
    const form = (await page.locator("form").evaluate((element) => element.outerHTML)).replace(
      "/orders",
      `${server.url}/orders`,
    );
    await page.goto(`data:text/html,${encodeURIComponent(form)}`);
    await page.getByLabel("Quantity 1").fill("1");
    await follow("button", "Save");
    expect(await page.locator("h1").innerText()).toBe("That form came from another site");
    const older = await server.ask("/orders/1005/edit", {
      headers: { Origin: "http://example.test" },
      body: "",
    });
    expect([older.status, order("1005")]).toEqual([403, before]);
  });

  test("records are shown as text, and the pages fit a phone", async () => {
    demo.file("CUSTOMERS").update("C100", (record) => replace(record, 1, "<i>Müller</i> & Co"));
    await page.setViewportSize({ width: 380, height: 700 });
    for (const target of ["/orders", "/orders/1001", "/orders/1001/edit"]) {
      await page.goto(target);
      expect(await page.locator("main").textContent()).toMatch("<i>Müller</i> & Co");
      expect(await page.locator("html").evaluate((html) => html.scrollWidth)).toBe(380);
      await picture(`phone${target.replaceAll("/", "-")}`);
    }
    expect((await page.goto("/orders/9999")).status()).toBe(404);
  });
});
