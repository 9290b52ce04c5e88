/**
 * The outline's rows, as arithmetic. There is no list of rows: each node that was ever opened keeps
 * running totals over its children, so a row is found by one short search for each level. The
 * structure is immutable and shares with the one before it all that an edit left alone, so an edit
 * visits only the nodes on its own path and adds up their totals again.
 */
import type { Node } from "prosemirror-model";
import { commonEnds, type Cursor, idOf, sliceChildren } from "../../../model/index.ts";
import type { Side } from "../../ui/index.ts";
import { Siblings } from "./siblings.ts";

/** Asked about text nodes too, whose match shows their parent. */
export type NodeFilter = (node: Node) => boolean;

interface Branch {
  readonly node: Node;
  readonly size: number;
  /** Whether it, or something in it, passes the filter. */
  readonly matches: boolean;
  readonly isOpen: boolean;
  /** Its own row and those under it; 0 if it is not shown. */
  readonly rows: number;
  readonly children: Children | undefined;
}

type Children = Siblings<Branch>;

export interface Row {
  readonly cursor: Cursor;
  readonly index: number;
  /** 1 for the root element. */
  readonly level: number;
  readonly isExpandable: boolean;
  readonly isOpen: boolean;
  /** Its place among the siblings that are shown, from 1. */
  readonly position: number;
  readonly siblingCount: number;
  /** Whether a position inside it belongs to one of the rows under it. */
  readonly hasRowFor: (pos: number) => boolean;
}

export class OutlineTree {
  private constructor(
    readonly root: Cursor,
    private readonly filter: NodeFilter | undefined,
    private readonly top: Branch,
  ) {}

  /** With a filter, its matches and their ancestors, all open. Without, the top level, closed. */
  static of(root: Cursor, filter?: NodeFilter): OutlineTree {
    return new OutlineTree(root, filter, toggled(grow(root.node, filter), true, false, filter));
  }

  get rowCount(): number {
    return this.top.children!.totals.rows;
  }

  /** The tree of a later version of the document, with the same nodes open. */
  updated(root: Cursor): OutlineTree {
    return root === this.root
      ? this
      : new OutlineTree(root, this.filter, regrow(this.top, root.node, this.filter));
  }

  rowAt(index: number): Row {
    let [cursor, siblings, rest] = [this.root, this.top.children!, index];
    for (let level = 1; ; level++) {
      const { item: branch, before } = siblings.find("rows", rest)!;
      cursor = cursor.child(before.count, cursor.contentStart + before.size);
      rest -= before.rows + 1;
      if (rest < 0) {
        const { contentStart } = cursor;
        return {
          cursor,
          index,
          level,
          isExpandable: isExpandable(branch),
          isOpen: branch.rows > 1,
          position: before.shown + 1,
          siblingCount: siblings.totals.shown,
          hasRowFor: (pos) => branch.rows > 1 && isInShownChild(branch.children!, pos - contentStart),
        };
      }
      siblings = branch.children!;
    }
  }

  /** The row of a node or, if it has none, of the nearest one around it; -1 if there is neither. */
  indexOf(cursor: Cursor): number {
    let [branch, index] = [this.top, -1];
    for (const child of pathTo(cursor)) {
      const next = branch.isOpen ? branch.children!.find("count", child) : undefined;
      if (!next?.item.rows) break;
      index += next.before.rows + 1;
      branch = next.item;
    }
    return index;
  }

  /** `isDeep` does the same to all that the node holds. */
  withOpen(cursor: Cursor, isOpen: boolean, isDeep = false): OutlineTree {
    return this.changed(cursor, (branch) => toggled(branch, isOpen, isDeep, this.filter));
  }

  /** Opens the nodes around a node. */
  revealing(cursor: Cursor): OutlineTree {
    return this.changed(cursor, (branch) => branch);
  }

  private changed(cursor: Cursor, change: (branch: Branch) => Branch): OutlineTree {
    const path = pathTo(cursor);
    const descend = (branch: Branch, depth: number): Branch => {
      const index = path[depth];
      if (index === undefined) return change(branch);
      const open = toggled(branch, true, false, this.filter);
      const old = open.children!.find("count", index)!.item;
      const child = descend(old, depth + 1);
      if (child === old) return open;
      return branchOf(
        open.node,
        true,
        open.children!.replace(index, index + 1, () => [child]),
        this.filter,
      );
    };
    const top = descend(this.top, 0);
    return top === this.top ? this : new OutlineTree(this.root, this.filter, top);
  }
}

const pathTo = (cursor: Cursor): number[] =>
  Array.from(cursor.ancestry(), ({ index }) => index)
    .reverse()
    .slice(1);

const isExpandable = ({ node, children }: Branch): boolean =>
  children ? children.totals.shown > 0 : node.children.some((child) => !child.isText);

function isInShownChild(children: Children, offset: number): boolean {
  return offset >= 0 && (children.find("size", offset)?.item.rows ?? 0) > 0;
}

function branchOf(node: Node, isOpen: boolean, children: Children | undefined, filter?: NodeFilter): Branch {
  const matches = !filter || (children?.totals.matching ?? 0) > 0 || filter(node);
  const rows = node.isText || !matches ? 0 : 1 + (isOpen ? children!.totals.rows : 0);
  return { node, size: node.nodeSize, matches, isOpen, rows, children };
}

/** Without a filter, the children wait until the node is opened. With one, only those with a match are kept. */
function grow(node: Node, filter: NodeFilter | undefined): Branch {
  const branches = filter && node.children.map((child) => grow(child, filter));
  const children = branches?.some(({ matches }) => matches) ? Siblings.of(branches) : undefined;
  return branchOf(node, children !== undefined, children, filter);
}

function toggled(branch: Branch, isOpen: boolean, isDeep: boolean, filter: NodeFilter | undefined): Branch {
  const { node } = branch;
  if (isDeep ? !isExpandable(branch) : branch.isOpen === isOpen) return branch;
  if (!isOpen && !branch.children) return branch;
  const known = branch.children ?? Siblings.of(node.children.map((child) => grow(child, filter)));
  const children = isDeep
    ? known.replace(0, node.childCount, (all) => all.map((child) => toggled(child, isOpen, true, filter)))
    : known;
  return branchOf(node, isOpen, children, filter);
}

/** Keeps the branches of the children that are the same at either end, and pairs those between by id. */
function regrow(old: Branch, node: Node, filter: NodeFilter | undefined): Branch {
  if (old.node === node) return old;
  if (!old.children) return grow(node, filter);
  const { head, tail } = commonEnds(old.node.content, node.content);
  const children = old.children.replace(head, old.node.childCount - tail, (replaced) => {
    const byId = new Map(replaced.filter((each) => !each.node.isText).map((each) => [idOf(each.node), each]));
    return sliceChildren(node.content, head, node.childCount - tail).map((child) => {
      const predecessor = child.isText ? undefined : byId.get(idOf(child));
      return predecessor ? regrow(predecessor, child, filter) : grow(child, filter);
    });
  });
  return branchOf(node, old.isOpen, children, filter);
}

/** The part of a row's height, at its top and at its bottom, that means beside it and not inside. */
const EDGE = 0.3;

/**
 * What a drop at some height of a row (0 to 1) may mean, likeliest first. Under an open row come its
 * children, so its lower edge does not mean after it. An element is not dropped into a line of text
 * while it can go beside it.
 */
export function dropSides({ cursor, isOpen }: Row, height: number): Side[] {
  const nearer = height < 0.5 ? "before" : "after";
  if (height < EDGE) return ["before"];
  if (isOpen) return ["inside", nearer];
  if (height > 1 - EDGE) return ["after", "inside"];
  return cursor.hasText ? [nearer, "inside"] : ["inside", nearer];
}
