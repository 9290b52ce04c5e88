import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { openDocument } from "../../src/node/index.ts";
import { openProject } from "../../src/node/project.ts";
import { startServer } from "../../src/server/index.ts";
import { catalogOf, folderWith } from "./support.ts";

beforeEach(() => void vi.stubEnv("XML_CATALOG_FILES", ""));
afterEach(() => vi.unstubAllEnvs());

/** The text that a document gets for `href`, or why it gets none. */
async function reading(path, href, options) {
  const { load } = await openProject(path, options);
  return load({ href, base: pathToFileURL(path).href }).then(
    ({ bytes }) => String(bytes),
    ({ message }) => message,
  );
}

const FILES = {
  "p/a.xml": "<a/>",
  "p/tagwright.json": '{"catalogs": ["catalog.xml"]}',
  "p/catalog.xml": catalogOf(`
    <system systemId="urn:out" uri="../private.txt"/><system systemId="urn:in" uri="own.dtd"/>
    <system systemId="urn:hidden" uri=".git/config"/>`),
  "p/own.dtd": '<!ENTITY x SYSTEM "../private.txt">',
  "p/.git/config": "private",
  "p/.env": "private",
  "p/alias.txt": { linkTo: ".env" },
  "private.txt": "private",
};

describe("a project's own catalog", () => {
  it.each(["urn:out", "urn:hidden"])(
    "leads to %s only once it is trusted, or named by the user",
    async (href) => {
      const at = folderWith(FILES);
      expect(await reading(at("p/a.xml"), href)).toMatch(/the project's catalog .* give --trust/);
      expect(await reading(at("p/a.xml"), href, { trust: true })).toBe("private");
      expect(await reading(at("p/a.xml"), href, { catalogs: [at("p/catalog.xml")] })).toBe("private");
    },
  );

  it("works inside the root, and gives the files there no further reach", async () => {
    const { load } = await openProject(folderWith(FILES)("p"));
    const { url } = await load({ href: "urn:in", base: "" });
    await expect(load({ href: "../private.txt", base: url })).rejects.toMatchObject({ kind: "refused" });
  });

  it.each([
    ['{"catalogs": ["../lib/catalog.xml"]}', "lib/catalog.xml"],
    ['{"catalogs": ["next.xml"]}', "lib/catalog.xml"],
    ['{"frameworks": ["../lib"]}', "lib"],
    ['{"frameworks": ["alias"]}', "p/alias"],
  ])("is not opened untrusted with %s", async (settings, place) => {
    const at = folderWith({
      "p/tagwright.json": settings,
      "p/next.xml": catalogOf('<nextCatalog catalog="../lib/catalog.xml"/>'),
      "p/alias": { linkTo: "../lib" },
      "lib/catalog.xml": catalogOf(""),
    });
    await expect(openProject(at("p"))).rejects.toThrow(
      `outside the project root, to ${at(place)}. If you trust`,
    );
    expect(await openProject(at("p"), {}, true)).toMatchObject({ frameworks: [], withheld: [at(place)] });
    expect(await openProject(at("p"), { trust: true })).toMatchObject({ withheld: [] });
  });

  it("is trusted from the page, for the places that the writer was shown", async () => {
    const at = folderWith(FILES);
    const server = await startServer({
      project: await openProject(at("p"), {}, true),
      page: () => "",
      port: 0,
    });
    onTestFinished(() => server.close());
    const { origin, searchParams } = new URL(server.url);
    const headers = {
      Authorization: `Bearer ${searchParams.get("token")}`,
      "Content-Type": "application/json",
    };
    const get = (path) => fetch(origin + path, { headers });
    const trust = (withheld) =>
      fetch(`${origin}/api/trust`, { method: "POST", headers, body: JSON.stringify({ withheld }) });

    const { withheld } = await (await get("/api/project")).json();
    expect(withheld).toEqual([at("p/.git/config"), at("private.txt")]);
    expect((await trust(withheld.slice(1))).status).toBe(412);
    expect((await get("/api/resource?href=urn:out")).status).toBe(403);
    expect((await trust(withheld)).status).toBe(204);
    expect(await (await get("/api/resource?href=urn:out")).text()).toBe("private");
  });
});

describe("hidden files", () => {
  it.each([".git/config", "%2Egit/config", "x/../.env", "alias.txt"])("are not read as %s", async (href) => {
    expect(await reading(folderWith(FILES)("p/a.xml"), href, { trust: true })).toContain("it is hidden");
  });

  it("are read by a document that is among them", async () => {
    const at = folderWith({ ".git": "", ".work/a/b.xml": "", ".work/c.ent": "near", "d.ent": "far" });
    expect(await reading(at(".work/a/b.xml"), "../c.ent")).toBe("near");
    expect(await reading(at(".work/a/b.xml"), "../../d.ent")).toContain("outside the project root");
  });
});

it("a home folder is the root only if it is named", async () => {
  const at = folderWith({ ".git": "", "a.xml": "<a/>", "Downloads/b.xml": "", "taxes.txt": "private" });
  vi.stubEnv("HOME", at());
  vi.spyOn(process, "cwd").mockReturnValueOnce(at());
  expect(await reading(at("Downloads/b.xml"), "../taxes.txt")).toContain("outside the project root");
  expect(await reading(at("a.xml"), "taxes.txt")).toContain("outside the project root");
  expect((await openDocument(at("a.xml"))).toXml()).toBe("<a/>");
  expect(await reading(at("a.xml"), "taxes.txt", { root: at() })).toBe("private");
});

describe("text in the wrong encoding", () => {
  const latin = (text) => Buffer.from(text, "latin1");
  const noticesOf = async (at) => (await openDocument(at("a.xml"))).notices.map(({ message }) => message);

  it("is refused in the settings, with its place", async () => {
    const at = folderWith({ "tagwright.json": latin('{\n"commands": {"Zoë": ["x"]}}') });
    await expect(openProject(at())).rejects.toThrow(
      "tagwright.json:2:17: The bytes here are not UTF-8. Save",
    );
  });

  it("is refused in a stylesheet, unless that declares it", async () => {
    const css = 'a:before { content: "Zoë" }';
    const at = folderWith({ "a.xml": '<?xml-stylesheet href="s.css"?><a/>', "s.css": latin(css) });
    expect(await noticesOf(at)).toEqual([
      expect.stringMatching(/s\.css.*column 24: The bytes here are not UTF-8/),
    ]);
    writeFileSync(at("s.css"), latin(`@charset "iso-8859-1";${css}`));
    expect(await noticesOf(at)).toEqual([]);
  });

  it("is reported where it leaves control characters, in a document or an entity", async () => {
    const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>';
    const at = folderWith({
      "a.xml": latin(`${declaration}<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>\x93&e;\x94</a>`),
      "e.xml": latin(`${declaration}\n5 \x80`),
    });
    expect((await noticesOf(at)).sort()).toEqual([
      expect.stringContaining("The control character U+0093 stands here, and 1 more"),
      expect.stringContaining("e.xml:2:3: The control character U+0080"),
    ]);
  });
});

describe("entities", () => {
  it.each(["<b/>", ""])("that multiply %j are refused before any is expanded", async (leaf) => {
    const levels = [1, 2, 3, 4, 5, 6].map((level) => `<!ENTITY e${level} "${`&e${level - 1};`.repeat(10)}">`);
    const at = folderWith({ "a.xml": `<!DOCTYPE a [<!ENTITY e0 "${leaf}">${levels.join("")}]><a>&e6;</a>` });
    await expect(openDocument(at("a.xml"))).rejects.toThrow("limit of 500,000 tags and references");
  });

  it("that are used once may hold any number of tags", async () => {
    const { Entities } = await import("../../src/xml/entities.ts");
    const dtd = { entities: new Map([["e", { value: "<b/>".repeat(600_000) }]]), entityFiles: new Map() };
    const fail = vi.fn();
    new Entities(dtd).admit("&e;", 0, fail);
    expect(fail).not.toHaveBeenCalled();
  });
});
