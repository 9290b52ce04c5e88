/** Puts a vocabulary's markup for a reference into the document. */
import { Fragment, type Node } from "prosemirror-model";
import type { NewElement, SourceElement } from "../../assembly/index.ts";
import {
  deleteSelection,
  type Edit,
  fit,
  idAttributesOf,
  isBlankElement,
  isolate,
  isParagraph,
  type Outcome,
  refuse,
  type TagwrightDocument,
  UsedIds,
} from "../../edit/index.ts";
import { type Cursor, dropRepeatedNamespaces, tagOf, withAttribute } from "../../model/index.ts";
import { escapeText, withoutIllegalCharacters } from "../../xml/index.ts";

export function build(edit: Edit, parent: Cursor, element: NewElement): Node {
  const nodes = edit.parse(xmlOf(edit, element), parent);
  return dropRepeatedNamespaces(nodes, parent.scope, edit.context.dtd).firstChild!;
}

function xmlOf(edit: Edit, { name, attributes = {}, children = [] }: NewElement): string {
  const tag = Object.entries(attributes).reduce(
    (raw, [attribute, value]) =>
      value === undefined ? raw : withAttribute(raw, attribute, value, edit.context.codec),
    children.length > 0 ? `<${name}>` : `<${name}/>`,
  );
  const content = children.map((child) =>
    typeof child === "string" ? escapeText(withoutIllegalCharacters(child)) : xmlOf(edit, child),
  );
  return children.length > 0 ? `${tag}${content.join("")}</${name}>` : tag;
}

/** An element that stands for `target`, with the attributes and children that the grammar still requires of it. */
export function buildStandIn(edit: Edit, parent: Cursor, element: NewElement, target: SourceElement): Node {
  const bare = tagOf(build(edit, parent, element));
  const attributes = { ...element.attributes };
  for (const { required, name } of edit.context.grammar?.start.attributesOf(bare) ?? []) {
    if (!required || name.name in attributes) continue;
    const isId = idAttributesOf(target.tag, edit.context).some((each) => each.name === name.name);
    attributes[name.name] = isId
      ? new UsedIds(edit.root, edit.context).generate(target.id!)
      : target.attribute(name.name);
  }
  const node = build(edit, parent, { ...element, attributes });
  const missing = edit.guide?.missingChildren(parent.holding(Fragment.from(node)).firstChild!) ?? [];
  return node.copy(missing.reduce((all, { content }) => all.append(content), Fragment.empty));
}

/** A block may take its place. */
const isVacantParagraph = ({ context }: Edit, element: Cursor): boolean =>
  isParagraph(element, context.rules) && isBlankElement(element) && element.tag.attributes.length === 0;

/** Takes the first of the elements that can stand at the caret, and else finds the first a place nearby. */
export function insertAtCaret(edit: Edit, choices: (parent: Cursor) => Node[]): void {
  deleteSelection(edit);
  const { parent, pos } = edit.caret;
  const nodes = choices(parent);
  if (nodes.length === 0) refuse("This kind of document cannot refer to that.");
  const inPlaceOfParent = (): void => {
    edit.select(edit.insert(parent.end, Fragment.from(nodes[0]!)));
    if (!edit.nodeAt(parent.end).isBlock) refuse("Only a block takes the place of a paragraph.");
    edit.remove(parent.pos, parent.end);
  };
  edit.firstOf([
    ...(isVacantParagraph(edit, parent) ? [inPlaceOfParent] : []),
    ...nodes.map((node) => () => edit.select(edit.insert(pos, Fragment.from(node)))),
    ...nodes.map((node) => () => fit(edit, pos, Fragment.from(node))),
  ]);
}

export function wrapSelection(edit: Edit, choices: readonly NewElement[]): void {
  if (choices.length === 0) refuse("This kind of document cannot refer to that.");
  edit.firstOf(
    choices.map((element) => () => {
      const { from, to } = isolate(edit, edit.selection);
      edit.wrap(from, to, build(edit, edit.at(from).parent, element));
      edit.select(edit.nodeAt(from).end);
    }),
  );
}

/** Goes where the element that it brings may stand: for an empty paragraph, at the caret, or after an element around that. */
export function insertInclude(doc: TagwrightDocument, include: NewElement, { tag }: SourceElement): Outcome {
  return doc.edit((edit) => {
    deleteSelection(edit);
    const { parent, pos } = edit.caret;
    const isVacant = isVacantParagraph(edit, parent);
    const around = [...parent.ancestry()].filter((each) => each.kind === "element" && !each.isRootElement);
    const takesIt = (at: number): boolean =>
      !edit.context.grammar ||
      doc.editor.proposals
        .elementsAt(edit.at(at))
        .some(({ localName, namespace }) => localName === tag.localName && namespace === tag.namespace);
    const at =
      [...(isVacant ? [parent.end] : []), pos, ...around.map(({ end }) => end)].find(takesIt) ??
      refuse(`\`${tag.name}\` cannot stand here, nor after an element around this place.`);
    edit.select(edit.insert(at, Fragment.from(build(edit, edit.at(at).parent, include))));
    if (isVacant && at === parent.end) edit.remove(parent.pos, parent.end);
  });
}
