import { LONG } from "../../base/index.ts";
import {
  type AttributeProposal,
  balancedRange,
  changeAttribute,
  type ClipboardContent,
  deleteRange,
  deleteTags,
  type Edit,
  insertElement,
  isTablePart,
  moveNodes,
  moveOnToElement,
  type Outcome,
  outermost,
  refuse,
  rename,
  runHooks,
  settleCaret,
  spellName,
  surroundWith,
  type TagwrightDocument,
  toggleComment,
  UsedIds,
} from "../../edit/index.ts";
import {
  type AuthorElement,
  type AuthorNode,
  type Cursor,
  placeAt,
  toOffset,
  toPos,
} from "../../model/index.ts";
import { isQName, type XmlName } from "../../xml/index.ts";
import { splitBlock } from "../keys/index.ts";
import { copyRanges } from "../paste/index.ts";

export interface ElementChoice {
  /** As it would be written there. */
  readonly name: string;
  readonly description: string | undefined;
}

export interface AttributeChoice extends Omit<AttributeProposal, "name"> {
  readonly name: string;
}

/**
 * The writer's operations on elements, for menus and panels. Each keeps the document valid, is one
 * undo step, and returns the reason if it is refused. The `…able` methods say what would be accepted.
 */
export class Structure {
  /** @internal */
  constructor(private readonly doc: TagwrightDocument) {}

  /** The node that is selected whole, or else the one that the caret is in. */
  current(): AuthorNode {
    const { editor } = this.doc;
    const { from, to } = editor.draft().selection;
    const { after } = placeAt(editor.root, from);
    return editor.nodes.nodeFor(after?.end === to ? after : placeAt(editor.root, editor.head).parent);
  }

  /** Selects a node whole, tags included. */
  select(node: AuthorNode): void {
    this.doc.select(node.getStartOffset(), node.getEndOffset() + 1);
  }

  insertable(offset = this.doc.selection.head): ElementChoice[] {
    const { root, proposals } = this.doc.editor;
    const place = placeAt(root, toPos(offset));
    const isLocked = place.parent.closest(({ kind }) => kind === "reference");
    return isLocked ? [] : this.choices(proposals.elementsAt(place), place.parent);
  }

  /** The elements that may stand somewhere in the parent of an offset, whether or not at the offset itself. */
  possibleChildren(offset = this.doc.selection.head): ElementChoice[] {
    const { root, proposals } = this.doc.editor;
    const { parent } = placeAt(root, toPos(offset));
    return this.choices(proposals.childrenOf(parent), parent);
  }

  /** Inserts at an offset. With none, inserts at the caret or surrounds the selection. */
  insert(name: string, offset?: number): Outcome {
    const { anchor, head } = this.doc.selection;
    if (offset === undefined && anchor !== head) return this.surround(name);
    const pos = toPos(offset ?? head);
    return this.doc.edit((edit) => insertElement(edit, pos, this.resolve(name, edit.at(pos).parent)));
  }

  /** Inserts at an offset further on, and drops the blank paragraph or item that the caret leaves. */
  moveOnTo(name: string, offset: number): Outcome {
    const pos = toPos(offset);
    return this.doc.edit((edit) => moveOnToElement(edit, pos, this.resolve(name, edit.at(pos).parent)));
  }

  surroundable(): ElementChoice[] {
    return this.surroundCandidates().filter(({ name }) => this.canSurround(name));
  }

  /** Quick, but only `canSurround`, which tries the edit, says which of them would be accepted. */
  surroundCandidates(): ElementChoice[] {
    const { editor } = this.doc;
    return this.possibleChildren(toOffset(balancedRange(editor.root, editor.draft().selection).from));
  }

  canSurround(name: string): boolean {
    return !this.doc.editor.refusalOf(this.surrounding(name));
  }

  surround(name: string): Outcome {
    return this.doc.edit(this.surrounding(name));
  }

  /** The blocks around the caret that can be split there, innermost first. */
  splittable(): AuthorElement[] {
    const { editor } = this.doc;
    return [...placeAt(editor.root, editor.head).parent.ancestry()]
      .filter((node) => node.kind === "element" && node.isBlock && !editor.refusalOf(splitting(node)))
      .map((node) => editor.nodes.nodeFor(node) as AuthorElement);
  }

  split(element: AuthorNode): Outcome {
    return this.doc.edit((edit) => splitting(located(element))(edit));
  }

  renamable(element: AuthorNode): ElementChoice[] {
    return this.renameCandidates(element).filter(({ name }) => this.canRename(element, name));
  }

  /** Quick, but only `canRename`, which tries the edit, says which of them would be accepted. */
  renameCandidates(element: AuthorNode): ElementChoice[] {
    const { editor } = this.doc;
    const node = element.locate();
    if (node?.kind !== "element") return [];
    const names = node.isRootElement
      ? editor.proposals.rootElements()
      : editor.proposals.childrenOf(node.parent!);
    return this.choices(names, node.parent!).filter(({ name }) => name !== node.tag.name);
  }

  canRename(element: AuthorNode, name: string): boolean {
    return !this.doc.editor.refusalOf((edit) => renaming(edit, located(element), name));
  }

  rename(element: AuthorNode, name: string): Outcome {
    return this.doc.edit((edit) => renaming(edit, located(element), name));
  }

  /** Whole nodes, which need not be neighbours, in the flavours that `paste` takes. */
  copy(nodes: readonly AuthorNode[]): ClipboardContent {
    const { root } = this.doc.editor;
    const ranges = outermost(nodes.map(located)).map(({ pos, end }) => ({
      from: Math.max(pos, 0),
      to: Math.min(end, root.contentEnd),
    }));
    return copyRanges(this.doc, ranges);
  }

  /** Deletes nodes. One that its parent requires is emptied instead. */
  delete(nodes: readonly AuthorNode[]): Outcome {
    const { doc } = this;
    const deleting = (edit: Edit): void => {
      for (const { pos, end, parent } of outermost(nodes.map(located)).reverse()) {
        if (!parent) refuse("The document itself cannot be deleted.");
        deleteRange(edit, { from: pos, to: end });
      }
      settleCaret(edit);
    };
    return runHooks(doc.editor.context, "deleteNodes", { doc, nodes }, () => doc.edit(deleting));
  }

  unwrap(element: AuthorNode): Outcome {
    const unwrapping = (edit: Edit): void => {
      const node = located(element);
      if (!node.parent || isTablePart(node))
        refuse(`The tags of \`${node.tag.name}\` cannot be deleted on their own.`);
      deleteTags(edit, node);
    };
    const { doc } = this;
    return runHooks(doc.editor.context, "deleteTags", { doc, element }, () => doc.edit(unwrapping));
  }

  toggleComment(node: AuthorNode): Outcome {
    return this.doc.edit((edit) => toggleComment(edit, located(node)));
  }

  canMove(nodes: readonly AuthorNode[], offset: number, { copy = false } = {}): boolean {
    return !this.doc.editor.refusalOf((edit) => moveNodes(edit, nodes.map(located), toPos(offset), copy));
  }

  /** @internal For a drag, which asks at every place that it passes. Of long nodes only the names are tried. */
  mayMove(nodes: readonly Cursor[], pos: number, isCopy: boolean): boolean {
    const [first, last] = [nodes[0], nodes.at(-1)];
    if (!first || nodes.reduce((size, { node }) => size + node.nodeSize, 0) <= LONG)
      return !this.doc.editor.refusalOf((edit) => moveNodes(edit, nodes, pos, isCopy));
    if (!isCopy && nodes.some((node) => node.contains(pos))) return false;
    const names =
      !this.doc.editor.states || !this.doc.schemaAware
        ? undefined
        : this.possibleChildren(toOffset(pos)).map(({ name }) => name);
    return [first, last!].every(({ kind, tag }) => kind !== "element" || names?.includes(tag.name) !== false);
  }

  move(nodes: readonly AuthorNode[], offset: number, { copy = false } = {}): Outcome {
    return this.doc.edit((edit) => moveNodes(edit, nodes.map(located), toPos(offset), copy));
  }

  /** The attributes that the element may have, whether or not it has them. */
  attributesOf(element: AuthorNode): AttributeChoice[] {
    const node = element.locate();
    if (node?.kind !== "element") return [];
    return this.doc.editor.proposals
      .attributesOf(node)
      .map((proposal) => ({ ...proposal, name: spellName(proposal.name, node.scope, true).name }));
  }

  /** Null removes the attribute. A prefix that the grammar knows is declared if need be. */
  setAttribute(element: AuthorNode, name: string, value: string | null): Outcome {
    return this.doc.edit((edit) => {
      const node = located(element);
      if (node.kind !== "element") refuse("Only an element has attributes.");
      if (value !== null && edit.guide)
        runHooks(edit.context, "checkAttribute", { doc: this.doc, element: node, name, value }, () => {});
      for (const { name: known } of value === null ? [] : this.doc.editor.proposals.attributesOf(node)) {
        const { name: spelt, declares } = spellName(known, node.scope, true);
        if (spelt === name && declares) changeAttribute(edit, node, declares, known.namespace);
      }
      changeAttribute(edit, edit.nodeAt(node.pos), name, value);
    });
  }

  /** The ids in the document, for an attribute that refers to one. */
  ids(): string[] {
    const { root, context } = this.doc.editor;
    return [...new UsedIds(root, context).all];
  }

  describe(element: AuthorNode): string | undefined {
    return this.doc.editor.proposals.describe(element.cursor.tag);
  }

  /** The offset just outside or just inside a node. */
  offsetAt(node: AuthorNode, where: "before" | "after" | "first" | "last"): number {
    const { pos, end, contentStart, contentEnd } = node.cursor;
    return toOffset({ before: pos, after: end, first: contentStart, last: contentEnd }[where]);
  }

  private surrounding(name: string): (edit: Edit) => void {
    return (edit) => {
      if (edit.anchor === edit.head) refuse("Select what to surround first.");
      surroundWith(edit, edit.selection, this.resolve(name, edit.caret.parent));
    };
  }

  private choices(names: readonly XmlName[], parent: Cursor): ElementChoice[] {
    const { proposals } = this.doc.editor;
    return names.map((name) => ({
      name: spellName(name, parent.scope).name,
      description: proposals.describe(name),
    }));
  }

  /** The name that a choice stands for, or else the name as it reads in the parent's scope. */
  private resolve(name: string, parent: Cursor): XmlName {
    if (!isQName(name)) refuse(`\`${name}\` is not a valid XML name.`);
    const { proposals } = this.doc.editor;
    const isIt = (each: XmlName): boolean => spellName(each, parent.scope).name === name;
    const known = proposals.childrenOf(parent).find(isIt) ?? proposals.allElements().find(isIt);
    if (known) return known;
    const prefix = name.includes(":") ? name.slice(0, name.indexOf(":")) : "";
    const namespace = parent.scope[prefix] ?? (prefix && refuse(`The prefix \`${prefix}\` is not declared.`));
    return { name, prefix, localName: name.slice(prefix ? prefix.length + 1 : 0), namespace };
  }
}

function located(node: AuthorNode): Cursor {
  return node.locate() ?? refuse("That element is no longer in the document.");
}

function splitting(block: Cursor): (edit: Edit) => void {
  return (edit) => {
    if (!block.contains(edit.head)) refuse("The caret is not in that element.");
    for (let node = edit.caret.parent; node.depth >= block.depth; node = node.parent!) {
      if (isTablePart(node) || !node.parent) refuse(`\`${node.tag.name}\` cannot be split.`);
    }
    splitBlock(edit, block);
  };
}

function renaming(edit: Edit, node: Cursor, name: string): void {
  const doctype = edit.context.dtd.doctype?.name;
  if (edit.guide && node.isRootElement && doctype)
    refuse(`The DOCTYPE requires the root to be \`${doctype}\`.`);
  rename(edit, node, name);
}
