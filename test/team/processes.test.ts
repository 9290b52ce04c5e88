/** The built command, as processes that are killed. */
import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { COMMAND, folderOf } from "../../e2e/support/server.ts";
import { TeamProcess } from "../../e2e/support/team.ts";
import { joinDocument } from "../../src/index.ts";
import { HAS_POSTGRES, startPostgres } from "./postgres.ts";
import { eventually, joinedWire, requestAs, topic, Wire } from "./support.ts";

const TEXT = topic("a", "<p>One</p>\n    <p>Two</p>");

async function started(root, args = []) {
  const team = new TeamProcess(root, { args });
  onTestFinished(() => team.stop());
  return team.start();
}

async function writerAt(link, word) {
  const doc = await joinDocument(link, "a.dita");
  onTestFinished(() => doc.close());
  doc.select(doc.controller.getContentCharSequence().indexOf(word) + word.length);
  return doc;
}

const run = (...args) =>
  promisify(execFile)(process.execPath, [COMMAND, ...args]).then(
    (result) => ({ ...result, code: 0 }),
    (error) => error,
  );

const through = (process, link) => new URL(new URL(link).search, process.url).href;

test("with no set-up, a confirmed edit outlasts a kill, and a stop saves what is waiting", async () => {
  const team = await started(await folderOf({ "a.dita": TEXT }));
  expect(team.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w+$/);
  expect(await run("team", team.root, "--port", "0")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Another tagwright team/),
  });
  const doc = await writerAt((await team.invite({ name: "Ada", role: "editor" })).url, "One");
  doc.type(" kept");
  await doc.synced();
  await team.kill();
  doc.close();
  // While the server is down, the file changes too.
  writeFileSync(join(team.root, "a.dita"), team.read("a.dita").replace("Two", "Two pulled"));
  await team.start();
  const merged = TEXT.replace("One", "One kept").replace("Two", "Two pulled");
  await eventually(() => team.read("a.dita")).toBe(merged);

  const wire = await joinedWire(team.url, "a.dita");
  await wire.type("Last ");
  expect([await team.kill("SIGTERM"), await wire.closed]).toEqual([0, 1001]);
  expect(team.read("a.dita")).toBe(merged.replace("Title", "Last Title"));
  expect(
    team.log
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).level),
  ).not.toContain("error");
});

describe.skipIf(!HAS_POSTGRES)("on PostgreSQL", () => {
  test("two processes lose nothing confirmed when one is killed and the database crashes", async () => {
    const postgres = await startPostgres();
    onTestFinished(postgres.stop);
    const [root, args] = [await folderOf({ "a.dita": TEXT }), ["--database", postgres.url]];
    const [one, two] = await Promise.all([started(root, args), started(root, args)]);
    const ada = await writerAt((await one.invite({ name: "Ada", role: "editor" })).url, "One");
    const bob = await writerAt(through(two, (await one.invite({ name: "Bob", role: "editor" })).url), "Two");
    const typed = new Map([
      [ada, ""],
      [bob, ""],
    ]);
    const expected = () => TEXT.replace("One", `One${typed.get(ada)}`).replace("Two", `Two${typed.get(bob)}`);
    function press(doc) {
      const key = `${typed.get(doc).length},`;
      doc.type(key);
      typed.set(doc, typed.get(doc) + key);
    }
    async function type(doc, keys) {
      for (let count = 0; count < keys; count++) await (press(doc), doc.synced());
    }
    await Promise.all([type(ada, 20), type(bob, 20)]);

    const watcher = await joinedWire(through(two, one.url), "a.dita");
    await eventually(() =>
      watcher.messages.findLast(({ people }) => people)?.people.map(({ name }) => name),
    ).toContain("Ada");
    await type(ada, 1);
    const confirmed = typed.get(ada);
    press(ada);
    await one.kill();
    await type(bob, 5);
    await eventually(() => two.read("a.dita")).toContain(confirmed);
    press(ada);
    await one.start();
    await type(ada, 5);

    for (const doc of [ada, bob]) press(doc);
    await postgres.crash();
    expect((await fetch(new URL("/health", two.url))).status).toBe(503);
    for (const doc of [ada, bob]) press(doc);
    await postgres.start();
    await Promise.all([type(ada, 5), type(bob, 5)]);
    await ada.synced().then(() => bob.synced());
    expect([ada.toXml(), bob.toXml(), ...ada.refusals, ...bob.refusals]).toEqual([expected(), expected()]);
    await eventually(() => one.read("a.dita")).toBe(expected());

    // The log is compacted, and a process that starts afterwards has the same text.
    const wire = await joinedWire(one.url, "a.dita");
    for (let count = 0; count < 1510; count++) {
      const edit = { version: 1, seed: 1, growth: 1, primitives: [{ op: "text", pos: 2, text: "x" }] };
      wire.send({
        type: "submit",
        path: "a.dita",
        serial: ++wire.serial,
        version: wire.version,
        edits: [edit],
      });
      if (count % 20 === 9)
        await wire.next(({ commits }) => commits?.some(({ serial }) => serial === wire.serial));
      if (count === 1009) await requestAs(one.url, "GET", "/files/a.dita");
    }
    await eventually(
      async () => (await postgres.query("select min(version) from commits"))[0].min > 500,
    ).toBe(true);
    const whole = expected().replace("Title", `${"x".repeat(1510)}Title`);
    await eventually(() => bob.toXml()).toBe(whole);

    // What happens at one process reaches the sockets of the other.
    const guest = await one.invite({ name: "Guest", role: "reader" });
    const far = await joinedWire(through(two, guest.url), "a.dita");
    const caret = far.next(({ carets }) => carets?.some(({ selected }) => selected?.head === 7));
    wire.send({ type: "caret", path: "a.dita", version: wire.version, selected: { anchor: 7, head: 7 } });
    await caret;
    const moved = far.next(({ type }) => type === "moved");
    await requestAs(one.url, "POST", "/api/move", { from: "a.dita", to: "b.dita" });
    expect((await far.join((await moved).to)).state.text).toBe(whole);
    await requestAs(one.url, "DELETE", `/api/invites/${guest.id}`);
    expect(await far.closed).toBe(4401);

    const copy = await folderOf({});
    onTestFinished(() => rmSync(copy, { recursive: true, force: true }));
    expect((await run("team", copy, ...args)).stderr).toMatch(/serves another folder/);

    // A backup brings back the files, the people and the history, into another database.
    const picture = randomBytes(2 ** 20 + 5);
    for (const [name, content] of Object.entries({
      "a.png": picture,
      "empty.txt": "",
      "same.txt": "a",
      "newer.txt": "a",
    }))
      writeFileSync(join(root, name), content);
    const [backup, restored] = [join(copy, "backup.gz"), join(copy, "restored")];
    const bytes = Buffer.from(await (await requestAs(two.url, "GET", "/api/backup")).arrayBuffer());
    await postgres.query("create database restored");
    const other = ["--database", postgres.url.replace(/postgres$/, "restored")];
    writeFileSync(backup, bytes.subarray(0, -30));
    expect(await run("team-restore", backup, restored, ...other)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/Cannot restore/),
    });
    writeFileSync(backup, bytes);
    for (const [name, content] of Object.entries({ "same.txt": "a", "newer.txt": "ab" }))
      writeFileSync(join(restored, name), content);
    expect(await run("team-restore", backup, restored, ...other)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^newer\.txt differs.*\nRestored/),
    });
    expect(readFileSync(join(restored, "a.png")).equals(picture)).toBe(true);
    expect(["empty.txt", "newer.txt"].map((name) => readFileSync(join(restored, name), "utf8"))).toEqual([
      "",
      "ab",
    ]);
    const three = await started(restored, other);
    const { joined } = await joinedWire(through(three, one.url), "b.dita");
    expect([joined.state.text, three.read("b.dita"), joined.epoch === wire.joined.epoch]).toEqual([
      whole,
      whole,
      false,
    ]);
    const history = async (process) =>
      (await requestAs(process.url, "GET", "/api/history?path=b.dita")).json();
    expect(await history(three)).toEqual(await history(two));
    await expect(Wire.open(through(three, guest.url))).rejects.toThrow("401");
  });
});
