/** Writers and their authority, as before-XML, each one's keys, and after-XML. */
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { readModel, stateOf, textOf } from "../../src/sync/versions.ts";
import { corpusMissing } from "../support/corpus.ts";
import { ditaTopic } from "../support/documents.ts";
import { validSources } from "../support/random-edits.ts";
import { Network, settled } from "./network.ts";

async function pair(body, options) {
  const network = await Network.start(body.startsWith("<!") ? body : ditaTopic(body), options);
  const [ada, ben] = [await network.join("Ada"), await network.join("Ben")];
  async function expectAll(after) {
    await network.flush();
    const copies = [...network.authorities, ada.doc, ben.doc].map((each) => each.toXml());
    expect(copies).toEqual(copies.map(() => (after.startsWith("<!") ? after : ditaTopic(after))));
    expect(network.errors).toEqual([]);
  }
  return { network, ada, ben, expectAll };
}

describe("edits at the same time", () => {
  test("two words that are typed at one place do not mix", async () => {
    const { network, ada, ben, expectAll } = await pair("<p>ab</p>");
    ada.select("a|b");
    ben.select("a|b");
    for (const [index, letter] of [..."one"].entries()) {
      ada.doc.type(letter);
      ben.doc.type("TWO"[index]);
      await network.flush([ada]);
      if (index > 0) await network.flush([ben]);
    }
    await expectAll("<p>aoneTWOb</p>");
  });

  test("of two edits that are invalid together, the later is taken back and its text is kept", async () => {
    const source = ditaTopic("<p>a</p>");
    const { ada, ben, expectAll } = await pair(source);
    const adding = (text) => source.replace("<body>", `<shortdesc>${text}</shortdesc><body>`);
    ada.doc.replaceSource(adding("First"));
    ben.doc.replaceSource(adding("Second"));
    await expectAll(adding("First"));
    expect([ada.refusals, ben.refusals]).toEqual([
      [],
      [{ reason: expect.stringContaining("shortdesc"), text: "Second" }],
    ]);
  });

  test("undo takes back one's own word whole, though another's keys came between", async () => {
    const { network, ada, ben, expectAll } = await pair("<p>ab</p>");
    ada.select("a|b");
    ben.select("b|");
    for (const letter of "xyz") {
      for (const { doc } of [ada, ben]) doc.type(letter);
      await network.flush();
    }
    ada.doc.undo();
    await expectAll("<p>abxyz</p>");
    ada.doc.redo();
    await expectAll("<p>axyzbxyz</p>");
  });

  test.for(["editor", "reviewer"])(
    "tracked work of an %s is undone and redone, though the server has stamped it",
    async (role) => {
      const { network, ada, expectAll } = await pair("<p>one two</p><p>end</p>");
      const may = await network.join("May", role);
      may.doc.review.tracking = true;
      const steps = [
        () => may.select("one|").type("s"),
        () => may.doc.type("!"),
        () => may.select("two").deleteSelection(),
        () => may.select("on|e").press("Enter"),
        () => may.select("on").review.addComment("Hm"),
      ];
      for (const step of steps) {
        step();
        ada.select("|end").type("-");
        await network.flush();
      }
      const done = may.doc.toXml();
      while (may.doc.undo()) await network.flush();
      await expectAll("<p>one two</p><p>-----end</p>");
      while (may.doc.redo()) await network.flush();
      await expectAll(done);
    },
  );

  test("a deletion that was refused is not undone, which would double its text", async () => {
    const { ada, ben, expectAll } = await pair("<p>a</p><p>bc</p>");
    ben.select("a|").type("!");
    ada.select("b|c").type("x");
    ben.select("b|c").structure.delete([ben.doc.structure.current()]);
    await expectAll("<p>a!</p><p>bxc</p>");
    ben.doc.undo();
    await expectAll("<p>a</p><p>bxc</p>");
  });

  test.for(["accept", "reject"])("%s is refused for an insertion that has grown unseen", async (verdict) => {
    const { network, ada, ben } = await pair("<p>ab</p>");
    ada.doc.review.tracking = true;
    ada.select("a|b").type("x");
    await network.flush();
    ada.doc.type("y");
    ben.doc.review[verdict](ben.doc.review.list());
    await network.flush();
    expect(ben.doc.toXml()).toMatch(/<p>a<\?oxy_insert_start [^>]*>xy<\?oxy_insert_end\?>b/);
    expect(ben.refusals).toEqual([{ reason: expect.stringContaining("Someone else"), text: "" }]);
  });

  test("carets move with the text, between authorities too, and go with their writers", async () => {
    const { network, ada } = await pair("<p>one two</p>");
    await network.startAuthority(1);
    const cy = await network.join("Cy", "reader", network.authorities[1]);
    cy.select("two");
    await network.flush();
    await network.flush();
    ada.select("|one").type("zero ");
    const seen = () => ada.client.others.filter(({ name }) => name === "Cy");
    const [{ anchor, head }] = seen();
    expect(ada.doc.version.textBetween(anchor, head)).toBe("two");
    cy.disconnect();
    await network.flush([ada]);
    expect(seen()).toEqual([]);
  });
});

describe("mishaps", () => {
  test("an edit whose answer was lost applies once, on another authority too", async () => {
    const { network, ada, expectAll } = await pair("<p>a</p>");
    ada.select("a|").type("b");
    await settled();
    network.failure = "after";
    await network.flush([ada]);
    await network.startAuthority(0);
    for (const writer of network.writers) writer.connect();
    await expectAll("<p>ab</p>");
    expect(network.commits).toHaveLength(1);
  });

  test("a writer who was away for longer than the log reaches catches up, across a reload", async () => {
    const { network, ada, ben, expectAll } = await pair("<p>one two</p>", { compactEvery: 2 });
    ada.disconnect();
    ada.select("one|").type(" and");
    for (const letter of " three") {
      ben.select(`${ben.doc.version.textContent.slice(1)}|`).type(letter);
      await network.flush([ben]);
    }
    await ada.load();
    await network.startAuthority(0);
    expect((await network.log.read(0))[0].version).toBeGreaterThan(1);
    for (const writer of [ada, ben]) writer.connect();
    await expectAll("<p>one and two three</p>");
  });

  test("what cannot be mapped over a move is merged", async () => {
    const [first, second] = ["Boil the water in a kettle.", "Warm the pot with a little of it."].map(
      (each) => `<p>${each}</p>`,
    );
    const { network, ada, ben, expectAll } = await pair(`${first}${second}<p>Serve.</p>`);
    ada.disconnect();
    ada.select("Boil the| water").type(" fresh");
    ben.disconnect();
    Object.assign(network, { source: ditaTopic(`${second}<p>Serve.</p>${first}`) });
    network.log.stored = undefined;
    await network.startAuthority(0);
    for (const writer of [ada, ben]) writer.connect();
    await expectAll(`${second}<p>Serve.</p>${first.replace("the", "the fresh")}`);
    expect(ada.refusals).toEqual([]);
  });

  test("a change on disk merges into what is typed, and a conflict with it waits to be decided", async () => {
    const { network, ada, expectAll } = await pair("<p>one</p><p>two</p>");
    const base = network.authority.toXml();
    ada.select("one|").type(" more");
    await network.authority.merge({ base, text: base.replace("<p>two", "<p  id='b'>two") });
    await expectAll("<p>one more</p><p  id='b'>two</p>");
    expect(await network.authority.merge({ base, text: base.replace("one", "one less") })).toEqual({
      conflicts: 1,
    });
    expect(network.authority.toXml()).toMatch(/more.*content="[^"]*less/);
  });

  test("an entity that has got another text shows it once the document is opened again", async () => {
    const source = '<!DOCTYPE p [<!ENTITY % names SYSTEM "names.ent">%names;]><p>Use &name; now.</p>';
    let name = "Kettle";
    const open = (text) => parseDocument(text, { readResource: () => `<!ENTITY name "${name}">` });
    const { network, ada, ben, expectAll } = await pair(source, { open });
    name = "Samovar";
    await network.startAuthority(0);
    for (const writer of [ada, ben]) writer.connect();
    await expectAll(source);
    expect(ada.doc.version.textContent).toBe("Use Samovar now.");
  });
});

test("a copy whose stylesheet has another whitespace rule has the same positions", async () => {
  const source = '<?xml-stylesheet href="a.css"?><r>\n  <p>a   b</p>\n  <p>z</p>\n</r>';
  const open = (text, holder) =>
    parseDocument(text, {
      readResource: () => `r, p { display: block; white-space: ${holder ? "pre" : "normal"} }`,
    });
  const network = await Network.start(source, { open });
  const ada = await network.join("Ada");
  ada.select("z|").type("d");
  await network.flush();
  expect([network.authority.toXml(), ada.doc.toXml()]).toEqual(Array(2).fill(source.replace(">z<", ">zd<")));
});

test.skipIf(corpusMissing)(
  "a snapshot gives real documents back byte for byte",
  async () => {
    const sources = validSources(/./).filter((_, index) => index % 25 === 0);
    expect(sources.length).toBeGreaterThan(10);
    for (const { file, source } of sources) {
      const { editor } = await parseDocument(source);
      const model = readModel(editor, JSON.parse(JSON.stringify(stateOf(editor, editor.doc).model)));
      expect([textOf(editor, model), model.nodeSize], file).toEqual([source, editor.doc.nodeSize]);
    }
  },
  600_000,
);
