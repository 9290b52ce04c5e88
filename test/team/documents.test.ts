import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { eventually, joinedWire, requestAs, teamOf, topic, Wire } from "./support.ts";

let team, ada, bob;
const at = (path) => join(team.root, path);
const read = (path) => readFileSync(at(path), "utf8");
const git = (...args) =>
  String(
    execFileSync("git", ["-c", "user.name=Git", "-c", "user.email=git@example.invalid", ...args], {
      cwd: team.root,
    }),
  );
const json = async (...request) => (await requestAs(...request)).json();

beforeAll(async () => {
  team = await teamOf({});
  git("init", "-q", "--template=");
  ada = (await team.invite({ name: "Ada", role: "editor", email: "ada@example.invalid" })).url;
  bob = (await team.invite({ name: "Bob", role: "editor" })).url;
});
afterAll(() => team.stop());

const TEXT = topic("t", "<p>One.</p>\n    <p>Two.</p>");
const titled = (start, text = TEXT) => text.replace("<title>", `<title>${start}`);

function opened(path, content = TEXT) {
  writeFileSync(at(path), content);
  return joinedWire(ada, path);
}

/** The edit cannot reach the file, however long the test takes. */
function typeUnsaved(wire, text) {
  chmodSync(at(wire.joined.path), 0o444);
  return wire.type(text);
}

async function liveText(path) {
  const wire = await joinedWire(bob, path);
  await wire.close();
  return wire.joined.state.text;
}

describe.concurrent("the file", () => {
  const odd = TEXT.replaceAll("\n", "\r\n").replace("One.", "Café &#x41;").replace('id="t"', "id = 't' ");
  test.each([
    ["with a byte order mark", (text) => Buffer.from(`\uFEFF${text}`)],
    ["in Latin-1", (text) => Buffer.from(text.replace("UTF-8", "ISO-8859-1"), "latin1")],
    ["in UTF-16", (text) => Buffer.from(`\uFEFF${text.replace("UTF-8", "UTF-16")}`, "utf16le").swap16()],
  ])("%s follows, with its other bytes as they were", async (name, encode) => {
    const path = `${name}.dita`;
    await (await opened(path, encode(odd))).type("é");
    await eventually(() => readFileSync(at(path))).toEqual(encode(titled("é", odd)));
  });

  test("is merged in when another program changes it, even before it has been saved", async () => {
    const wire = await opened("merged.dita");
    const changed = TEXT.replace("Two.", "Two, from git.");
    await wire.type("A");
    writeFileSync(at("merged.dita"), read("merged.dita").replace("Two.", "Two, from git."));
    await eventually(() => read("merged.dita")).toBe(titled("A", changed));
    expect(await liveText("merged.dita")).toBe(titled("A", changed));

    writeFileSync(at("merged.dita"), TEXT);
    await eventually(() => liveText("merged.dita")).toBe(TEXT);
  });

  test("is never overwritten while it is ill-formed, and edits wait for it", async () => {
    const wire = await opened("broken.dita");
    const [broken, trouble] = [
      TEXT.replace("</body>", "<p>Three"),
      wire.next(({ message }) => /well-formed/.test(message)),
    ];
    await typeUnsaved(wire, "A");
    rmSync(at("broken.dita"));
    writeFileSync(at("broken.dita"), broken);
    expect((await trouble).message).toMatch(/broken\.dita:\d+:\d+ is not well-formed/);
    expect(read("broken.dita")).toBe(broken);

    const [mended, relief] = [
      TEXT.replace("Two.", "Two and three."),
      wire.next(({ type }) => type === "trouble"),
    ];
    writeFileSync(at("broken.dita"), mended);
    expect((await relief).message).toBeUndefined();
    expect(read("broken.dita")).toBe(titled("A", mended));
  });

  test("that is read-only says so, and follows once it is not", async () => {
    const wire = await opened("locked.dita");
    const trouble = wire.next(({ type }) => type === "trouble");
    await typeUnsaved(wire, "A");
    expect((await trouble).message).toMatch(/read-only/);
    await wire.type("B");
    chmodSync(at("locked.dita"), 0o644);
    await eventually(() => read("locked.dita")).toBe(titled("BA"));
  });

  test("with git's markers becomes a conflict that has both sides", async () => {
    await opened("marked.dita");
    const sides = "<<<<<<< HEAD\n    <p>Red.</p>\n=======\n    <p>Blue.</p>\n>>>>>>> theirs\n";
    writeFileSync(at("marked.dita"), TEXT.replace("    <p>Two.</p>\n", sides));
    await eventually(() => read("marked.dita")).toMatch(/tw_conflict/);
    expect(await liveText("marked.dita")).toMatch(/^(?!.*<<<)(?=.*Red)(?=.*Blue)/s);
  });

  test("that is deleted closes its document, unless edits have yet to reach it", async () => {
    const [idle, busy] = [await opened("idle.dita"), await opened("busy.dita")];
    const closed = idle.next(({ type }) => type === "closed");
    await typeUnsaved(busy, "A");
    for (const path of ["idle.dita", "busy.dita"]) rmSync(at(path));
    expect((await closed).reason).toMatch(/does not exist/);
    await eventually(() => existsSync(at("busy.dita")) && read("busy.dita")).toBe(titled("A"));
    expect(existsSync(at("idle.dita"))).toBe(false);
  });

  test("that is missing or ill-formed cannot be joined, until it is put right", async () => {
    const wire = await Wire.open(ada);
    expect((await wire.join("late.dita")).reason).toMatch(/does not exist/);
    writeFileSync(at("late.dita"), "<topic>");
    expect((await wire.join("late.dita")).reason).toMatch(/not well-formed/);
    writeFileSync(at("late.dita"), TEXT);
    expect((await wire.join("late.dita")).state.text).toBe(TEXT);
  });
});

describe("a change across files", () => {
  test("is merged with what was typed since the page read the file", async () => {
    const wire = await opened("referring.dita");
    const etag = (await requestAs(bob, "GET", "/files/referring.dita")).headers.get("etag");
    await wire.type("A");
    await requestAs(bob, "GET", "/files/referring.dita");
    await wire.type("B");
    const change = (text) =>
      requestAs(bob, "POST", "/api/change", {
        writes: [{ path: "referring.dita", etag, base64: btoa(text) }],
      });
    const renamed = TEXT.replace("Two.", "Renamed.");
    expect((await change(renamed)).status).toBe(200);
    expect([await liveText("referring.dita"), read("referring.dita")]).toEqual([
      titled("BA", renamed),
      titled("BA", renamed),
    ]);
    expect((await change(TEXT.replace("Two.", "Other."))).status).toBe(412);
  });

  test("takes unsaved edits, the log and limited links along to the new name", async () => {
    const wire = await opened("old.dita");
    const { url } = await team.invite({ name: "Rita", role: "reader", path: "old.dita" });
    const limited = await joinedWire(url, "old.dita");
    const moved = wire.next(({ type }) => type === "moved");
    await wire.type("A");
    await requestAs(bob, "POST", "/api/move", { from: "old.dita", to: "sub/new.dita" });
    expect(await moved).toEqual({ type: "moved", from: "old.dita", to: "sub/new.dita" });
    expect([await limited.closed, limited.messages.at(-1)]).toEqual([1012, await moved]);
    await eventually(() => read("sub/new.dita")).toBe(titled("A"));
    expect((await joinedWire(url, "sub/new.dita")).joined).toMatchObject({
      epoch: wire.joined.epoch,
      version: 1,
    });
    expect(existsSync(at("old.dita"))).toBe(false);
  });

  test("to the trash and back loses nothing", async () => {
    const wire = await opened("trashed.dita");
    const [closed, place] = [
      wire.next(({ type }) => type === "closed"),
      ".tagwright-trash/today/trashed.dita",
    ];
    await wire.type("A");
    await requestAs(bob, "POST", "/api/move", { from: "trashed.dita", to: place });
    expect((await closed).reason).toMatch(/deleted/);
    expect((await requestAs(bob, "POST", "/api/move", { from: place, to: "trashed.dita" })).status).toBe(204);
    expect(await liveText("trashed.dita")).toBe(titled("A"));
  });
});

test("the history has a version for each stretch of work, and restores one for everyone", async () => {
  const [first, second] = [await opened("story.dita"), await joinedWire(bob, "story.dita")];
  const history = () => json(ada, "GET", "/api/history?path=story.dita");
  for (const [wire, text] of [
    [first, "A"],
    [first, "B"],
    [second, "C"],
  ])
    await wire.type(text).then(history);
  const versions = await history();
  const textOf = async ({ number }) =>
    (await requestAs(ada, "GET", `/api/history/version?path=story.dita&number=${number}`)).text();
  expect(versions.map(({ authors }) => authors)).toEqual([["Bob"], ["Ada"], []]);
  expect(await Promise.all(versions.map(textOf))).toEqual([titled("CBA"), titled("BA"), TEXT]);

  await requestAs(bob, "POST", "/api/history/restore", { path: "story.dita", number: versions[1].number });
  expect([await liveText("story.dita"), read("story.dita")]).toEqual([titled("BA"), titled("BA")]);
  expect(await Promise.all((await history()).map(textOf))).toEqual([
    titled("BA"),
    titled("CBA"),
    titled("BA"),
    TEXT,
  ]);
});

test("a commit has every confirmed edit, and credits those who wrote since the last", async () => {
  const [first, second] = [await opened("credited.dita"), await joinedWire(bob, "credited.dita")];
  const commit = (link) =>
    json(link, "POST", "/api/git/commit", { paths: ["credited.dita"], message: "Write" });
  await first.type("A");
  await second.type("B");
  expect(await commit(bob)).toEqual({});
  expect(git("log", "-1", "--format=%an|%(trailers)").trim()).toBe(
    "Bob|Co-authored-by: Ada <ada@example.invalid>",
  );
  expect(git("show", "HEAD:credited.dita")).toBe(titled("BA"));
  await second.type("C");
  await commit(team.url);
  expect(git("log", "-1", "--format=%an|%(trailers)").trim()).toBe(
    "Owner|Co-authored-by: Bob <bob@tagwright.invalid>",
  );
  expect(git("status", "--porcelain", "--untracked-files=all")).not.toMatch(/tagwright-t/);

  writeFileSync(at(".env"), "KEY=1");
  expect(JSON.stringify(await json(bob, "POST", "/api/git/status", {}))).toMatch(/^(?!.*\.env).*story\.dita/);
  for (const [name, body] of [
    ["commit", { paths: ["."], message: "All" }],
    ["history", { path: "." }],
  ])
    expect((await json(bob, "POST", `/api/git/${name}`, body)).message).toMatch(/is a folder/);

  git("config", "core.fsmonitor", "false-alarm");
  await second.type("D");
  const { programs } = await commit(bob);
  const agree = (link) =>
    json(link, "POST", "/api/git/discard", { path: "credited.dita", consent: programs.digest });
  expect([await agree(bob), await agree(team.url), await agree(bob)]).toEqual([{ programs }, {}, {}]);
  expect(await liveText("credited.dita")).toBe(titled("CBA"));
  git("config", "--unset", "core.fsmonitor");
});

test("a pull reaches the open document", async () => {
  const other = mkdtempSync(join(tmpdir(), "tagwright-"));
  onTestFinished(() => rmSync(other, { recursive: true }));
  const wire = await opened("pulled.dita");
  git("add", "pulled.dita");
  git("commit", "-qm", "Add");
  git("clone", "-q", ".", other);
  writeFileSync(join(other, "pulled.dita"), TEXT.replace("Two.", "Two, pulled."));
  git("-C", other, "commit", "-qam", "Change");
  git("remote", "add", "origin", other);
  git("fetch", "-q");
  git("branch", "-qu", `origin/${git("branch", "--show-current").trim()}`);
  expect(await json(bob, "POST", "/api/git/pull", {})).toEqual({});
  await wire.type("A");
  await eventually(() => read("pulled.dita")).toBe(titled("A", TEXT.replace("Two.", "Two, pulled.")));
});

test("what git could not merge by lines, in a terminal, is merged by words in the open document", async () => {
  await opened("lines.dita", TEXT.replace("One.", "A red kite flies high."));
  const commit = (old, words) => {
    writeFileSync(at("lines.dita"), read("lines.dita").replace(old, words));
    git("add", "lines.dita");
    git("commit", "-qm", words);
  };
  commit("Two.", "Start.");
  git("switch", "-qc", "side");
  commit("red", "green");
  git("switch", "-q", "-");
  commit("high", "low");
  expect(() => git("merge", "side")).toThrow();
  await eventually(() => liveText("lines.dita")).toContain("<p>A green kite flies low.</p>");
});
