/** Puts each part of a finished edit to a document filter, before any of it is made. */
import type { Fragment, Node } from "prosemirror-model";
import { AttrStep, Mapping, ReplaceAroundStep, ReplaceStep, type Step } from "prosemirror-transform";
import type { Edit, Editor } from "../../edit/index.ts";
import {
  type AttrValue,
  AuthorDocumentFragment,
  type AuthorElement,
  type AuthorNode,
  placeAt,
  tagOf,
  toOffset,
} from "../../model/index.ts";
import { attributeValue, type StartTag } from "../../xml/index.ts";

/** The edits that a filter can let through, as they are or with other arguments. */
export interface AuthorDocumentFilterBypass {
  insertText(offset: number, text: string): void;
  insertFragment(offset: number, fragment: AuthorDocumentFragment): void;
  /** The end is inclusive. */
  delete(startOffset: number, endOffset: number): boolean;
  deleteNode(node: AuthorNode): boolean;
  split(node: AuthorNode, offset: number): boolean;
  surroundInFragment(fragment: AuthorDocumentFragment, startOffset: number, endOffset: number): void;
  renameElement(element: AuthorElement, name: string): void;
  setAttribute(name: string, value: AttrValue | string, element: AuthorElement): void;
  removeAttribute(name: string, element: AuthorElement): void;
}

type Bypass = AuthorDocumentFilterBypass;

/**
 * Hears of every edit, the writer's and a program's, with the offsets of the document as it still is.
 * A method that calls nothing on the bypass refuses the whole edit. The calls take effect on returning.
 */
export type AuthorDocumentFilter = {
  readonly [Name in keyof Bypass]?: (bypass: Bypass, ...args: Parameters<Bypass[Name]>) => unknown;
};

export interface Call {
  readonly name: keyof Bypass;
  readonly args: readonly unknown[];
}

/** What was asked of the filter, and what it asked of the bypass. */
export interface Answer {
  readonly asked: Call;
  readonly calls: readonly Call[];
}

// prettier-ignore
const METHODS = ["insertText", "insertFragment", "delete", "deleteNode", "split", "surroundInFragment", "renameElement", "setAttribute", "removeAttribute"] as const;

export const isPassed = ({ asked, calls: [call, another] }: Answer): boolean =>
  call?.name === asked.name && !another && asked.args.every((arg, index) => arg === call.args[index]);

export function ask(filter: AuthorDocumentFilter, edit: Edit, editor: Editor): Answer[] {
  return callsFor(edit, editor).map((asked) => {
    const calls: Call[] = [];
    const recording = METHODS.map((name) => [name, (...args: unknown[]) => calls.push({ name, args }) > 0]);
    const method = filter[asked.name] as ((...args: unknown[]) => unknown) | undefined;
    method?.call(filter, Object.fromEntries(recording), ...asked.args);
    return { asked, calls: method ? calls : [asked] };
  });
}

function callsFor({ steps, wordings }: Edit, editor: Editor): Call[] {
  const made = new Mapping();
  let doc = editor.doc;
  return steps.flatMap((step) => {
    const back = made.invert();
    const calls = describe(step, doc, (pos, side) => back.map(pos, side), editor, wordings);
    made.appendMap(step.getMap());
    doc = step.apply(doc).doc!;
    return calls;
  });
}

/** `original` takes a position in `doc` back to the editor's document. */
function describe(
  step: Step,
  doc: Node,
  original: (pos: number, side?: number) => number,
  editor: Editor,
  wordings: Edit["wordings"],
): Call[] {
  const call = (name: keyof Bypass, ...args: unknown[]): Call[] => [{ name, args }];
  const fragment = (content: Fragment): AuthorDocumentFragment =>
    new AuthorDocumentFragment(content, editor.context);
  const deletion = (start: number, end: number): Call[] => {
    const [from, to] = [original(start), original(end, -1)];
    const { after } = placeAt(editor.root, from);
    if (after?.end === to) return call("deleteNode", editor.nodes.nodeFor(after));
    return from < to ? call("delete", toOffset(from), toOffset(to) - 1) : [];
  };
  if (step instanceof AttrStep) {
    const { after } = placeAt(editor.root, original(step.pos));
    const isOld = after?.node.attrs.id === doc.nodeAt(step.pos)!.attrs.id;
    return step.attr === "tag" && isOld
      ? retagging(editor.nodes.nodeFor(after!), tagOf(doc.nodeAt(step.pos)!), step.value)
      : [];
  }
  if (step instanceof ReplaceAroundStep) {
    const { from, to, gapFrom, gapTo, slice } = step;
    if (slice.size === 0) return [...deletion(gapTo, to), ...deletion(from, gapFrom)];
    return call(
      "surroundInFragment",
      fragment(slice.content),
      toOffset(original(from)),
      toOffset(original(to)) - 1,
    );
  }
  if (!(step instanceof ReplaceStep)) return [];
  const { content, openStart } = step.slice;
  const pos = original(step.from);
  if (openStart > 0)
    return call("split", editor.nodes.nodeFor(placeAt(editor.root, pos).parent), toOffset(pos));
  const removed = deletion(step.from, step.to);
  if (content.size === 0) return removed;
  // Typing that needs a new paragraph around it is still typing.
  const text = content.textBetween(0, content.size);
  const isText = (text !== "" && wordings.has(text)) || content.size === text.length;
  return [
    ...removed,
    ...call(isText ? "insertText" : "insertFragment", toOffset(pos), isText ? text : fragment(content)),
  ];
}

function retagging(element: AuthorNode, before: StartTag, after: StartTag): Call[] {
  const names = new Set([...before.attributes, ...after.attributes].map(({ name }) => name));
  const changes = [...names].flatMap((name): Call[] => {
    const value = attributeValue(after, name);
    if (value === attributeValue(before, name)) return [];
    return [
      value === undefined
        ? { name: "removeAttribute", args: [name, element] }
        : { name: "setAttribute", args: [name, value, element] },
    ];
  });
  return before.name === after.name
    ? changes
    : [{ name: "renameElement", args: [element, after.name] }, ...changes];
}
