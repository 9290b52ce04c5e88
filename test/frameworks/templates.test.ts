import { expect, test } from "vitest";
import { builtInTemplates, fillTemplate, parseDocument } from "../../src/framework/index.ts";

test.each(builtInTemplates())("a new $group $name is valid, whatever it is called", async (template) => {
  const title = `<"Q" & 'A'> ]]> $& \${id}`;
  const text = fillTemplate(await template.read(), { title: `${title}\v`, stem: "2 knots:é" });
  const doc = await parseDocument(text, { url: `new${template.extension}` });
  expect(await doc.validate()).toEqual([]);
  expect(doc.controller.getContentCharSequence()).toContain(title);
  expect(text).toContain('id="_2-knots-é"');
});
