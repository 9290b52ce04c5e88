/** What the grammar offers at a place in source text, which is seldom well-formed while it is being typed. */
import { spellName, type TagwrightDocument } from "../../edit/index.ts";
import { Cursor, placeAt } from "../../model/index.ts";
import { sniff, XmlError } from "../../xml/index.ts";
import { readSource } from "./replace-source.ts";

export interface SourceProposal {
  readonly label: string;
  readonly description?: string | undefined;
  readonly isRequired?: boolean;
  /** For an element, the names of the attributes that it must have. */
  readonly attributes?: readonly string[];
}

export interface SourceCompletion {
  readonly kind: "element" | "endTag" | "attribute" | "value";
  /** How much of the text before the caret a proposal replaces. */
  readonly typed: number;
  readonly proposals: readonly SourceProposal[];
}

const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|<(\/?)([^\s<>/]+)(?:[^"'<>]|"[^"<]*"|'[^'<]*')*>/g;
const UNFINISHED_TAG =
  /^<(\/?)([^\s<>/!?]*)((?:\s+[^\s<>=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)(?:(\s+)([^\s<>=/]*)(?:\s*=\s*(?:"([^"]*)|'([^']*)))?)?$/;

interface OpenElement {
  readonly name: string;
  readonly tag: string;
  /** Its children so far, each as an empty element. */
  readonly children: string[];
}

/** The elements that are open at the end of a text, under one for the document. Undefined inside a comment or the like. */
function openElements(text: string, end: number): OpenElement[] | undefined {
  const open: OpenElement[] = [{ name: "", tag: "", children: [] }];
  const start = sniff(text).prologEnd;
  for (const { 0: tag, 1: slash, 2: name, index } of text.slice(start).matchAll(MARKUP)) {
    if (start + index + tag.length > end) return undefined;
    if (!name) continue;
    const closed = slash ? open.findLastIndex((element) => element.name === name) : -1;
    if (closed > 0) open.at(closed - 1)!.children.push(`${open.splice(closed)[0]!.tag.slice(0, -1)}/>`);
    else if (tag.endsWith("/>")) open.at(-1)!.children.push(tag);
    else if (!slash) open.push({ name, tag, children: [] });
  }
  return open;
}

/** A well-formed document in which `inner` follows the same elements, and is in the same ones. */
const skeleton = ([element, ...rest]: readonly OpenElement[], inner: string): string =>
  element ? `${element.tag}${element.children.join("")}${skeleton(rest, inner)}</${element.name}>` : inner;

/** The start of a text, cut down and closed so that it can be opened and its grammar found. */
export function openableStart(text: string): string {
  const { prologEnd, root } = sniff(text);
  return text.slice(0, prologEnd) + (root?.raw.replace(/\/?>$/, "/>") ?? "");
}

/** `before` is all the text before the caret. `doc` lends its grammar. */
export function completeSource(doc: TagwrightDocument, before: string): SourceCompletion | undefined {
  const tagStart = before.lastIndexOf("<");
  const unfinished = tagStart >= 0 && UNFINISHED_TAG.exec(before.slice(tagStart));
  const open = unfinished && openElements(before, tagStart)?.slice(1);
  if (!unfinished || !open) return undefined;
  const [, slash, name = "", written, gap, attribute = "", double, single] = unfinished;
  if (slash)
    return {
      kind: "endTag",
      typed: name.length,
      proposals: open.slice(-1).map(({ name }) => ({ label: name })),
    };

  const root = readSkeleton(doc, skeleton(open, gap ? `<${name}${written}/>` : ""));
  if (!root) return undefined;
  const { parent, before: element } = placeAt(root, root.contentEnd - open.length);
  const { proposals } = doc.editor;
  if (!gap) {
    const place = placeAt(root, parent.contentEnd);
    const elements = proposals.elementsAt(place).map((each) => ({
      label: spellName(each, parent.scope).name,
      description: proposals.describe(each),
      attributes: doc.editor.states
        ?.at(place)
        .fill(each)
        ?.attributes.map((required) => spellName(required.name, parent.scope, true).name),
    }));
    return { kind: "element", typed: name.length, proposals: elements };
  }
  const attributes = proposals.attributesOf(element!).map(({ name, description, required, values }) => {
    return { label: spellName(name, element!.scope, true).name, description, isRequired: required, values };
  });
  const value = double ?? single;
  if (value === undefined) {
    const unset = attributes.filter(
      ({ label }) => !element!.tag.attributes.some((each) => each.name === label),
    );
    return { kind: "attribute", typed: attribute.length, proposals: unset };
  }
  const values = attributes.find(({ label }) => label === attribute)?.values ?? [];
  return { kind: "value", typed: value.length, proposals: values.map((label) => ({ label })) };
}

function readSkeleton(doc: TagwrightDocument, xml: string): Cursor | undefined {
  try {
    return Cursor.root(readSource(doc, xml), doc.editor.context);
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}
