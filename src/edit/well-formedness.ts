/** The checks that keep every edit writable as XML, whatever the grammar says. */
import type { Fragment, Node } from "prosemirror-model";
import {
  changeInRuns,
  type Cursor,
  holdsRawText,
  isElement,
  kindOf,
  layoutOf,
  splitsCharacter,
  tagOf,
} from "../model/index.ts";
import { type Codec, LIMITS } from "../xml/index.ts";
import { refuse } from "./refusal.ts";

export function checkEditable(parent: Cursor): void {
  const reference = parent.closest(({ kind }) => kind === "reference");
  if (reference)
    refuse(`This comes from the entity \`${reference.tag.name}\`. Edit it where it is declared.`);
}

export function checkUnlocked({ style, tag }: Cursor): void {
  if (style.isLocked) refuse(`The content of \`${tag.name}\` is not editable in this style.`);
}

/** What is written inside a content reference is never shown or published. An XInclude's fallback may be. */
export function checkNotReused(parent: Cursor): void {
  if (parent.closest(({ isReplaced, tag }) => isReplaced && !tag.namespace.endsWith("/XInclude")))
    refuse("Reused content is changed at its source.");
}

export const UNTRACKABLE_ABOVE_DOCTYPE =
  "Changes above the DOCTYPE cannot be tracked. Turn tracking off to make this one.";

/** Review markup has no place above the DOCTYPE. */
export function checkBelowDoctype(doc: Node, pos: number): void {
  const { node } = doc.childAfter(pos);
  if (node && layoutOf(node).aboveDoctype) refuse(UNTRACKABLE_ABOVE_DOCTYPE);
}

export function checkBoundaries({ root }: Cursor, ...positions: number[]): void {
  if (positions.some((pos) => splitsCharacter(root.node, pos))) refuse("That would cut a character in half.");
}

/** Checks that `parent` may hold `content` in place of its children between two positions. */
export function checkReplacement(
  parent: Cursor,
  from: number,
  to: number,
  content: Fragment,
  codec: Codec,
): void {
  checkEditable(parent);
  checkBoundaries(parent, from, to);
  const { node, contentStart } = parent;
  if (holdsRawText(node) || parent.kind === "document") {
    if (holdsRawText(node) && content.content.some((child) => !child.isText)) {
      refuse(`${RAW_TEXT_NAMES[parent.kind]} holds only text.`);
    }
    const { content: old } = node;
    const result = node.copy(
      old
        .cut(0, from - contentStart)
        .append(content)
        .append(old.cut(to - contentStart)),
    );
    if (parent.kind === "document") checkTopLevel(result);
    else checkRawText(result, codec);
  }
  changeInRuns("check", content, parent.scope, (run, _, depth) => {
    checkNodes(run, parent.depth + depth, codec);
    return run;
  });
}

const RAW_TEXT_NAMES: Record<string, string> = {
  comment: "A comment",
  instruction: "A processing instruction",
  cdata: "A CDATA section",
};

function checkNodes(content: Fragment, depth: number, codec: Codec): void {
  for (const node of content.content) {
    if (holdsRawText(node)) checkRawText(node, codec);
    if (!isElement(node)) continue;
    if (depth >= LIMITS.nesting) refuse(`Elements cannot be nested more than ${LIMITS.nesting} deep.`);
    checkEncodable(tagOf(node).raw, "A tag", codec);
    checkNodes(node.content, depth + 1, codec);
  }
}

function checkTopLevel({ children }: Node): void {
  if (children.some((child) => child.isText || kindOf(child) === "cdata" || kindOf(child) === "reference")) {
    refuse("Text cannot stand outside the root element.");
  }
  if (children.filter(isElement).length !== 1) refuse("A document has exactly one root element.");
}

function checkRawText(node: Node, codec: Codec): void {
  const kind = kindOf(node);
  if (kind === "cdata") return;
  const forbidden = kind === "comment" ? "--" : "?>";
  if (node.textContent.includes(forbidden))
    refuse(`${RAW_TEXT_NAMES[kind]} cannot contain \`${forbidden}\`.`);
  // Reading would take it for the gap after the target.
  if (kind === "instruction" && /^ *[\t\n]/.test(node.textContent)) {
    refuse("A processing instruction cannot start with a line break or a tab.");
  }
  checkEncodable(node.textContent, RAW_TEXT_NAMES[kind]!, codec);
}

/** For the places where a character reference is not an option. */
export function checkEncodable(text: string, holder: string, codec: Codec): void {
  const missing = codec.isUnicode
    ? undefined
    : [...text].find((each) => !codec.canEncode(each.codePointAt(0)!));
  if (missing)
    refuse(`${holder} cannot contain “${missing}”, because the file's encoding, ${codec.name}, lacks it.`);
}
