import { expect, test } from "vitest";
import { fillTemplate, listTemplates, parseDocument } from "../../src/framework/index.ts";
import { loadFrom } from "../grammar/support.ts";

const templates = await listTemplates(loadFrom({}));

test.each(templates)("a new $group $name is valid, whatever it is called", async (template) => {
  const title = `<"Q" & 'A'> ]]> $& \${id}`;
  const url = `file:///new${template.extension}`;
  const text = await fillTemplate(await template.read(), { url, title: `${title}\v`, stem: "2 knots:é" });
  const doc = await parseDocument(text, { url });
  expect(await doc.validate()).toEqual([]);
  expect(doc.controller.getContentCharSequence()).toContain(title);
  expect(text).toContain('id="_2-knots-é"');
});
