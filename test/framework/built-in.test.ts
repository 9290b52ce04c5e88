import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { builtInUrl, loadBuiltIn, loadBuiltInStylesheet } from "../../src/framework/built-in.ts";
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
