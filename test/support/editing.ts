/** Editing tests as before-XML, keys, after-XML. `‸` is the caret and `⟦…⟧` a selection. */
import { expect } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { Validator } from "../../src/grammar/index.ts";
import { locateInSource, toOffset, toPos } from "../../src/model/index.ts";
import { readDocument } from "../../src/xml/index.ts";

export { ditaTask, ditaTopic, docbookChapter } from "./documents.ts";

const MARKS = /[‸⟦⟧]/g;

/** Opens marked XML, with the selection where its marks are. */
export async function open(marked, options = {}) {
  const source = marked.replace(MARKS, "");
  const doc = await parseDocument(source, options);
  const model = doc.editor.doc;
  const positions = Array.from({ length: model.content.size + 1 }, (_, pos) => pos);
  const { offsets } = locateInSource(model, positions);
  const [anchor, head] = [...marked.matchAll(MARKS)].map(({ index }, count) =>
    toOffset(offsets.findIndex((offset) => offset >= index - count)),
  );
  if (anchor !== undefined) doc.select(anchor, head);
  return doc;
}

/** The saved XML, with the selection marked. */
export function show(doc) {
  const { anchor, head } = doc.selection;
  const ends = [Math.min(anchor, head), Math.max(anchor, head)].map(toPos);
  const { source, offsets } = locateInSource(doc.editor.doc, ends, doc.editor.context.codec);
  const [from, to] = offsets;
  // Inside `<a/>` there is no place in the source, so the caret is shown before the slash.
  const isInEmpty =
    anchor === head && doc.editor.draft().caret.parent.isEmpty && source.startsWith("/>", from - 2);
  if (anchor === head)
    return `${source.slice(0, from - (isInEmpty ? 2 : 0))}‸${source.slice(from - (isInEmpty ? 2 : 0))}`;
  return `${source.slice(0, from)}⟦${source.slice(from, to)}⟧${source.slice(to)}`;
}

/** A step is a key's name, `{ type }`, `{ paste }`, `{ run, args }` or a function of the document. */
export async function perform(doc, step) {
  if (typeof step === "string") return doc.press(step);
  if (typeof step === "function") return step(doc);
  if ("type" in step) return doc.type(step.type);
  return "paste" in step ? doc.paste(step.paste) : doc.run(step.run, step.args);
}

/** The content as reopening would give it: typed spaces may merge with their neighbours or become layout. */
export function normalisedContent(doc) {
  return doc.controller
    .getContentCharSequence()
    .replace(/ +/g, " ")
    .replace(/ ?\0 ?/g, "\0");
}

/** What the streaming validator, which shares no state with the editor, says of the saved text. */
export function problemsOf(doc) {
  const { grammar, dtd, namespaces } = doc.editor.context;
  const validator = new Validator(grammar);
  readDocument(doc.toXml(), validator, { dtd, namespaces });
  return validator.finish().flatMap(({ source, message }) => (source === "grammar" ? message : []));
}

/** Saving reopens to the same model, undoing everything gives the source, and redoing gives the result. */
export async function expectLaws(doc, source, options = {}) {
  const saved = doc.toXml();
  const reopened = await parseDocument(saved, options);
  expect(reopened.toXml()).toBe(saved);
  expect(normalisedContent(reopened)).toBe(normalisedContent(doc));
  while (doc.undo());
  expect(doc.toXml()).toBe(source);
  while (doc.redo());
  expect(doc.toXml()).toBe(saved);
}

/** The caret is compared only if `after` marks it. */
export async function edit(before, steps, after, options = {}) {
  const doc = await open(before, options);
  for (const step of steps) expect(await perform(doc, step), JSON.stringify(step)).toBeUndefined();
  expect(after.match(MARKS) ? show(doc) : doc.toXml()).toBe(after);
  await expectLaws(doc, before.replace(MARKS, ""), options);
  return doc;
}

export async function refused(before, step, reason) {
  const doc = await open(before);
  const shown = show(doc);
  expect(await perform(doc, step)).toMatch(reason);
  expect(show(doc)).toBe(shown);
  expect(doc.undo()).toBe(false);
}

/** `edit` for fragments that `wrap` puts into a document. */
export const editIn = (wrap) => (before, steps, after) => edit(wrap(before), steps, wrap(after));
