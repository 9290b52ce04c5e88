/** What the authority makes of a client that does not keep to its role. The edits are made on a plain document. */
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { formatTimestamp } from "../../src/review/index.ts";
import { changesOf, send } from "../support/copies.ts";
import { ditaTopic } from "../support/documents.ts";
import { Network, SERVER_TIME, Writer } from "./network.ts";

const BENS = 'author="Ben" timestamp="20200101T000000+0000"';
const SOURCE = ditaTopic(
  `<p>Pour <?oxy_insert_start ${BENS}?>very hot <?oxy_insert_end?>water<?oxy_delete ${BENS} content=" now"?>.</p>` +
    `<p><?oxy_comment_start ${BENS} comment="Not so"?>Stir<?oxy_comment_end?> well.</p>` +
    `<?oxy_attributes audience="&lt;change type=&quot;inserted&quot; ${BENS.replaceAll('"', "&quot;")} /&gt;"?><p audience="all">Serve.</p>`,
);
const MAYS = `author="May" timestamp="${formatTimestamp(new Date(SERVER_TIME))}"`;

/** Sends what some work does, or edits as data. Gives the document, or else the reason why it is as it was. */
async function submitted(role, work) {
  const network = await Network.start(SOURCE);
  const doc = await parseDocument(SOURCE, { author: "Somebody" });
  const select = (text) => Writer.prototype.select.call({ doc }, text);
  const edits = Array.isArray(work)
    ? work
    : (await changesOf(doc, () => work(doc, select))).map((change) => ({
        ...send(change),
        growth: change.doc.nodeSize - change.before.nodeSize,
      }));
  expect(edits).not.toEqual([]);
  const answers = [];
  const member = network.authority.connect({ id: "m", name: "May", role }, (message) =>
    answers.push(message),
  );
  await member.receive({ type: "join", path: "", client: "c" });
  await member.receive({ type: "submit", path: "", serial: 1, version: 0, edits });
  const { reason, commits } = answers.at(-1);
  const refusal = reason ?? commits[0].refused?.[0].reason;
  expect(network.errors).toEqual([]);
  if (refusal) expect(network.authority.toXml()).toBe(SOURCE);
  return refusal ?? network.authority.toXml();
}

const source = (old, text) => (doc) => doc.replaceSource(SOURCE.replace(old, text));
const mark = (doc, kind) => doc.review.list({ kinds: [kind] })[0];
const raw = (growth, ...primitives) => [{ version: 1, growth, primitives }];
/** In "Serve". */
const AT = (await parseDocument(SOURCE)).controller.getContentCharSequence().indexOf("rve") - 1;
const splice = (growth, ...content) => raw(growth, { op: "splice", from: AT, to: AT, content });

describe("the name and the time are the server's", () => {
  test.for([
    [
      "a tracked key",
      (doc, select) => ((doc.review.tracking = true), select("Se|rve").type("x")),
      `Se<?oxy_insert_start ${MAYS}?>x`,
    ],
    [
      "a comment",
      (doc, select) => select("Serve").review.addComment("Hm"),
      `<?oxy_comment_start ${MAYS} comment="Hm"?>Serve`,
    ],
    [
      "a mark that is written into the source",
      source(
        "Serve",
        '<?oxy_insert_start author="Ben" timestamp="19990101T000000+0000"?>Serve<?oxy_insert_end?>',
      ),
      `<?oxy_insert_start ${MAYS}?>Serve`,
    ],
  ])("%s", async ([, work, expected]) => expect(await submitted("editor", work)).toContain(expected));
});

describe("nobody puts words into another's mouth", () => {
  test.for([
    ["by changing their comment", source("Not so", "Just so")],
    ["by adding to their insertion", source("very hot", "very, very hot")],
    [
      "by using their stamp elsewhere",
      source("Serve", `<?oxy_insert_start ${BENS}?>Serve<?oxy_insert_end?>`),
    ],
    ["by a note on their change", (doc) => doc.review.editComment(mark(doc, "insert"), "I was wrong")],
  ])("%s", async ([, work]) => expect(await submitted("editor", work)).toMatch(/name of Ben/));

  test("but an editor may decide on their work, and undo that", async () => {
    const network = await Network.start(SOURCE, { compactEvery: 1 });
    const { doc } = await network.join("Ada");
    for (const work of [
      () => doc.review.acceptAll(),
      () => doc.review.remove(doc.review.list()),
      () => doc.type("x"),
    ]) {
      work();
      await network.flush();
    }
    expect(network.authority.toXml()).not.toContain("Ben");
    await network.startAuthority(0);
    network.writers[0].connect();
    while (doc.undo());
    await network.flush();
    expect(network.authority.toXml()).toBe(SOURCE);
  });
});

describe("a reviewer", () => {
  test("is tracked, whatever the client says", async () =>
    expect(await submitted("reviewer", (_, select) => select("Se|rve").type("x"))).toContain(
      `<?oxy_insert_start ${MAYS}?>x<`,
    ));

  test("replies to a change", async () =>
    expect(await submitted("reviewer", (doc) => doc.review.reply(mark(doc, "insert"), "Why?"))).toMatch(
      /author="May"[^>]*comment="Why\?"/,
    ));

  test.for([
    ["edit the source untracked", source("Serve", "Drink")],
    ["change the indentation", source("<p audience", "\n<p audience")],
    ["accept another's change", (doc) => doc.review.accept(mark(doc, "insert"))],
    ["reject another's insertion", (doc) => doc.review.reject(mark(doc, "insert"))],
    ["reject another's deletion", (doc) => doc.review.reject(mark(doc, "delete"))],
    ["shorten another's insertion", source("very hot", "hot")],
    ["reorder another's insertion", source("very hot", "hot very")],
    ["change the value that another has proposed", source('"all"', '"none"')],
    ["remove another's comment", (doc) => doc.review.remove(mark(doc, "comment"))],
    ["mark another's comment as done", (doc) => doc.review.setDone(mark(doc, "comment"))],
    ["move another's comment", source("Stir<?oxy_comment_end?> well", "Stir well<?oxy_comment_end?>")],
    [
      "claim old text as their own insertion",
      source("Serve", `<?oxy_insert_start ${MAYS}?>Serve<?oxy_insert_end?>`),
    ],
    ["keep tracking on for the file", (doc) => (doc.review.keepsTracking = true)],
  ])("cannot %s", async ([, work]) => expect(await submitted("reviewer", work)).toMatch(/reviewer/));

  test("can withdraw their own change, and is told at once that they cannot accept it", async () => {
    const network = await Network.start(SOURCE);
    const may = await network.join("May", "reviewer");
    const { review } = may.doc;
    review.tracking = false;
    may.select("Serve").type("Drink");
    await network.flush();
    expect(review.acceptAll({ author: "May" })).toMatch(/stay tracked/);
    expect(review.rejectAll({ author: "May" })).toBeUndefined();
    await network.flush();
    expect([network.authority.toXml(), may.refusals]).toEqual([SOURCE, []]);
  });
});

test("a reader writes nothing", async () =>
  expect(await submitted("reader", (doc, select) => select("Serve").review.addComment("Hm"))).toMatch(
    /not change it/,
  ));

describe("an edit that no editor would make is refused", () => {
  test.for([
    ["against the grammar", source("Serve", "<li>Serve</li>"), /`li`/],
    ["with an id that is taken", source("<p>Pour", '<p id="t">Pour'), /id “t”/],
    [
      "an instruction that reads as a mark",
      splice(2, { kind: "instruction", raw: "oxy_insert_end" }),
      /as it is shown/,
    ],
    ["a letter spelt as another", splice(1, ["a", "&#98;"]), /as it is shown/],
    ["a wrong namespace", splice(2, { raw: "<b/>", namespaces: { "": "urn:other" } }), /as it is shown/],
    ["a wrong end tag", splice(2, { raw: "<b/>", layout: { endTag: "</i>" } }), /as it is shown/],
    [
      "a comment that ends early",
      splice(6, { kind: "comment", raw: "#comment", content: ["--><"] }),
      /well-formed/,
    ],
    ["a character that XML forbids", splice(1, "\u0001"), /well-formed/],
    ["a position between two letters", raw(1, { op: "text", pos: AT + 0.5, text: "x" }), /damaged/],
    ["a position outside", raw(1, { op: "text", pos: 1e6, text: "x" }), /does not fit/],
    ["the markers as an attribute", raw(0, { op: "setDocument", attr: "markers", value: {} }), /damaged/],
    ["no edit at all", [7], /version|damaged/],
  ])("%s", async ([, work, reason]) => expect(await submitted("editor", work)).toMatch(reason));
});
