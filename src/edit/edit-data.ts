/**
 * Edits as plain JSON. Content is written node by node and not as XML, because reading XML again could
 * take some of its whitespace for layout, and the positions of later primitives would then be wrong.
 */
import type { Range } from "./primitives.ts";
import { Fragment, type Node } from "prosemirror-model";
import {
  createNode,
  idOf,
  isElement,
  kindOf,
  type Layout,
  layoutOf,
  type Marker,
  markerFor,
  NO_LAYOUT,
  type NodeKind,
  type Prolog,
  pseudoTag,
  referenceProblem,
  schema,
  spelling,
  spellingOf,
  tagOf,
  withAttrs,
} from "../model/index.ts";
import {
  BASE_SCOPE,
  type Dtd,
  isQName,
  type NamespaceScope,
  parseStartTag,
  type StartTag,
} from "../xml/index.ts";
import type { Intent } from "./change.ts";
import type { Form, InMemory, Primitive } from "./primitives.ts";
import type { Stamp } from "./recorder.ts";
import { refuse, refusingBadXml } from "./refusal.ts";

export interface EditData {
  readonly version: 1;
  readonly primitives: readonly Primitive<AsJson>[];
  /** Present if the edit is tracked. */
  readonly stamp?: Stamp;
  /** Absent if all its primitives are verbatim. */
  readonly seed?: number;
}

interface AsJson extends Form {
  readonly content: readonly NodeData[];
  readonly tag: TagData;
  readonly marker: string;
}

/** A start tag as written, with what its prefixes mean. Of any other node, the name. */
interface TagData {
  readonly raw: string;
  readonly namespaces?: NamespaceScope;
}

interface ParentData extends TagData {
  /** By default an element. */
  readonly kind?: NodeKind;
  readonly layout?: Partial<Layout>;
  readonly content?: readonly NodeData[];
  readonly problem?: string;
  /** For a node that is moved, its position before the edit. Its comments and changes go along by this. */
  readonly was?: number;
}

type NodeData = string | readonly [text: string, spelling: string] | ParentData;

/** `extent` is the part of `base` that the edit changes. */
export function writeEdit({ primitives, stamp, seed }: Intent, base: Node, extent: Range): EditData {
  const positions = new Map<number, number>();
  if (primitives.some(({ op }) => op === "remove") && primitives.some(({ op }) => op === "insert"))
    base.nodesBetween(
      extent.from,
      extent.to,
      (node, pos) => void (node.isText || positions.set(idOf(node), pos)),
    );
  const content = (nodes: Fragment): NodeData[] =>
    nodes.content.map((node) => {
      if (node.isText) return spellingOf(node) ? [node.text!, spellingOf(node)!] : node.text!;
      const layout = Object.entries(layoutOf(node)).filter(([, value]) => value);
      return {
        ...(isElement(node)
          ? writeTag(tagOf(node))
          : { kind: kindOf(node) as NodeKind, raw: tagOf(node).name }),
        ...(layout.length > 0 && { layout: Object.fromEntries(layout) }),
        ...(node.childCount > 0 && { content: content(node.content) }),
        ...(referenceProblem(node) && { problem: referenceProblem(node) }),
        ...(positions.has(idOf(node)) && { was: positions.get(idOf(node)) }),
      };
    });
  return {
    version: 1,
    primitives: convert<InMemory, AsJson>(primitives, { content, tag: writeTag, marker: ({ raw }) => raw }),
    ...(stamp && { stamp }),
    ...(seed !== undefined && { seed }),
  };
}

function writeTag(tag: StartTag): TagData {
  const names = [tag, ...tag.attributes.filter(({ prefix }) => prefix && prefix !== "xmlns")];
  const bound = names.filter(({ prefix, namespace }) => (BASE_SCOPE[prefix] ?? "") !== namespace);
  const namespaces = Object.fromEntries(bound.map(({ prefix, namespace }) => [prefix, namespace]));
  return { raw: tag.raw, ...(bound.length > 0 && { namespaces }) };
}

/** `base` is the document that the edit was made on. Data that would not be written as well-formed XML is refused. */
export function readEdit({ version, primitives }: EditData, base: Node, dtd: Dtd): Primitive[] {
  if (version !== 1) refuse(`This edit has version ${version}, and only version 1 can be read.`);
  const tag = ({ raw, namespaces }: TagData): StartTag =>
    refusingBadXml(() => parseStartTag(raw, Object.assign(Object.create(null), BASE_SCOPE, namespaces), dtd));
  const node = (data: NodeData): Node => {
    if (typeof data === "string") return readText(data);
    if (!("raw" in data)) return readText(...data);
    const { kind = "element", raw, problem, was } = data;
    if (kind === "document" || ((kind === "instruction" || kind === "reference") && !isQName(raw)))
      refuse(DAMAGED);
    const start = kind === "element" ? tag(data) : pseudoTag(raw);
    const made = createNode(kind, start, content(data.content ?? []), {
      ...NO_LAYOUT,
      ...checked(data.layout),
    });
    const original = was === undefined ? undefined : base.nodeAt(was);
    return original || problem ? withAttrs(made, { id: idOf(original ?? made), problem }) : made;
  };
  const content = (nodes: readonly NodeData[]): Fragment => Fragment.fromArray(nodes.map(node));
  const read = convert<AsJson, InMemory>(primitives, { content, tag, marker: readMarker });
  return read.every(isSound) ? read : refuse(DAMAGED);
}

function isSound(primitive: Primitive): boolean {
  if ("layout" in primitive) checked(primitive.layout);
  const positions = positionsIn(primitive);
  if (!positions.every((pos, index) => Number.isSafeInteger(pos) && pos >= (positions[index - 1] ?? 0)))
    return false;
  if (primitive.op === "splice") {
    const { from, to, content, open = [], gap = [], keepsPositions } = primitive;
    const isCount = (each: number): boolean => Number.isSafeInteger(each) && each >= 0;
    return [...open, ...gap].every(isCount) && (!keepsPositions || content.size === to - from);
  }
  if (primitive.op !== "setDocument") return true;
  if (primitive.attr === "layout") return checked(primitive.value as Layout) === primitive.value;
  const { declaration, doctype, lineEnd } = primitive.value as Prolog;
  const isText = [declaration, doctype, lineEnd].every((each) => typeof each === "string");
  return primitive.attr === "prolog" && isText && /^(\r\n?|\n)$/.test(lineEnd);
}

/** In the order that they must have. */
function positionsIn(primitive: Primitive): number[] {
  switch (primitive.op) {
    case "texts":
      return primitive.changes.flatMap(({ from, to }) => [to, from]).reverse();
    case "markup":
      return primitive.gaps.map(({ pos }) => pos);
    case "splice":
      return [primitive.from, ...(primitive.gap?.slice(0, 2) ?? []), primitive.to];
    case "remove":
    case "wrap":
      return [primitive.from, primitive.to];
    default:
      return "pos" in primitive ? [primitive.pos] : [];
  }
}

const DAMAGED = "The edit's data is damaged.";
const SPACE = /^[ \t\r\n]*$/;

function readText(text: string, raw?: string): Node {
  const spellsIt =
    raw === undefined || /^(\s+|&#?[\w.-]+;)$/.test(raw) || (text.startsWith(raw) && !/[<>&]/.test(raw));
  if (!text || !spellsIt) refuse(DAMAGED);
  return schema.text(text, raw === undefined ? null : spelling(raw));
}

function checked(layout: Partial<Layout> = {}): Partial<Layout> {
  const { before = "", afterStart = "", beforeEnd = "", after = "", endTag = "" } = layout;
  const isPlain = SPACE.test(before + afterStart + beforeEnd + after) && /^(<\/[^\s<>]+\s*>)?$/.test(endTag);
  return isPlain ? layout : refuse(DAMAGED);
}

function readMarker(raw: string): Marker {
  if (SPACE.test(raw)) return { kind: "layout", raw };
  const target = raw.indexOf("?>") === raw.length - 2 ? /^<\?(\w+)/.exec(raw)?.[1] : undefined;
  return (target && markerFor(target, raw)) || refuse(DAMAGED);
}

function convert<From extends Form, To extends Form>(
  primitives: readonly Primitive<From>[],
  parts: { [Part in keyof Form]: (part: From[Part]) => To[Part] },
): Primitive<To>[] {
  return primitives.map((primitive) => {
    if ("content" in primitive) return { ...primitive, content: parts.content(primitive.content) };
    if ("tag" in primitive) return { ...primitive, tag: parts.tag(primitive.tag) };
    if (primitive.op !== "markup") return primitive;
    const gaps = primitive.gaps.map(({ pos, markers }) => ({ pos, markers: markers.map(parts.marker) }));
    return { op: "markup", gaps };
  });
}
