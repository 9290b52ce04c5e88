/** The judge here is independent of the resolver: it looks at the disk, and searches the files' text. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { projectReferences } from "../../src/framework/index.ts";
import { createResourceLoader } from "../../src/node/resource-loader.ts";
import { expandedXml, textOf } from "../../src/assembly/index.ts";
import { ResourceError } from "../../src/xml/index.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";

const PUBLICATIONS = [
  {
    folder: "dita/dita-ot-docs",
    root: "userguide.ditamap",
    title: /^DITA Open Toolkit \d/,
    why: "its build generates the parameter and extension point topics, and the corpus leaves out its samples",
    expected:
      /parameters-|extension-points|error-messages|samples\/|resources\/(fact\.hs|header\.xml|dita-ot-doc\.css)/,
  },
  {
    folder: "dita/thunderbird",
    root: "User_Guide-reuse-only.ditamap",
    title: /^\w+ User Guide/,
    why: "three keys look for icons in a folder Images2/topics, which does not exist",
    expected: /topics\/a_\w+_icon\.png/,
  },
  {
    folder: "docbook5/xsltng-guide",
    root: "guide.xml",
    title: /DocBook xslTNG/,
    why: "its build makes the parameters' ids, and the corpus leaves out its images and examples",
    expected: /"(media|examples)\/|id "p_|local\.xsl/,
  },
];

const textAt = (url) =>
  readFileSync(fileURLToPath(url), "utf8").replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?]]>/g, "");

function random(seed) {
  return (items) => items[(seed = (seed * 48271) % 2147483647) % items.length];
}

describe.skipIf(corpusMissing).each(PUBLICATIONS)("$folder", ({ folder, root, title, why, expected }) => {
  const rootUrl = pathToFileURL(corpusPath(folder, root)).href;
  const load = createResourceLoader([corpusPath(folder)], { resolve: () => undefined });
  let removed;
  const references = projectReferences(async (request) => {
    const resource = await load(request);
    if (resource.url === removed) throw new ResourceError("missing", "Removed.");
    return resource;
  });
  const check = async () => (await references.publication(rootUrl)).check();
  const presentMembers = async () =>
    (await references.publication(rootUrl)).members.filter((url) => existsSync(fileURLToPath(url)));

  it(`has only true problems: ${why}`, async () => {
    const problems = await check();
    const everything = readdirSync(corpusPath(folder), { recursive: true })
      .filter((name) => /\.(xml|dita|ditamap)$/.test(name))
      .map((name) => readFileSync(corpusPath(folder, name), "utf8"))
      .join();
    expect(problems.length).toBeGreaterThan(0);
    for (const { url, line, column, message, severity } of problems) {
      // The manual's branch for experts reuses a paragraph from an item for novices.
      if (message.startsWith("The reused content stands in")) {
        expect([severity, url]).toEqual(["warning", expect.stringMatching(/conref-task.dita$/)]);
        continue;
      }
      const [, repeated] = /^The topic id "(.*?)"/.exec(message) ?? [];
      if (repeated)
        expect([severity, everything.split(` id="${repeated}"`).length > 2]).toEqual(["warning", true]);
      else expect(message).toMatch(expected);
      const name = (/"(.*?)"/.exec(message) ?? /^Cannot read (.*?):/.exec(message))[1];
      const rest = readFileSync(fileURLToPath(url), "utf8")
        .split(/\r?\n/)
        .slice(line - 1)
        .join("\n")
        .slice(column - 1);
      expect(/^<[^>]*>/.exec(rest)[0], message).toContain(name);
      if (message.startsWith("There is no id")) expect(everything).not.toContain(`id="${name}"`);
      else expect(existsSync(join(dirname(fileURLToPath(url)), name)), message).toBe(false);
    }
  }, 30_000);

  it("expands every reference that it does not report", async () => {
    const publication = await references.publication(rootUrl);
    const [top] = (await publication.expand(rootUrl)).content;
    expect(textOf(top.children).replace(/\s+/g, " ").trim()).toMatch(title);
    for (const url of await presentMembers()) {
      const { content, problems } = await publication.expand(url);
      const left =
        expandedXml(content).match(/<(xi:include|coderef)\s|<(?![^>]*conaction)[^>]* con(key)?ref="/g) ?? [];
      expect(left.length, url).toBeLessThanOrEqual(problems.length);
    }
  }, 30_000);

  it("finds a removed file, id or key", async () => {
    const pick = random(7);
    const known = new Set((await check()).map(({ message }) => message));
    const news = async () =>
      (await check()).map(({ message }) => message).filter((message) => !known.has(message));
    const texts = new Map((await presentMembers()).map((url) => [url, textAt(url)]));
    const everything = [...texts.values()].join();

    for (let round = 0; round < 2; round++) {
      const url = (removed = pick([...texts.keys()].slice(1)));
      references.changed(url);
      expect(await news()).toContainEqual(expect.stringContaining(basename(url)));
      removed = undefined;
      references.changed(url);
    }

    const kinds = [
      { used: /(?:linkend="|conkeyref="[^"/]+\/)([\w.-]+)"/g, attribute: "id" },
      ...(root.endsWith("map") ? [{ used: /keyref="([\w.-]+)["/](?![^>]*href)/g, attribute: "keys" }] : []),
    ];
    for (const { used, attribute } of kinds) {
      const definitionOf = (name) => new RegExp(`(\\b${attribute}="(?:[^"]* )?)${name}(?=[ "])`, "g");
      const names = [...new Set([...everything.matchAll(used)].map(([, name]) => name))];
      for (let round = 0; round < 3; round++) {
        const name = pick(names.filter((each) => everything.match(definitionOf(each))));
        const holders = [...texts].filter(([, text]) => text.match(definitionOf(name)));
        for (const [url, text] of holders) {
          references.changed(url, () => text.replace(definitionOf(name), "$1removed"));
        }
        expect(await news(), name).toContainEqual(expect.stringContaining(`"${name}"`));
        for (const [url] of holders) references.changed(url);
      }
    }
    expect(await news()).toEqual([]);
  }, 60_000);
});
