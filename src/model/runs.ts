/** Takes a change that goes through every node of some content, and makes it a run of siblings at a time. */
import { Fragment, type Node } from "prosemirror-model";
import { LONG, type Progressing, waitFor } from "../base/index.ts";
import { extendScope, type NamespaceScope } from "../xml/index.ts";
import { isElement, tagOf } from "./schema.ts";

/** In positions. */
export const RUN_SIZE = LONG / 10;

/**
 * What it makes of an element must not depend on the content, nor what it makes of a node on its siblings. `scope`
 * is that of the run, and `depth` counts the elements that have been entered on the way there.
 */
type Change = (run: Fragment, scope: NamespaceScope, depth: number) => Fragment;

/** Gives what `change` makes of the whole content. If that is no other, it is the same object. */
export function changeInRuns(
  name: string,
  content: Fragment,
  scope: NamespaceScope,
  change: Change,
): Fragment {
  if (content.size <= LONG) return change(content, scope, 0);
  const other = waitFor(name, content.size, function* () {
    const changed = yield* changeInSlices(content, scope, change);
    return changed === content ? undefined : changed;
  });
  return other ?? content;
}

export function* changeInSlices(
  whole: Fragment,
  outermost: NamespaceScope,
  change: Change,
): Progressing<Fragment> {
  let done = 0;
  function* changed(content: Fragment, scope: NamespaceScope, depth: number): Progressing<Fragment> {
    if (content.size <= RUN_SIZE) return change(content, scope, depth);
    const nodes: Node[] = [];
    for (const run of runsOf(content)) {
      const first = run[0]!;
      if (isLarge(first)) {
        const shell = change(Fragment.from(first.copy(Fragment.empty)), scope, depth).firstChild!;
        const inner = yield* changed(first.content, extendScope(scope, tagOf(shell)), depth + 1);
        nodes.push(shell.attrs === first.attrs ? first.copy(inner) : shell.copy(inner));
      } else {
        const part = Fragment.fromArray(run);
        for (const node of change(part, scope, depth).content) nodes.push(node);
        yield (done += part.size) / whole.size;
      }
    }
    const olds = content.content;
    const isSame = nodes.length === olds.length && nodes.every((node, index) => node === olds[index]);
    return isSame ? content : Fragment.fromArray(nodes);
  }
  return yield* changed(whole, outermost, 0);
}

const isLarge = (node: Node): boolean => node.nodeSize > RUN_SIZE && isElement(node);

/** A large element is a run of its own. */
function* runsOf({ content: nodes }: Fragment): Generator<Node[]> {
  for (let first = 0, end = 1; first < nodes.length; first = end++) {
    let size = nodes[first]!.nodeSize;
    while (end < nodes.length && size <= RUN_SIZE && !isLarge(nodes[end]!)) size += nodes[end++]!.nodeSize;
    yield nodes.slice(first, end);
  }
}
