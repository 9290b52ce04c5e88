import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { renameName } from "../../src/features/links/renaming.ts";
import { openDocument } from "../../src/index.ts";
import { folderWith } from "../node/support.ts";
import { topic } from "./documents.ts";

const escaped = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
const STAMP = 'author="Bo" timestamp="20240101T000000+0000"';
const deleted = (xml) => `<?oxy_delete ${STAMP} content="${escaped(xml)}"?>`;
const change = (old, more = "") => `<change type="modified" oldValue="${escaped(old)}" ${STAMP}${more} />`;
const changed = (tag) => `<?oxy_attributes href="${escaped(tag)}"?><xref href="https://example.com/"/>`;

/** For an address as an attribute spells it and as it reads, markup that would bring it back. */
const PENDING = {
  "a deletion": (written) => deleted(`a &amp; <b><xref href="${written}#n"/></b><xref href="${written}"/>`),
  "twin deletions": (written) => `${deleted(`<xref href="${written}"/>`)} and `.repeat(2),
  "a changed attribute": (_, href) => changed(change(href)),
  "its spelling": (written, href) => changed(change(href, ` tw_source="${escaped(`  href='${written}'`)}"`)),
  "a change under another": (_, href) =>
    changed(change("https://example.org/", ` tw_earlier="${escaped(change(href))}"`)),
  "a change in a deletion": (_, href) => deleted(changed(change(href))),
};

const holder = (pending, href) => topic("t", `<p>x ${pending(escaped(href), href)}</p>`);

async function opened(path, text) {
  const others = { "n.dita": topic("n", '<p id="a"/>'), "o.dita": topic("o", "<p/>") };
  const at = folderWith({ "tagwright.json": "{}", "t.dita": text, ...others });
  const doc = await openDocument(at(path), { author: "Ada" });
  const undo = () => (doc.undo(), doc.references.settled);
  return { doc, undo, read: (name) => readFileSync(at(name), "utf8") };
}

describe.for(Object.entries(PENDING))("a path in %s", ([, pending]) => {
  const before = holder(pending, "n.dita");

  it.for([false, true])("follows its target, and comes back (tracking: %s)", async (tracking) => {
    const { doc, undo, read } = await opened("o.dita", before);
    doc.review.tracking = tracking;
    expect(await doc.run("file.rename", { href: "n.dita", to: "in/m.dita" })).toBeUndefined();
    expect(read("t.dita")).toBe(holder(pending, "in/m.dita"));
    await undo();
    expect(read("t.dita")).toBe(before);
  });

  it("follows the file that holds it", async () => {
    const { doc, read } = await opened("o.dita", before);
    expect(await doc.run("file.rename", { href: "t.dita", to: "in/t.dita" })).toBeUndefined();
    expect(read("in/t.dita")).toBe(holder(pending, "../n.dita"));
  });

  it("follows in the document that asks for the rename", async () => {
    const { doc, undo } = await opened("t.dita", before);
    expect(await doc.run("file.rename", { href: "n.dita", to: "m.dita" })).toBeUndefined();
    expect(doc.toXml()).toBe(holder(pending, "m.dita"));
    await undo();
    expect(doc.toXml()).toBe(before);
  });
});

it("deleted words that look like a reference stay as they are", async () => {
  const before = topic("t", `<p>${deleted('Write href="n.dita" in <b>n.dita</b>')}</p>`);
  const { doc, read } = await opened("o.dita", before);
  expect(await doc.run("file.rename", { href: "n.dita", to: "m.dita" })).toBeUndefined();
  expect(read("t.dita")).toBe(before);
});

describe("an id in a deletion", () => {
  const holding = (id) => topic("t", `<p>${deleted(`<xref href="n.dita#n/${id}"/>`)}</p>`);

  async function renamed(isTracked) {
    const { doc, read } = await opened("n.dita", holding("a"));
    doc.review.tracking = isTracked;
    doc.select(doc.controller.findNodesByXPath("//p")[0].getStartOffset() + 1);
    expect(await renameName(doc, { name: "a", to: "b" })).toBeUndefined();
    return read("t.dita");
  }

  it("follows a rename", async () => expect(await renamed(false)).toBe(holding("b")));

  it("stays while the rename can be rejected", async () => expect(await renamed(true)).toBe(holding("a")));
});
