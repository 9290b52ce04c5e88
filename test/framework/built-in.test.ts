import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { builtInUrl, loadBuiltIn, loadBuiltInStylesheet } from "../../src/framework/built-in.ts";
import { packSoundFile } from "../../src/grammar/relax-ng/pack-sound-file.ts";
import { unpackSoundFile } from "../../src/grammar/relax-ng/sound-grammars.ts";
import { loadStylesheet } from "../../src/style/index.ts";

test("a stylesheet that the build has parsed is the same as one read from its text", async () => {
  const files = readdirSync(new URL("../../frameworks", import.meta.url), { recursive: true });
  const urls = files.filter((file) => file.endsWith(".css")).map(builtInUrl);
  expect(urls.length).toBeGreaterThan(20);
  for (const url of urls) {
    const fromText = await loadStylesheet({ href: url, base: url }, loadBuiltIn);
    expect(fromText.rules.length, url).toBeGreaterThan(0);
    expect(await loadBuiltInStylesheet(url), url).toEqual(fromText);
  }
});

test("a packed grammar file takes the namespace that it inherits, and keeps its includes", () => {
  const packed = packSoundFile('include "b.rnc"\nstart = element a { empty }', "file:///a.rnc");
  const { root, links } = unpackSoundFile(packed, 'urn:"$&');
  expect(links).toEqual([{ href: "b.rnc", base: "file:///a.rnc", namespace: 'urn:"$&' }]);
  expect(root.components[0].link).toBe(links[0]);
  expect(root.components[1].body.names).toMatchObject({ namespace: 'urn:"$&', localName: "a" });
  expect(() => packSoundFile('start = external "b.rnc"', "file:///a.rnc")).toThrow("cannot be packed");
});
