/** The operations that a framework's actions are made of, under Oxygen's names and with its arguments. */
import { Fragment } from "prosemirror-model";
import type { Work } from "../../base/index.ts";
import {
  changeAttribute,
  deleteRange,
  deleteSelection,
  type Edit,
  intoFirstLeaf,
  type Outcome,
  outcomeOf,
  outermost,
  type Range,
  refuse,
  rename,
  settleCaret,
  type TagwrightDocument,
  toggleComment,
  typeText,
} from "../../edit/index.ts";
import { CARET } from "../../features/aids/index.ts";
import { isToggledOn, type Toggle, toggleInline } from "../../features/styles/index.ts";
import { type Cursor, standaloneXml, tagOf, writeContent } from "../../model/index.ts";
import type { ModelNode } from "../../query/index.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../../xml/index.ts";
import { type Arguments, caretAfterScript, choice, flag, optional, required } from "./arguments.ts";
import { type Fitting, insertMarkup, readMarkup, surroundWithMarkup, withFreshIds } from "./fragments.ts";
import { PSEUDO_CLASS_OPERATIONS } from "./pseudo-classes.ts";
import { Site } from "./site.ts";

export interface Operation {
  /** The arguments that it cannot do without. */
  readonly requires?: readonly string[];
  /** Gives the operation that runs in its place. */
  load?(): Promise<Operation>;
  /** Does first what takes time, and gives further arguments for `run`. It reads the document before it waits. */
  prepare?(doc: TagwrightDocument, args: Arguments): Promise<Arguments>;
  /** One undo step, or a refusal that changes nothing. One that is thrown may have a code. */
  run(doc: TagwrightDocument, args: Arguments): Outcome | void;
  isActive?(doc: TagwrightDocument, args: Arguments): boolean;
}

type Change = (edit: Edit, site: Site, args: Arguments) => Work<void>;

function editing(change: Change, ...requires: string[]): Operation {
  return {
    requires,
    run(doc, args) {
      const build = (edit: Edit): Work<void> => change(edit, new Site(doc.editor), args);
      if (args.insertEvenIfInvalid?.trim() !== "true") doc.editor.change(build, { isGuided: true });
      else if (doc.edit(build) !== undefined) doc.editor.change(build);
    },
  };
}

const extentOf = ({ run, cursor }: ModelNode): Range => run ?? { from: cursor.pos, to: cursor.end };
const contentOf = ({ run, cursor }: ModelNode): Range =>
  run ?? { from: cursor.contentStart, to: cursor.contentEnd };
const at = (pos: number): Range => ({ from: pos, to: pos });

/** For each position relative to a node, the range that new content takes the place of. */
const POSITIONS: Readonly<Record<string, (node: ModelNode) => Range>> = {
  "Inside as first child": (node) => at(contentOf(node).from),
  "Inside as last child": (node) => at(contentOf(node).to),
  Inside: (node) => at(contentOf(node).from),
  Before: (node) => at(extentOf(node).from),
  After: (node) => at(extentOf(node).to),
  Replace: extentOf,
};

const positionIn = (args: Arguments): ((node: ModelNode) => Range) =>
  choice(args, "insertPosition", POSITIONS) ?? POSITIONS.Inside!;

function replaceWithXml(edit: Edit, { from, to }: Range, xml: string, fitting: Fitting): Range {
  const { parent, after } = edit.at(from);
  if (after?.isRootElement && after.end === to) {
    const root = readMarkup(edit, xml, parent).content.firstChild ?? refuse("A document needs its root.");
    edit.replaceRoot(root);
    return { from, to: from + root.nodeSize };
  }
  edit.remove(from, to);
  return insertMarkup(edit, from, withFreshIds(edit, readMarkup(edit, xml, parent), parent), fitting);
}

function insertFragment(edit: Edit, site: Site, args: Arguments, replacesSelection = false): void {
  const location = optional(args, "insertLocation");
  const target = location === undefined ? at(edit.head) : positionIn(args)(site.nodes(location)[0]!);
  const [from, to] = [edit.track(target.from, -1), edit.track(target.to, -1)];
  if (replacesSelection) deleteSelection(edit);
  const fitting = !flag(args, "schemaAware", true) ? "exact" : location === undefined ? "smart" : "near";
  const range = location === undefined ? at(edit.head) : { from: from(), to: to() };
  const inserted = replaceWithXml(edit, range, args.fragment!, fitting);
  if (!flag(args, "goToNextEditablePosition", true) && !args.fragment!.includes(CARET))
    edit.select(inserted.to);
}

const surroundWithFragment: Change = (edit, site, args) => {
  if (edit.anchor === edit.head) return insertFragment(edit, site, { ...args, insertLocation: "" });
  const markup = withFreshIds(edit, readMarkup(edit, required(args, "fragment"), site.element), site.element);
  surroundWithMarkup(edit, edit.selection, markup, flag(args, "schemaAware", true));
};

/** An element counts as the style if it has the attributes that the given one has. */
function toggleOf(edit: Edit, args: Arguments): Toggle {
  const parent = edit.caret.parent.closest(({ kind }) => kind === "element") ?? edit.root;
  const { content } = readMarkup(edit, required(args, "element"), parent);
  if (content.firstChild?.isText !== false)
    refuse("The argument `element` must be an element, as XML.", "bad-argument");
  const written = tagOf(content.firstChild).attributes.filter(
    ({ namespace }) => namespace !== XMLNS_NAMESPACE,
  );
  return {
    element: writeContent(content),
    attributes: Object.fromEntries(written.map(({ name, value }) => [name, [value]])),
  };
}

function typeWithCaret(edit: Edit, text: string): void {
  const [before = "", ...rest] = text.split(CARET);
  const after = rest.join("");
  if (before + after === "") return void deleteSelection(edit);
  typeText(edit, before + after);
  edit.select(edit.head - after.length);
}

const surroundWithText: Change = (edit, _site, { header = "", footer = "" }) => {
  const { from, to } = edit.selection;
  edit.insertText(to, footer);
  const start = edit.insertText(from, header);
  edit.select(start, start + to - from);
};

function deleteNodes(edit: Edit, nodes: readonly ModelNode[]): void {
  for (const { cursor, attribute } of nodes)
    if (attribute) changeAttribute(edit, edit.nodeAt(cursor.pos), attribute.name, null);
  const whole = outermost(nodes.flatMap(({ cursor, run, attribute }) => (run || attribute ? [] : cursor)));
  if (whole.some((node) => !node.parent || node.isRootElement)) refuse("The root element cannot be deleted.");
  const runs = nodes.flatMap(({ run }) => (run && !whole.some((node) => node.contains(run.from)) ? run : []));
  const ranges = [...runs, ...whole.map(({ pos, end }) => ({ from: pos, to: end }))];
  for (const range of ranges.sort((a, b) => b.from - a.from)) deleteRange(edit, range);
  settleCaret(edit);
}

/** The name may be `{namespace}local`. A namespace with no prefix in scope is given one. */
function setAttribute(edit: Edit, element: Cursor, name: string, value: string, args: Arguments): void {
  const [, namespace = optional(args, "namespace"), written = ""] = /^(?:\{(.*)\})?(.*)$/.exec(name.trim())!;
  const bound = prefixOf(namespace, element);
  const prefix = namespace === XML_NAMESPACE ? "xml" : (bound ?? /^(.*):/.exec(written)?.[1] ?? "ns");
  const qualified = namespace ? `${prefix}:${written.replace(/^.*:/, "")}` : written;
  const isRemoved = value === "" && flag(args, "removeIfEmpty", true);
  if (namespace && !isRemoved && element.scope[prefix] !== namespace)
    changeAttribute(edit, edit.nodeAt(element.pos), `xmlns:${prefix}`, namespace);
  changeAttribute(edit, edit.nodeAt(element.pos), qualified, isRemoved ? null : value);
}

function prefixOf(namespace: string | undefined, { scope }: Cursor): string | undefined {
  for (const prefix in scope) if (prefix && scope[prefix] === namespace) return prefix;
  return undefined;
}

const changeAttributes: Change = (edit, site, args) => {
  const values = (args.values ?? "").split(/\r?\n/);
  const names = required(args, "attributeNames").split(/\s*[\n,]\s*/);
  for (const element of site.elements(optional(args, "elementLocations")))
    names.forEach((name, index) => setAttribute(edit, element, name, values[index]?.trim() ?? "", args));
};

const moveCaret: Change = (edit, site, args) => {
  const node = site.nodes(optional(args, "xpathLocation"))[0]!;
  const position = choice(args, "position", {
    Before: POSITIONS.Before!,
    After: POSITIONS.After!,
    "Inside, at the beginning": POSITIONS.Inside!,
    "Inside, at the end": POSITIONS["Inside as last child"]!,
  });
  const selection = choice(args, "selection", { None: undefined, Element: extentOf, Content: contentOf });
  const { from, to } = (selection ?? position ?? POSITIONS.Inside!)(node);
  edit.select(Math.max(from, 0), Math.min(to, edit.root.contentEnd));
};

const moveElement: Change = (edit, site, args) => {
  const source = site.nodes(optional(args, "sourceLocation"))[0]!;
  const deleteLocation = optional(args, "deleteLocation");
  const removed = extentOf(deleteLocation === undefined ? source : site.nodes(deleteLocation)[0]!);
  const { from: pos } = positionIn(args)(site.nodes(required(args, "targetLocation"))[0]!);
  if (removed.from < pos && pos < removed.to) refuse("An element cannot be moved into itself.");
  const { from, to } = (flag(args, "moveOnlySourceContentNodes", false) ? contentOf : extentOf)(source);
  const xml = standaloneXml(edit.root.node.slice(from, to).content, edit.context);
  const target = edit.track(pos);
  edit.remove(removed.from, removed.to);

  const { parent } = edit.at(target());
  const around = optional(args, "surroundFragment");
  const moved = readMarkup(edit, xml, parent).content;
  const { content, caret } = around ? readMarkup(edit, around, parent) : { content: Fragment.empty };
  insertMarkup(edit, target(), { content: intoFirstLeaf(content, moved), caret }, "exact");
};

const atCaret = (edit: Edit) => (): Range => at(edit.head);

/** Puts a script's result where the arguments say. */
function placeResult(edit: Edit, site: Site, args: Arguments, xml: string): void {
  const places = { ...POSITIONS, "At caret position": atCaret(edit), "At cursor position": atCaret(edit) };
  const target = (choice(args, "action", places) ?? extentOf)(
    site.nodes(optional(args, "targetLocation"))[0]!,
  );
  const old = edit.track(edit.head, -1);
  const { from, to } = replaceWithXml(edit, target, xml.replaceAll("${caret}", CARET), "near");
  const caret = caretAfterScript(args, { from, to }, old());
  if (caret !== undefined) edit.select(caret);
}

const placing = editing((edit, site, args) => placeResult(edit, site, args, args.result!));

/** Few frameworks have scripts, so the code for them is loaded when one runs. */
const scripted = (choose: (scripts: typeof import("./scripts.ts")) => Operation): Operation => ({
  requires: ["script"],
  load: async () => choose(await import("./scripts.ts")),
  run: () => refuse("This operation can run only as part of an action."),
});

const first = (site: Site, args: Arguments, name: string): Cursor => site.elements(optional(args, name))[0]!;

export const OPERATIONS: Readonly<Record<string, Operation>> = {
  InsertFragment: editing(insertFragment, "fragment"),
  InsertOrReplaceFragment: editing((...given) => insertFragment(...given, true), "fragment"),
  SurroundWithFragment: editing(surroundWithFragment, "fragment"),
  ToggleSurroundWithElement: {
    ...editing((edit, _site, args) => toggleInline(edit, toggleOf(edit, args)), "element"),
    isActive(doc, args) {
      const edit = doc.editor.draft();
      let isOn = false;
      outcomeOf(() => (isOn = isToggledOn(edit, toggleOf(edit, args))));
      return isOn;
    },
  },
  InsertOrReplaceText: editing((edit, _site, { text = "" }) => typeWithCaret(edit, text)),
  SurroundWithText: editing(surroundWithText),
  ReplaceElementContent: editing((edit, site, args) => {
    const { contentStart: from, contentEnd: to } = first(site, args, "elementLocation");
    replaceWithXml(edit, { from, to }, args.fragment ?? "", "exact");
  }),
  DeleteElement: editing((edit, site, args) =>
    deleteNodes(edit, site.nodes(optional(args, "elementLocation")).slice(0, 1)),
  ),
  DeleteElements: editing((edit, site, args) =>
    deleteNodes(edit, site.nodes(optional(args, "elementLocations"))),
  ),
  UnwrapTags: editing((edit, site, args) => edit.unwrap(first(site, args, "unwrapElementLocation"))),
  RenameElement: editing((edit, site, args) => {
    for (const { pos } of site.elements(optional(args, "elementLocation")).toReversed())
      rename(edit, edit.nodeAt(pos), required(args, "elementName"));
  }, "elementName"),
  ChangeAttribute: editing((edit, site, args) => {
    setAttribute(edit, first(site, args, "elementLocation"), required(args, "name"), args.value ?? "", args);
  }, "name"),
  ChangeAttributes: editing(changeAttributes, "attributeNames"),
  MoveCaret: editing(moveCaret),
  MoveElement: editing(moveElement, "targetLocation"),
  ToggleComment: editing((edit, site) => {
    const comment = edit.caret.parent.closest(({ kind }) => kind === "comment");
    toggleComment(edit, comment ?? site.selectedElement ?? site.element);
  }),
  XQuery: scripted(({ inserting, runQuery }) => inserting(runQuery, placing)),
  XSLT: scripted(({ inserting, runStylesheet }) => inserting(runStylesheet, placing)),
  XQueryUpdate: scripted(({ XQUERY_UPDATE }) => XQUERY_UPDATE),
  ...PSEUDO_CLASS_OPERATIONS,
};
