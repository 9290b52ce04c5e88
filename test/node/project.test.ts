import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { openProject } from "../../src/node/index.ts";
import { catalogOf, folderWith } from "./support.ts";

beforeEach(() => {
  vi.stubEnv("XML_CATALOG_FILES", "");
});

describe("the root", () => {
  const rootOf = async (path, options) => (await openProject(path, options)).root;

  it("is the option, else the folder, else the nearest marked folder above the file", async () => {
    const at = folderWith({ ".git": "", "a/tagwright.json": "{}", "a/b/c.xml": "", "d/e.xml": "" });
    expect(await rootOf(at("a/b/c.xml"), { root: at("d") })).toBe(at("d"));
    expect(await rootOf(at("a/b"))).toBe(at("a/b"));
    expect(await rootOf(at("a/b/c.xml"))).toBe(at("a"));
    expect(await rootOf(at("d/e.xml"))).toBe(at());
  });

  it("is otherwise the current folder if that holds the file, else the file's own", async () => {
    const at = folderWith({ "a/b/c.xml": "", "d/e.xml": "" });
    const before = process.cwd();
    process.chdir(at("a"));
    onTestFinished(() => process.chdir(before));
    expect(await rootOf("b/c.xml")).toBe(at("a"));
    expect(await rootOf("../d/e.xml")).toBe(at("d"));
  });

  it("is the target's when the file is a link into another project", async () => {
    const at = folderWith({ "a/link.xml": { linkTo: "../b/c.xml" }, "b/c.xml": "" });
    expect(await openProject(at("a/link.xml"))).toMatchObject({ root: at("b"), file: at("b/c.xml") });
  });

  it("must exist", async () => {
    const at = folderWith({ "a.xml": "" });
    await expect(rootOf(at("b.xml"))).rejects.toThrow(`Cannot open ${at("b.xml")}: it does not exist.`);
    await expect(rootOf(at("a.xml"), { root: at("a.xml") })).rejects.toThrow("a.xml is not a folder.");
  });
});

describe("settings", () => {
  it("take the author from the option, else git, and never from the file", async () => {
    const at = folderWith({ "set/tagwright.json": '{"version": 1, "author": "from file"}' });
    execFileSync("git", ["init", "--quiet", at()]);
    execFileSync("git", ["-C", at(), "config", "user.name", "from git"]);
    expect((await openProject(at())).author).toBe("from git");
    expect((await openProject(at("set"))).author).toBe("from git");
    expect((await openProject(at("set"), { author: "from option" })).author).toBe("from option");
  });

  const text = '\ufeff{\r\n  // ours\r\n  "frameworks": ["x\\\\y"],\r\n}';
  it.each(["utf8", "utf16le"])(
    "may have a byte order mark, comments and backslashes in %s",
    async (encoding) => {
      const at = folderWith({ "tagwright.json": Buffer.from(text, encoding), "x/y/z": "" });
      expect((await openProject(at())).frameworks).toEqual([at("x/y")]);
    },
  );

  it.each([
    ['{\n  "catalog": []\n}', '2:3: "catalog" is not a setting.'],
    ['{"catalogs": "a.xml"}', '1:14: "catalogs" must be a list of paths.'],
    ['{"frameworks": [".",\r\n 1]}', '2:2: "frameworks" must be a list of paths.'],
    ['{"catalogs": ["gone.xml"]}', '1:15: "catalogs" names '],
    ['{"later": 0, "version": 2}', '1:25: "version" must be 1'],
    ['{"author": "a" "version": 1}', "1:16: This is not valid JSON: comma expected."],
    ["[]", "1:1: The settings must be a JSON object."],
  ])("name the mistake in %j", async (json, message) => {
    const at = folderWith({ "tagwright.json": json });
    await expect(openProject(at())).rejects.toThrow(`${at("tagwright.json")}:${message}`);
  });
});

describe("resources", () => {
  const FILES = {
    "root/doc/a.xml": "",
    "root/my parts/é 5%.ent": "part",
    "root/link.ent": { linkTo: "../outside.ent" },
    "outside.ent": "outside",
    "lib/catalog.xml": catalogOf(`
      <public publicId="-//Kite//EN" uri="dtd/kite.dtd"/>
      <system systemId="http://example.test/remote.dtd" uri="http://example.test/moved.dtd"/>
      <rewriteSystem systemIdStartString="http://example.test/dtd/" rewritePrefix="dtd/"/>`),
    "lib/dtd/kite.dtd": `<!-- it's 5" --><!ENTITY % a SYSTEM "../common/a.mod">`,
    "lib/common/a.mod": "<!ENTITY % b SYSTEM 'b.mod'>",
    "lib/common/b.mod": "deepest",
  };
  const textOf = ({ bytes }) => Buffer.from(bytes).toString();

  async function setUp() {
    const at = folderWith(FILES);
    const project = await openProject(at("root"), { catalogs: [at("lib/catalog.xml")] });
    const urlOf = (name) => pathToFileURL(at(name)).href;
    const load = (href, more) => project.load({ href, base: urlOf("root/doc/a.xml"), ...more });
    return { at, urlOf, load };
  }

  it.each([
    "../my parts/é 5%.ent",
    "../my%20parts/%C3%A9%205%25.ent",
    "..\\my parts\\é 5%.ent",
    "../my parts/é 5%.ent#id",
  ])("are found as %s", async (href) => {
    const { load, urlOf } = await setUp();
    const resource = await load(href);
    expect([textOf(resource), resource.url]).toEqual(["part", urlOf("root/my parts/é 5%.ent")]);
  });

  it("are refused outside the root, whether or not they exist, and on the network", async () => {
    const { at, load, urlOf } = await setUp();
    const hrefs = [
      "../../outside.ent",
      "../../absent.ent",
      "../link.ent",
      at("outside.ent"),
      urlOf("outside.ent"),
      "http://example.test/a.dtd",
      "//example.test/a.dtd",
      "http://example.test/remote.dtd",
      "http://example.test/dtd/../../outside.ent",
    ];
    for (const href of hrefs) await expect(load(href), href).rejects.toMatchObject({ kind: "refused" });
  });

  it("are missing or unreadable by name", async () => {
    const { load } = await setUp();
    await expect(load("b.ent")).rejects.toMatchObject({
      kind: "missing",
      message: "Cannot read b.ent: it does not exist.",
    });
    await expect(load("../doc")).rejects.toMatchObject({ kind: "unreadable" });
    await expect(load("http://[")).rejects.toMatchObject({ kind: "unreadable" });
  });

  it("leave the root through catalogs, and through what catalogued files name", async () => {
    const { load, urlOf } = await setUp();
    const dtd = await load("../dtd/kite.dtd", { publicId: "-//Kite//EN" });
    expect(dtd.url).toBe(urlOf("lib/dtd/kite.dtd"));
    expect((await load("http://example.test/dtd/kite.dtd")).url).toBe(dtd.url);
    const module = await load("../common/a.mod", { base: dtd.url });
    expect(textOf(await load("b.mod", { base: module.url }))).toBe("deepest");
  });

  it("gain nothing from borrowing a catalogued file as their base", async () => {
    const { load } = await setUp();
    const { url } = await load("kite.dtd", { publicId: "-//Kite//EN" });
    await expect(load("../../outside.ent", { base: url })).rejects.toMatchObject({ kind: "refused" });
  });

  it("come from the option's catalogs, else the settings', else the environment's", async () => {
    const maps = (uri, ...ids) =>
      catalogOf(ids.map((id) => `<system systemId="${id}" uri="${uri}"/>`).join(""));
    const at = folderWith({
      "root/tagwright.json": '{"catalogs": ["../2.xml"]}',
      "1.xml": maps("option", "urn:a"),
      "2.xml": maps("settings", "urn:a", "urn:b"),
      "3 3.xml": maps("environment", "urn:a", "urn:b", "urn:c"),
      option: "option",
      settings: "settings",
      environment: "environment",
    });
    vi.stubEnv("XML_CATALOG_FILES", `${at("gone.xml")} ${pathToFileURL(at("3 3.xml"))}`);
    const { load } = await openProject(at("root"), { catalogs: [at("1.xml")], trust: true });
    const found = await Promise.all(["urn:a", "urn:b", "urn:c"].map((href) => load({ href, base: "" })));
    expect(found.map(textOf)).toEqual(["option", "settings", "environment"]);
  });

  it("need catalogs that can be read", async () => {
    const at = folderWith({ "bad.xml": "<catalog>\n</catalogue>" });
    await expect(openProject(at(), { catalogs: [at("bad.xml")] })).rejects.toThrow(`${at("bad.xml")}:2:`);
    await expect(openProject(at(), { catalogs: [at("gone.xml")] })).rejects.toThrow(
      `Cannot read the catalog ${at("gone.xml")}: it does not exist.`,
    );
  });
});
