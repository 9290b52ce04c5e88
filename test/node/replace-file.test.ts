import { chmodSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { beforeEach, expect, it, vi } from "vitest";
import { replaceFile } from "../../src/node/disk/change-files.ts";
import { replaceFiles } from "../../src/node/index.ts";
import { folderWith } from "./support.ts";

const bytes = Buffer.from("new");

beforeEach(() => void vi.stubEnv("XDG_STATE_HOME", folderWith({})()));

it("writes through a link, and makes folders", async () => {
  const at = folderWith({ "a.xml": "old", "link.xml": { linkTo: "a.xml" } });
  await replaceFiles([at("link.xml"), at("x/y/b.xml")].map((path) => ({ path, bytes })));
  expect(lstatSync(at("link.xml")).isSymbolicLink()).toBe(true);
  expect([at("a.xml"), at("x/y/b.xml")].map((path) => readFileSync(path, "utf8"))).toEqual(["new", "new"]);
  expect(readdirSync(at("x/y"))).toEqual(["b.xml"]);
});

it("writes nothing if one file is read-only", async () => {
  const at = folderWith({ "a.xml": "old", "b.xml": "old" });
  chmodSync(at("b.xml"), 0o444);
  const files = ["a.xml", "x/c.xml", "b.xml"].map((name) => ({ path: at(name), bytes }));
  await expect(replaceFiles(files)).rejects.toThrow(`Cannot write ${at("b.xml")}: it is read-only.`);
  expect(readFileSync(at("a.xml"), "utf8")).toBe("old");
  expect(readdirSync(at())).toEqual(["a.xml", "b.xml"]);
});

it("leaves a file that no longer holds what was read", async () => {
  const at = folderWith({ "a.xml": "theirs" });
  await expect(replaceFile(at("a.xml"), bytes, Buffer.from("old"))).rejects.toThrow("changed on disk");
  expect(readFileSync(at("a.xml"), "utf8")).toBe("theirs");
});

it("saves one file, but not several, where it can keep no journal", async () => {
  const at = folderWith({ "a.xml": "old", "b.xml": "old" });
  vi.stubEnv("XDG_STATE_HOME", at("b.xml"));
  await replaceFile(at("a.xml"), bytes);
  const files = ["a.xml", "b.xml"].map((name) => ({ path: at(name), bytes }));
  await expect(replaceFiles(files)).rejects.toThrow("no record of the change can be kept");
  expect(files.map(({ path }) => readFileSync(path, "utf8"))).toEqual(["new", "old"]);
});
