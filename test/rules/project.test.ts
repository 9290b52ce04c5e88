import { describe, expect, it } from "vitest";
import { parseSettings } from "../../src/framework/index.ts";
import { openDocument } from "../../src/index.ts";
import { folderWith } from "../node/support.ts";
import { rulesOf } from "../validation/support.ts";

const saying = (id, select = `'${id}'`) =>
  `<pattern id="${id}"><rule context="/*"><report test="true()"><value-of select="${select}"/></report></rule></pattern>`;
const messagesOf = async (path) =>
  (await (await openDocument(path, { author: "A" })).validate()).map(({ message }) => message);

describe("the rules of tagwright.json", () => {
  it("apply to each document, or to those that they name, in their phase", async () => {
    const at = folderWith({
      "tagwright.json": JSON.stringify({
        rules: ["my rules/all.sch", { path: "some.sch", phase: "draft", files: "new/deep/*.xml" }],
      }),
      "my rules/all.sch": rulesOf(saying("all")),
      "some.sch": rulesOf(
        `<phase id="draft"><active pattern="early"/></phase>${saying("early")}${saying("late")}`,
      ),
      "a.xml": "<a/>",
      "new/deep/b.xml": "<b/>",
    });
    expect(await messagesOf(at("a.xml"))).toEqual(["all"]);
    expect(await messagesOf(at("new/deep/b.xml"))).toEqual(["all", "early"]);
  });

  it.each([
    ['{ "rules": [3] }', /1:13: Each of "rules" must be a path/],
    ['{ "rules": [{ "path": "a.sch", "fase": "x" }] }', /1:32: Each of "rules"/],
    ['{ "rules": ["gone.sch"] }', /1:13: "rules" names gone.sch, which does not exist/],
  ])("say what is wrong with %s", (json, message) => {
    expect(() =>
      parseSettings(new TextEncoder().encode(json), (path) => ({ path, exists: path !== "gone.sch" })),
    ).toThrow(message);
  });

  it("read only from under the root, and from no hidden folder", async () => {
    const asked = [
      "unparsed-text-available('open.txt')",
      "unparsed-text-available('../outside.txt')",
      "unparsed-text-available('.hidden/key.txt')",
      "doc-available('link.xml')",
    ];
    const at = folderWith({
      "outside.txt": "x",
      "outside.xml": "<x/>",
      "p/tagwright.json": '{ "rules": "r.sch" }',
      "p/r.sch": rulesOf(
        saying("a", `${asked}, uri-collection('.?recurse=yes') ! replace(., '.*/', '')`) +
          saying("b", "uri-collection('..')"),
        'queryBinding="xslt2"',
      ),
      "p/open.txt": "x",
      "p/.hidden/key.txt": "x",
      "p/.hidden/key.xml": "<x/>",
      "p/link.xml": { linkTo: "../outside.xml" },
      "p/a.xml": "<a/>",
    });
    const messages = await messagesOf(at("p/a.xml"));
    expect(messages).toContain("true false false false a.xml link.xml");
    expect(messages).toContainEqual(
      expect.stringMatching(/could not be read: It is not a folder of the project/),
    );
  });
});
