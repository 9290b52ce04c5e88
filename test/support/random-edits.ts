/** A seeded writer. Each step is plain data, chosen from the document's present state, so a run can be printed and replayed. */
import { readFileSync } from "node:fs";
import { isOpaque } from "../../src/edit/navigation.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { placeAt, toPos } from "../../src/model/index.ts";
import { corpusPath } from "./corpus.ts";

export { seededRandom } from "./seeded-random.ts";

const MAX_SOURCE_LENGTH = 8000;

/** The corpus's short valid documents whose paths match. */
export function validSources(pattern) {
  return readFileSync(corpusPath("verdicts.tsv"), "utf8")
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([file, , verdict]) => verdict === "valid" && pattern.test(file))
    .map(([file]) => ({ file, source: readFileSync(corpusPath(file), "utf8").replace(/^\uFEFF/, "") }))
    .filter(({ source }) => source.length < MAX_SOURCE_LENGTH);
}

// prettier-ignore
const TYPED = ["x", "word", "é", " ", "a b", "<", "&", "]]>", "]", ">", "-", "?", '"', "'", "😀", "e\u0301", "\u00a0", "你", "&amp;", "\t"];
const PLAIN = ["one line", "one\ntwo", "one\r\n\r\n  two\tthree\n", "x<y&z\v", "a -- b ?> c ]]> d"];
const EDITING_KEYS = ["Enter", "Enter", "Enter", "Backspace", "Backspace", "Delete", "Delete"];
// prettier-ignore
const RARER_KEYS = ["Shift+Enter", "Mod+Backspace", "Mod+Delete", "Tab", "Shift+Tab", "Mod+B", "Mod+I", "Mod+U"];
// prettier-ignore
const MOVES = ["ArrowLeft", "ArrowRight", "Home", "End", "Mod+ArrowLeft", "Mod+ArrowRight", "Shift+ArrowRight", "Shift+End", "Mod+Shift+ArrowLeft"];

/** An offset where a click or an arrow key could put the caret. */
function reachable(doc, wanted) {
  const content = doc.controller.getContentCharSequence();
  const clamped = Math.min(Math.max(wanted, 1), content.length - 1);
  const offset = /[\udc00-\udfff]/.test(content[clamped]) ? clamped - 1 : clamped;
  const opaque = [...placeAt(doc.editor.root, toPos(offset)).parent.ancestry()].findLast(isOpaque);
  return opaque?.parent ? opaque.pos + 1 : offset;
}

/** Half the time beside a tag, where the hard cases are. */
function randomOffset(doc, random) {
  const root = doc.controller.getAuthorDocumentNode().getRootElement();
  const isAnywhere = random.chance(0.03);
  const [start, end] = isAnywhere
    ? [1, root.getEndOffset() + 2]
    : [root.getStartOffset() + 1, root.getEndOffset()];
  const offset = start + random.below(end - start + 1);
  const tag = doc.controller.getContentCharSequence().indexOf("\0", offset);
  return reachable(doc, random.chance(0.5) ? offset : tag + random.below(3));
}

export function randomSelection(doc, random) {
  const anchor = randomOffset(doc, random);
  const reach = random.pick([4, 20, 100, 600]);
  return [anchor, reachable(doc, anchor + random.below(2 * reach) - reach)];
}

/** Clipboard contents from random selections in a document. */
export async function clipsFrom(source, random) {
  const other = await parseDocument(source);
  const copies = Array.from(
    { length: 4 },
    () => (other.select(...randomSelection(other, random)), other.copy()),
  );
  return copies.filter(({ xml }) => xml);
}

/** The node that a step acts on: the current one, or the ancestor `up` levels above it. */
function target(doc, up) {
  let node = doc.structure.current();
  for (let level = 0; level < up && node.getParent()?.getParent(); level++) node = node.getParent();
  return node;
}

/** Names come from the document's own proposals, so these steps must not be refused. */
function proposedStep(doc, random) {
  const { structure, selection } = doc;
  const up = random.below(2);
  const named = (operation, choices) =>
    choices.length > 0 ? { operation, name: random.pick(choices).name, up, isProposed: true } : undefined;
  if (selection.anchor !== selection.head) return named("surround", structure.surroundable());
  if (random.chance(0.2)) return named("rename", structure.renamable(target(doc, up)));
  return named("insert", structure.insertable());
}

function structureStep(doc, random) {
  const up = random.below(3);
  const operation = random.pick(["delete", "unwrap", "toggleComment", "split", "move", "setAttribute"]);
  if (operation === "move") {
    const beside = doc.structure.offsetAt(target(doc, up), "after");
    const offset = random.chance(0.5) ? reachable(doc, beside) : randomOffset(doc, random);
    return { operation, up, offset, copy: random.chance(0.6) };
  }
  if (operation !== "setAttribute") return { operation, up };
  const { name = "role", values = [] } = random.pick(doc.structure.attributesOf(target(doc, up))) ?? {};
  return { operation, up, name, value: random.pick([...values.slice(0, 3), "v1", `a"b'<&`, null]) };
}

/** `clips` are clipboard contents from other documents. Copy and cut add to them. */
export function randomStep(doc, random, clips) {
  const roll = random.below(100);
  const hasSelection = doc.selection.anchor !== doc.selection.head;
  if (roll < 20) return { select: [randomOffset(doc, random)] };
  if (roll < 32) return { select: randomSelection(doc, random) };
  if (roll < 37) return { move: random.pick(MOVES) };
  if (roll < 49) return { type: random.pick(TYPED) };
  if (roll < 68) return { key: random.pick(EDITING_KEYS) };
  if (roll < 76) return { key: random.pick(RARER_KEYS) };
  if (roll < 79) return { paste: { text: random.pick(PLAIN) } };
  if (roll < 88 && hasSelection && random.chance(0.6)) return { copy: true, cut: random.chance(0.5) };
  if (roll < 88 && clips.length > 0) return { paste: random.pick(clips.slice(-8)) };
  return (roll < 95 && proposedStep(doc, random)) || structureStep(doc, random);
}

/** Whether a step is meant to change the content. */
export const isEdit = (step) => !step.select && !step.move && (!step.copy || step.cut);

/** Returns the reason if the step is refused. */
export async function performStep(doc, step, clips) {
  if (step.select) return doc.select(...step.select);
  if (step.move || step.key) return doc.press(step.move ?? step.key);
  if (step.type) return doc.type(step.type);
  if (step.paste) return doc.paste(step.paste);
  if (step.operation) return performOperation(doc, step);
  const copied = doc.copy();
  if (copied.xml) clips.push(copied);
  return step.cut ? doc.deleteSelection() : undefined;
}

function performOperation(doc, { operation, up, name, value, offset, copy }) {
  const { structure } = doc;
  const node = target(doc, up);
  if (operation === "insert" || operation === "surround") return structure[operation](name);
  if (operation === "delete") return structure.delete([node]);
  if (operation === "move") return structure.move([node], offset, { copy });
  return structure[operation](node, name, value);
}
