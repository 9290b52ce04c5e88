/** A user's module has all that the built-in frameworks are made with. */
import { expect, it } from "vitest";
import { open } from "../support/editing.ts";

const MODULE = `
import { blockAction, faultAt, PLAIN_VOCABULARY, Unavailable } from "tagwright/framework";

const vocabulary = {
  ...PLAIN_VOCABULARY,
  refers: (tag) => tag.name === "see",
  async open(root, files, ...rest) {
    async function follow(element) {
      const file = await files.xml(element.attribute("file"), element.base);
      if (file instanceof Unavailable) return faultAt(element, "No such memo.");
      return { link: { url: file.url, element: file.root }, label: [file.root.elements[0]] };
    }
    return { ...(await PLAIN_VOCABULARY.open(root, files, ...rest)), follow };
  },
};

export default {
  actions: [blockAction({ id: "sign", label: "Sign" }, ["<p>Ada</p>"])],
  references: async () => vocabulary,
};`;

const FILES = {
  "framework.json": JSON.stringify({
    version: 1,
    name: "Memo",
    rules: [{ root: "memo" }],
    stylesheets: ["memo.css"],
    extensions: "memo.js",
  }),
  "memo.css": "p { display: block }",
  "memo.js": MODULE,
  "other.xml": "<memo><p>On kites</p></memo>",
};

const memo = (content) =>
  open(`<memo>${content}</memo>`, {
    readResource: (url) => FILES[url.slice("file:///".length)],
    frameworks: ["framework.json"],
    trustsModule: () => true,
  });

it("makes an action with it", async () => {
  const doc = await memo("<p>a</p>‸");
  expect(await doc.run("sign")).toBeUndefined();
  expect(doc.toXml()).toBe("<memo><p>a</p><p>Ada</p></memo>");
});

it("gives its own kind of link words, and reports one that is broken", async () => {
  const doc = await memo('<p>‸<see file="other.xml"/><see file="gone.xml"/></p>');
  const [link] = doc.controller.findNodesByXPath("//see");
  expect((await doc.references.resolve(link.cursor)).text).toBe("On kites");
  expect((await doc.validate()).map(({ message }) => message)).toContain("No such memo.");
});
