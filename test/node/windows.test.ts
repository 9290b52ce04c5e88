/** What Windows and macOS do, as their documentation gives it, played on any system. */
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { delimiter } from "node:path";
import { beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { replaceFile } from "../../src/node/disk/change-files.ts";
import { FileStore, findProgram } from "../../src/node/index.ts";
import { folderWith } from "./support.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

beforeEach(() => {
  vi.stubEnv("XDG_STATE_HOME", folderWith({})());
  vi.mocked(renameSync).mockReset();
});

const failing = (code, before?) => () => {
  before?.();
  throw Object.assign(new Error(code), { code });
};

it("saves a file that a virus scanner holds for a moment", async () => {
  const at = folderWith({ "a.xml": "old" });
  vi.mocked(renameSync).mockImplementationOnce(failing("EPERM")).mockImplementationOnce(failing("EBUSY"));
  await replaceFile(at("a.xml"), Buffer.from("new"));
  expect(readFileSync(at("a.xml"), "utf8")).toBe("new");
  expect(readdirSync(at())).toEqual(["a.xml"]);
});

it("keeps what the program that held the file wrote to it", async () => {
  const at = folderWith({ "a.xml": "old" });
  vi.mocked(renameSync).mockImplementationOnce(failing("EBUSY", () => writeFileSync(at("a.xml"), "theirs")));
  await expect(replaceFile(at("a.xml"), Buffer.from("new"))).rejects.toThrow("another program wrote to it");
  expect(readFileSync(at("a.xml"), "utf8")).toBe("theirs");
});

it("gives up on a file that stays open, and says why", async () => {
  const at = folderWith({ "a.xml": "old" });
  vi.mocked(renameSync).mockImplementation(failing("EBUSY"));
  await expect(replaceFile(at("a.xml"), Buffer.from("new"))).rejects.toThrow("another program is using it");
  expect(readdirSync(at())).toEqual(["a.xml"]);
});

it("finds a batch file on PATH, and no program in the current folder", () => {
  const at = folderWith({ "one/dita": "", "two/dita.bat": "", "three/dita.exe": "" });
  const PATH = [".", "", at("one"), `"${at("two")}"`, at("three")].join(delimiter);
  const windows = { PATH, PATHEXT: ".COM;.EXE;.BAT;.JSON" };
  expect(findProgram("dita", windows)).toBe(at("two/dita.bat"));
  expect(findProgram("dita.exe", windows)).toBe(at("three/dita.exe"));
  expect(findProgram("tools/build", windows)).toBe("tools/build");
  // The tests run beside package.json.
  expect(() => findProgram("package", windows)).toThrow("not on PATH");
});

it("on macOS, lists a name with its accents composed, as a map and git spell it", async () => {
  const at = folderWith({ "U\u0308ber.dita": "" });
  const platform = vi.spyOn(process, "platform", "get").mockReturnValue("darwin");
  onTestFinished(() => platform.mockRestore());
  expect(await new FileStore(at()).listFiles()).toEqual(["\u00dcber.dita"]);
});
