import { execFileSync } from "node:child_process";
import { existsSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { openProject } from "../../src/node/index.ts";
import { startServer } from "../../src/server/index.ts";
import { folderWith } from "../node/support.ts";

/** Serves `repo/docs`, in a repository with one commit. */
async function serve({ isRepository = true } = {}) {
  const at = folderWith({ "repo/docs/a.xml": "<a/>", "repo/docs/*.xml": "<b/>", "repo/secret.xml": "<s/>" });
  vi.stubEnv("XDG_STATE_HOME", at("state"));
  const git = (...args) =>
    execFileSync("git", args, { cwd: at("repo"), encoding: "utf8", stdio: "pipe" }).trim();
  if (isRepository) {
    git("init", "--initial-branch=main");
    git("config", "user.name", "Ada");
    git("config", "user.email", "ada@example.org");
    git("add", ".");
    git("commit", "--message=Start");
  }
  const server = await startServer({ project: await openProject(at("repo/docs")), page: () => "", port: 0 });
  onTestFinished(() => server.close());
  const { origin, searchParams } = new URL(server.url);
  const send = (name, body = {}, token = searchParams.get("token")) =>
    fetch(`${origin}/api/git/${name}`, {
      method: "POST",
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      body: JSON.stringify(body),
    });
  return { at, git, send, ask: async (name, body?) => (await send(name, body)).json() };
}

it("has no status where there is no repository, or no git", async () => {
  expect(await (await serve({ isRepository: false })).ask("status")).toBeNull();
  const { ask, at } = await serve();
  const { PATH } = process.env;
  onTestFinished(() => void (process.env.PATH = PATH));
  process.env.PATH = at("nothing");
  expect(await ask("status")).toBeNull();
});

it("keeps to the project, takes names literally, and follows a rename", async () => {
  const { at, git, ask, send } = await serve();
  for (const path of ["docs/a.xml", "docs/*.xml", "docs/new é.xml", "secret.xml"])
    writeFileSync(at(`repo/${path}`), `<c>${path}</c>`);
  expect(await ask("commit", { paths: ["*.xml"], message: "-m `x`" })).toEqual({});
  expect((await ask("status")).files).toEqual([
    { path: "a.xml", state: "modified" },
    { path: "new é.xml", state: "added" },
  ]);
  await ask("discard", { path: "a.xml" });
  git("mv", "docs/a.xml", "docs/z.xml");
  expect(await ask("commit", { paths: ["a.xml", "z.xml"], message: "Rename" })).toEqual({});
  expect(await ask("history", { path: "z.xml" })).toMatchObject([
    { subject: "Rename", path: "z.xml" },
    { subject: "Start", author: "Ada", path: "a.xml" },
  ]);
  expect(atob(await ask("version", { path: "a.xml", revision: "HEAD^" }))).toBe("<a/>");

  expect((await send("version", { path: "../secret.xml", revision: "HEAD" })).status).toBe(403);
  expect((await send("switch", { branch: "--detach" })).status).toBe(400);
  expect((await send("status", {}, "wrong")).status).toBe(401);
  expect((await ask("switch", { branch: "none" })).failure).toContain("none");
});

it("refuses to commit an undecided conflict", async () => {
  const { at, ask } = await serve();
  writeFileSync(at("repo/docs/a.xml"), '<a><?oxy_delete author="Ben" content="x" tw_conflict="1:a"?></a>');
  expect((await ask("commit", { paths: ["a.xml"], message: "x" })).failure).toBe(
    "a.xml has a conflict that is not decided yet.",
  );
});

it("pushes a new branch, and pulls what both sides have added to", async () => {
  const { at, git, ask } = await serve();
  git("init", "--bare", "--initial-branch=main", at("remote"));
  git("remote", "add", "origin", at("remote"));
  expect(await ask("push")).toEqual({});
  git("commit", "--allow-empty", "--message=Theirs");
  git("push");
  git("reset", "--hard", "HEAD^");
  git("commit", "--allow-empty", "--message=Ours");
  expect(await ask("status")).toMatchObject({ branch: "main", ahead: 1, behind: 1 });
  expect(await ask("pull")).toEqual({});
  expect(await ask("status")).toMatchObject({ ahead: 2, behind: 0 });
});

it("runs nothing that the repository names until the user agrees", async () => {
  const { at, git, ask } = await serve();
  const touch = `touch '${at("ran")}'`;
  git("config", "core.fsmonitor", `${touch}; false`);
  git("config", "filter.x=y.clean", `${touch}; cat`);
  writeFileSync(at("repo/.git/info/attributes"), "* filter=x=y");
  writeFileSync(at("repo/.git/hooks/post-index-change"), `#!/bin/sh\n${touch}`, { mode: 0o755 });
  // A plain `git status` does run them.
  git("status");
  rmSync(at("ran"));

  writeFileSync(at("repo/docs/a.xml"), "<z/>");
  utimesSync(at("repo/docs/a.xml"), 1, 1);
  expect((await ask("status")).files).toEqual([{ path: "a.xml", state: "modified" }]);
  await ask("history", { path: "a.xml" });
  await ask("version", { path: "a.xml", revision: "HEAD" });
  const { programs } = await ask("commit", { paths: ["a.xml"], message: "x", consent: "wrong" });
  expect(programs.names).toHaveLength(3);
  expect(existsSync(at("ran"))).toBe(false);

  expect(await ask("commit", { paths: ["a.xml"], message: "x", consent: programs.digest })).toEqual({});
  expect(existsSync(at("ran"))).toBe(true);
});
