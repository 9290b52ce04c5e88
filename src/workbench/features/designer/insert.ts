/** The designer's edits. Each is an ordinary one, so it is undone, tracked and shared like any other. */
import {
  type Edit,
  insertBlocks,
  type Outcome,
  refuse,
  setAttribute,
  surround,
  type TagwrightDocument,
} from "../../../edit/index.ts";
import { type Cursor, isBetweenBlocks, rootElement } from "../../../model/index.ts";
import { type Directive, directivesOf, type Insertion, PAGE_NUMBER, tag } from "../../../template/index.ts";
import { isNCName, TEMPLATE_NAMESPACE } from "../../../xml/index.ts";
import { type OpenDocument, revealPanel, type Workbench } from "../../services/index.ts";
import { askText, type Submenu } from "../../ui/index.ts";

const prefixIn = ({ scope }: Cursor): string =>
  Object.keys(scope).find((prefix) => scope[prefix] === TEMPLATE_NAMESPACE) ?? "t";

const isXhtml = (edit: Edit): boolean => rootElement(edit.root).tag.localName === "html";

/** With the document's own prefix, and in another vocabulary with its own element for a phrase. */
function parsed(edit: Edit, xml: string, parent: Cursor): ReturnType<Edit["parse"]> {
  const spelt = xml.replace(/(?<=[\s<])t:(?=[a-z-]+[= ])/g, `${prefixIn(parent)}:`);
  if (isXhtml(edit)) return edit.parse(spelt, parent);
  if (/<(?!\/?span\b)/.test(spelt))
    refuse("Here only fields can be dropped. Insert the element, and set it up in the Field panel.");
  return edit.parse(spelt.replace(/(?<=<\/?)span\b/g, edit.context.rules.phrase ?? "ph"), parent);
}

export const setDirective = (
  doc: TagwrightDocument,
  pos: number,
  name: Directive,
  value: string | null,
): Outcome =>
  doc.edit((edit) => {
    const element = edit.nodeAt(pos);
    setAttribute(edit, element, `${prefixIn(element)}:${name}`, value);
  }, "typing");

const SHOWN: readonly Directive[] = [
  "value",
  "page",
  "page-total",
  "brought-forward",
  "carried-forward",
  "barcode",
  "chart",
];

/** A chip in a line is one thing to the caret, which goes past it the way that it was going. Returns a function that stops this. */
export function stepOverChips(doc: TagwrightDocument): () => void {
  let last = doc.editor.head;
  return doc.subscribe(() => {
    const [{ parent }, before] = [doc.caret, last];
    last = doc.editor.head;
    if (doc.hasSelection || parent.kind !== "element" || parent.isBlock || !parent.isEmpty) return;
    if (!SHOWN.some((name) => name in directivesOf(parent))) return;
    queueMicrotask(
      () =>
        doc.editor.head === parent.contentStart &&
        doc.editor.select(before === parent.end ? parent.pos : parent.end),
    );
  });
}

/** Nothing goes into a chip, whose content is never shown, or into the head. */
function placeFor(edit: Edit): void {
  const { parent } = edit.caret;
  const chip = parent.closest((each) => each.kind === "element" && directivesOf(each).value !== undefined);
  edit.select(chip && !chip.isBlock ? chip.end : edit.selection.to);
  if (chip?.isBlock) refuse("This already shows a field. Change it in the Field panel.");
  if (isXhtml(edit) && !parent.closest(({ kind, tag }) => kind === "element" && tag.localName === "body"))
    refuse("Put it into the body of the page.");
}

export const insert = (doc: TagwrightDocument, { xml, isBlock }: Insertion): Outcome =>
  doc.edit((edit) => {
    placeFor(edit);
    const { caret } = edit;
    if (isBlock) {
      insertBlocks(edit, parsed(edit, xml, caret.parent));
      // The page needs a line after the last table, to go on from.
      if (!edit.caret.after) edit.select(edit.insert(edit.head, edit.parse("<p/>", edit.caret.parent)) - 1);
    } else {
      const isAlone = isBetweenBlocks(caret) && isXhtml(edit);
      // Two chips look apart, and their values would run together as one number.
      const isBeside = (node: Cursor | null | undefined): boolean =>
        node?.kind === "element" && directivesOf(node).value !== undefined;
      const spaced = (isBeside(caret.before) ? " " : "") + xml + (isBeside(caret.after) ? " " : "");
      edit.select(
        edit.insert(edit.head, parsed(edit, isAlone ? `<p>${xml}</p>` : spaced, caret.parent)) -
          Number(isAlone),
      );
    }
  });

const partOf = (edit: Edit, name: string): Cursor =>
  [...rootElement(edit.root).childElements()].find(({ tag }) => tag.localName === name) ??
  refuse(`The template has no \`${name}\`.`);

const addRunning = (doc: TagwrightDocument, name: "header" | "footer"): Outcome =>
  doc.edit((edit) => {
    const body = partOf(edit, "body");
    const xml = tag(name, { "t:running": name }, [tag("p", {}, name === "footer" ? PAGE_NUMBER : "")]);
    edit.select(
      edit.insert(name === "header" ? body.contentStart : body.contentEnd, parsed(edit, xml, body)) - 2,
    );
  });

/** Around the selected words, or else on the current element. */
function addCondition(wb: Workbench, doc: TagwrightDocument): Outcome {
  revealPanel(wb, "field");
  const { cursor } = doc.structure.current();
  if (!doc.hasSelection || doc.editor.draft().selection.from === cursor.pos)
    return setDirective(doc, cursor.pos, "if", "true()");
  return doc.edit((edit) => {
    const wrapper = parsed(edit, tag("span", { "t:if": "true()" }), edit.caret.parent);
    edit.select(surround(edit, edit.selection, wrapper).to);
  });
}

async function addParameter(wb: Workbench, doc: TagwrightDocument): Promise<Outcome> {
  const name = await askText(wb, { title: "New parameter", label: "Name", submit: "Add" });
  if (name === undefined) return undefined;
  if (!isNCName(name)) return "A parameter's name has no spaces, and starts with a letter.";
  return doc.edit((edit) => {
    const head = partOf(edit, "head");
    edit.select(edit.insert(head.contentEnd, parsed(edit, tag("t:param", { name, default: "" }), head)) - 1);
  });
}

export const templateMenu = (wb: Workbench, { doc }: OpenDocument): Submenu => ({
  label: "Template",
  groups: () => [
    [
      { label: "Condition", run: () => addCondition(wb, doc) },
      { label: "Parameter…", run: () => addParameter(wb, doc) },
    ],
    [
      { label: "Page header", run: () => addRunning(doc, "header") },
      { label: "Page footer", run: () => addRunning(doc, "footer") },
      { label: "Page number", run: () => insert(doc, { xml: PAGE_NUMBER, isBlock: false }) },
    ],
  ],
});
