import { Fragment, type Node } from "prosemirror-model";
import {
  AttrStep,
  ReplaceAroundStep,
  ReplaceStep,
  type Step,
  StepMap,
  StepResult,
} from "prosemirror-transform";
import { childAtOffset, isWide, offsetOfChild, sliceChildren, spliceChildren } from "./chunks.ts";

/**
 * Gives what `step.apply` does. ProseMirror rebuilds and checks all the children of the node that a
 * step changes, so among many it is shown only those near the step, and the result is spliced back.
 */
export function applyStep(doc: Node, step: Step): StepResult {
  if (step instanceof ReplaceStep || step instanceof ReplaceAroundStep)
    return applyNear(doc, step, step.from, step.to, step.slice.openStart);
  return step instanceof AttrStep ? applyNear(doc, step, step.pos, step.pos, 0) : step.apply(doc);
}

function applyNear(doc: Node, step: Step, from: number, to: number, openLevels: number): StepResult {
  const path = pathTo(doc, from);
  const depth = path.findLastIndex(
    ({ node, start }, each) => each < path.length - openLevels && to <= start + node.content.size,
  );
  if (depth < 0 || !path.some(({ node }) => isWide(node.content))) return step.apply(doc);

  const { node: parent, start } = path[depth]!;
  const { content } = parent;
  // One more on each side, so that text can join its neighbour.
  const first = Math.max(childAtOffset(content, from - start).index - 1, 0);
  const end = Math.min(childAtOffset(content, to - start).index + 2, content.childCount);
  const near = Fragment.fromArray(sliceChildren(content, first, end));
  const shifted = step.map(StepMap.offset(-start - offsetOfChild(content, first)));
  const changed = shifted?.apply(parent.copy(near)).doc?.content;
  if (!changed) return step.apply(doc);

  let node = parent.copy(spliceChildren(content, first, near.childCount, changed));
  for (const outer of path.slice(0, depth).reverse())
    node = outer.node.copy(spliceChildren(outer.node.content, outer.index, 1, Fragment.from(node)));
  return StepResult.ok(node);
}

/** The nodes around a position, outermost first: where the content of each starts, and which child is next. */
function pathTo(doc: Node, pos: number): { node: Node; start: number; index: number }[] {
  const path = [];
  for (let [node, start] = [doc, 0]; ;) {
    const child = childAtOffset(node.content, pos - start);
    path.push({ node, start, index: child.index });
    const next = node.maybeChild(child.index);
    if (!next || next.isText || start + child.start === pos) return path;
    [node, start] = [next, start + child.start + 1];
  }
}

/** Text in place of the text in a range, which lies in one parent. */
interface TextSplice {
  readonly from: number;
  readonly to: number;
  readonly content: Fragment;
}

/** Makes any number of replacements in one pass. They are apart, and the last comes first. */
export function spliceTexts(doc: Node, splices: readonly TextSplice[]): Node {
  const pending = [...splices];
  const isPendingBefore = (pos: number): boolean => pending.length > 0 && pending.at(-1)!.from < pos;
  const spliced = (parent: Node, start: number): Node => {
    const nodes: Node[] = [];
    let [pos, done] = [start, start];
    const take = (): void => {
      const { to, content } = pending.pop()!;
      nodes.push(...content.content);
      done = to;
    };
    for (const child of parent.children) {
      const end = pos + child.nodeSize;
      const keepUpTo = (limit: number): void => {
        if (done < limit) nodes.push(child.cut(done - pos, limit - pos));
      };
      while (isPendingBefore(child.isText ? end : pos + 1)) {
        keepUpTo(pending.at(-1)!.from);
        take();
      }
      if (child.isText) keepUpTo(end);
      else nodes.push(isPendingBefore(end) ? spliced(child, pos + 1) : child);
      done = Math.max(done, end);
      pos = end;
    }
    while (isPendingBefore(pos + 1)) take();
    return parent.copy(Fragment.fromArray(nodes));
  };
  return spliced(doc, 0);
}
