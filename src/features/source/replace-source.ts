/** Makes a document say what a source text says. */
import type { Node } from "prosemirror-model";
import { asPart, atOnce, type Progressing } from "../../base/index.ts";
import {
  CHANGED_MEANWHILE,
  checkEncodable,
  type Edit,
  refuse,
  refusingBadXml,
  type TagwrightDocument,
  UNTRACKABLE_ABOVE_DOCTYPE,
} from "../../edit/index.ts";
import {
  type Difference,
  differencesInSlices,
  layoutOf,
  markersOf,
  readModelInSlices,
  tagOf,
} from "../../model/index.ts";
import { pseudoAttributes, sniff } from "../../xml/index.ts";
import { positionInSlices } from "./offsets.ts";
import { isSpelling, recordDifferences } from "./tracking.ts";

/** Each step copies the children of the nodes above it, so past this many one large step is quicker. */
const MOST_DIFFERENCES = 300;

/** What decides a document's encoding, DTD, schemas and stylesheets. Those are fixed once it is open. */
export function setupOf(text: string): string {
  const { instructions, root, prologEnd } = sniff(text);
  const prolog = text.slice(0, prologEnd).replace(/<!--[^]*?-->/g, "");
  const doctype = /<!DOCTYPE[^]*/.exec(prolog)?.[0].replace(/(?:\s|<\?(?:(?!\?>)[^])*\?>)*$/, "");
  return JSON.stringify([
    pseudoAttributes(/^<\?xml\s([^]*?)\?>/.exec(prolog)?.[1] ?? "").encoding?.toLowerCase(),
    doctype,
    instructions.filter(({ target }) => target.startsWith("xml-")),
    root?.name,
    root?.attributes.filter(({ name }) => /^xmlns$|schemaLocation$|^version$/i.test(name)),
    // A framework's named characters are loaded only for a document that has some use for them.
    doctype && /&(?!(?:lt|gt|amp|quot|apos);)\w/.test(text),
  ]);
}

/** Whether `replaceSource` can take the text. If not, it has to be opened as a document of its own. */
export const readsAlike = (doc: TagwrightDocument, text: string): boolean =>
  setupOf([...doc.sourcePieces()].join("")) === setupOf(text);

/** Throws an `XmlError` if the text is ill-formed. */
export const readSource = (doc: Pick<TagwrightDocument, "editor">, text: string): Node =>
  atOnce(readInSlices(doc, text));

function* readInSlices(
  { editor: { context } }: Pick<TagwrightDocument, "editor">,
  text: string,
): Progressing<Node> {
  const { url, dtd, namespaces, cascade } = context;
  return (yield* readModelInSlices(text, { url, dtd, namespaces, cascadeFor: () => cascade })).doc;
}

/** One undo step, in which what is the same stays the same node. It is tracked while tracking is on, and the grammar has no say unless it is asked for. */
export function replaceSource(
  doc: TagwrightDocument,
  source: string,
  options?: Omit<Adoption, "isTracked">,
): void {
  const text = source.replace(/^\uFEFF/, "");
  if (!readsAlike(doc, text))
    refuse(
      "The text names another encoding, document type, schema or stylesheet. Open it as a new document.",
    );
  checkEncodable(text, "The text", doc.editor.context.codec);
  refusingBadXml(() => atOnce(adoptSource(doc, text, { ...options, isTracked: doc.review.tracking })));
}

interface Adoption {
  readonly isTracked?: boolean;
  /** An offset in the text, at which to leave the caret. */
  readonly caret?: number;
  /** Refuses a text that has more errors against the grammar. */
  readonly isGuided?: boolean;
}

/** Takes a text that reads alike. Throws an `XmlError` if it is ill-formed. */
export function* adoptSource(
  doc: TagwrightDocument,
  text: string,
  { isTracked, caret, isGuided }: Adoption = {},
): Progressing<void> {
  const { editor } = doc;
  const old = editor.doc;
  const model = yield* asPart(readInSlices(doc, text), 0, 0.4);
  const differences = yield* asPart(differencesInSlices(old.content, model.content, 0), 0.4, 0.8);
  const wanted =
    caret === undefined
      ? undefined
      : yield* asPart(positionInSlices({ doc: model, context: editor.context }, caret), 0.8, 0.9);
  if (editor.doc !== old) refuse(CHANGED_MEANWHILE);
  if (isTracked && differences.some((each) => !isSpelling(editor.root, each))) {
    checkAddsNoMarkup(old, model);
    if (aboveDoctype(old) !== aboveDoctype(model)) refuse(UNTRACKABLE_ABOVE_DOCTYPE);
    function* record(edit: Edit): Progressing<void> {
      yield* recordDifferences(edit, differences);
      takeAttrs(edit, model, ["prolog"]);
      if (wanted !== undefined) edit.select(wanted);
    }
    return yield* asPart(editor.changeInSlices(record, { isGuided, ignoresLocks: true }), 0.9, 1);
  }
  const isFew = differences.length <= MOST_DIFFERENCES;
  const head = Math.min(editor.head, model.content.size);
  const build = (edit: Edit): void => {
    overwrite(edit, model, isFew ? differences : [wholeContent(editor.doc, model)], ["layout", "prolog"]);
    if (!isFew || wanted !== undefined) edit.select(wanted ?? head);
  };
  yield* asPart(editor.changeInSlices(build, { isUntracked: true, isGuided }), 0.9, 1);
}

const aboveDoctype = ({ children }: Node): string =>
  JSON.stringify(
    children
      .filter((node) => layoutOf(node).aboveDoctype)
      .map((node) => [tagOf(node).name, node.textContent]),
  );

/** Tracking goes by the review markup that the document has, so any other in the text would be lost. */
function checkAddsNoMarkup(old: Node, model: Node): void {
  const known = new Set(markersOf(old).items.map(({ raw }) => raw));
  if (markersOf(model).items.some(({ kind, raw }) => kind !== "layout" && !known.has(raw)))
    refuse("Edits of the text cannot be tracked together with edits of the review markup itself.");
}

export const wholeContent = (old: Node, { content }: Node): Difference => ({
  from: 0,
  to: old.content.size,
  content,
});

/** Makes the differences, and takes the model's review markup and the named attributes of its document node. */
export function overwrite(
  edit: Edit,
  model: Node,
  differences: readonly Difference[],
  attrs: readonly string[],
): void {
  const [old, markers] = [edit.recorder.markers, markersOf(model)];
  const spare = new Map(old.items.map((marker, index) => [`${index} ${marker.raw}`, marker]));
  const reused = markers
    .slice(0, markers.length)
    .map(({ pos, marker }, index) => ({ pos, marker: spare.get(`${index} ${marker.raw}`) ?? marker }));
  edit.overwrite(differences, old.splice(0, old.length, reused));
  takeAttrs(edit, model, attrs);
}

function takeAttrs(edit: Edit, model: Node, attrs: readonly string[]): void {
  for (const attr of attrs)
    if (JSON.stringify(edit.root.node.attrs[attr]) !== JSON.stringify(model.attrs[attr]))
      edit.setDocumentAttr(attr, model.attrs[attr]);
}
