import { expect, it } from "vitest";
import { completionsAtCaret, isPossible, renamings } from "../../src/features/completion/completions.ts";
import { elementRows, filterElementRows } from "../../src/workbench/features/elements/rows.ts";
import { ditaTopic, open, problemsOf } from "../support/editing.ts";
import * as documents from "../support/documents.ts";

const ditaTask = (content) => documents.ditaTask(`<title/><taskbody>${content}</taskbody>`);
const docbookChapter = (content) => documents.docbookChapter(`<title/>${content}`);
const offered = (source, filter = "") => source(filter).filter(isPossible);
const names = (entries) => entries.map(({ name }) => name);

it.each([
  ["a step", ditaTask("<steps><step><cmd>G‸o</cmd><info>far</info></step></steps>")],
  ["a selection", ditaTopic("<p>a ⟦b⟧ c</p>")],
  ["a paragraph before a section", docbookChapter("<para>a‸</para><section><title/><para/></section>")],
])("offers in %s only what it can then do validly", async (_, xml) => {
  const doc = await open(xml);
  const { anchor, head } = doc.selection;
  const entries = [...offered(completionsAtCaret(doc)), ...offered(renamings(doc))];
  expect(entries.length).toBeGreaterThan(20);
  for (const { name, where, apply } of entries) {
    expect(apply(), `${name} ${where}`).toBeUndefined();
    expect(problemsOf(doc), name).toEqual([]);
    doc.undo();
    doc.select(anchor, head);
  }
});

it("offers an element further on, and leaves no blank item behind", async () => {
  const step = "<step><cmd>Go</cmd></step>";
  const doc = await open(ditaTask(`<steps>${step}<step><cmd>‸</cmd></step></steps>`));
  const [entry] = offered(completionsAtCaret(doc), "result");
  expect(entry.where).toBe("after this steps");
  entry.apply();
  expect(doc.toXml()).toBe(ditaTask(`<steps>${step}</steps><result/>`));
});

it("renames only to what takes the same content", async () => {
  const list = names(offered(renamings(await open(ditaTopic("⟦<ul><li>a</li></ul>⟧")))));
  expect(list).toEqual(["foreign", "ol", "required-cleanup", "unknown"]);
});

it("learns names from a document with no grammar, and takes any other", async () => {
  const source = completionsAtCaret(await open("<menu><dish>Soup</dish>‸</menu>"));
  expect(names(offered(source))).toContain("dish");
  expect(offered(source, "wine")[0].name).toBe("wine");
});

it("lists an element typed in full first, even where it is not allowed", () => {
  const rows = elementRows([{ name: "sectiondiv" }], [{ name: "section" }, { name: "sectiondiv" }]);
  expect(names(filterElementRows(rows, "sect"))).toEqual(["sectiondiv", "section"]);
  expect(names(filterElementRows(rows, "section"))).toEqual(["section", "sectiondiv"]);
});
