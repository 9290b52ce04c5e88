/** What a form control edits: `@name`, which in an instruction is a pseudo-attribute, or `#text`. */
import { sharedEnds } from "../../base/index.ts";
import { type Edit, type Outcome, outcomeOf, refuse, type TagwrightDocument } from "../../edit/index.ts";
import {
  type Cursor,
  placeAt,
  withAttribute,
  withoutAttribute,
  writtenAttributes,
} from "../../model/index.ts";

/** An instruction's data, dressed as a start tag so that its pseudo-attributes can be edited like attributes. */
const asTag = (instruction: Cursor): string => `<i ${instruction.node.textContent}>`;

export function controlValue(node: Cursor, target: string): string {
  if (!target.startsWith("@")) return node.node.textContent;
  if (node.kind === "element") return node.attribute(target.slice(1)) ?? "";
  const tag = asTag(node);
  const written = writtenAttributes(tag).find(({ name }) => name === target.slice(1));
  return written ? tag.slice(written.valueStart, written.end - 1) : "";
}

/** The values that the grammar lists for it. */
export function controlChoices(
  { editor, structure }: TagwrightDocument,
  node: Cursor,
  target: string,
): readonly string[] {
  if (node.kind !== "element" || node.root.node !== editor.doc) return [];
  if (!target.startsWith("@")) return editor.proposals.textValues(placeAt(editor.root, node.contentStart));
  return (
    structure.attributesOf(editor.nodes.nodeFor(node)).find(({ name }) => name === target.slice(1))?.values ??
    []
  );
}

/** An empty value removes an attribute. The control may edit what `-oxy-editable` keeps from the keyboard. */
export function setControlValue(
  doc: TagwrightDocument,
  node: Cursor,
  target: string,
  value: string,
): Outcome {
  if (value === controlValue(node, target)) return undefined;
  const name = target.startsWith("@") ? target.slice(1) : undefined;
  if (name && node.kind === "element")
    return doc.structure.setAttribute(doc.editor.nodes.nodeFor(node), name, value || null);
  const tag = name && (value ? withAttribute(asTag(node), name, value) : withoutAttribute(asTag(node), name));
  const text = tag ? tag.slice("<i".length, -1).trimStart() : value;
  return outcomeOf(() =>
    doc.editor.change((edit) => replaceText(edit, node, text), { isGuided: true, ignoresLocks: true }),
  );
}

/** Only what differs is replaced, so the rest keeps its bytes and a tracked change is small. */
function replaceText(edit: Edit, node: Cursor, text: string): void {
  if (node.firstChild) refuse(`\`${node.tag.name}\` holds markup, which this field cannot edit.`);
  const [old, wanted] = [[...node.node.textContent], [...text]];
  const { head, tail } = sharedEnds(old, wanted);
  const from = node.contentStart + old.slice(0, head).join("").length;
  edit.remove(from, node.contentEnd - old.slice(old.length - tail).join("").length);
  edit.insertText(from, wanted.slice(head, wanted.length - tail).join(""));
}
