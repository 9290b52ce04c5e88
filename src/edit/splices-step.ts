import { Fragment, type Node, Slice } from "prosemirror-model";
import { ReplaceStep, Step, StepMap, StepResult } from "prosemirror-transform";

/** Text in place of the text `old`, which starts at `from` and lies in one parent. */
export interface TextSplice {
  readonly from: number;
  readonly old: Fragment;
  readonly content: Fragment;
}

/** Any number of replacements in one pass. As steps of their own, each would copy the children of every node above it. */
export class SplicesStep extends Step {
  /** In order, apart, and at positions of the document before the step. */
  constructor(private readonly splices: readonly TextSplice[]) {
    super();
  }

  /** Plain steps that do the same. */
  get parts(): ReplaceStep[] {
    return this.splices
      .map(({ from, old, content }) => new ReplaceStep(from, from + old.size, new Slice(content, 0, 0)))
      .reverse();
  }

  apply(doc: Node): StepResult {
    const pending = this.splices.toReversed();
    const isPendingBefore = (pos: number): boolean => pending.length > 0 && pending.at(-1)!.from < pos;
    const spliced = (parent: Node, start: number): Node => {
      const nodes: Node[] = [];
      let [pos, done] = [start, start];
      const take = (): void => {
        const { from, old, content } = pending.pop()!;
        nodes.push(...content.content);
        done = from + old.size;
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
    return StepResult.ok(spliced(doc, 0));
  }

  override getMap(): StepMap {
    return new StepMap(this.splices.flatMap(({ from, old, content }) => [from, old.size, content.size]));
  }

  invert(): Step {
    let shift = 0;
    return new SplicesStep(
      this.splices.map(({ from, old, content }) => {
        const inverse = { from: from + shift, old: content, content: old };
        shift += content.size - old.size;
        return inverse;
      }),
    );
  }

  /** The only steps outside the history move nothing. With `null`, the history would drop this one after them. */
  map(): Step {
    return this;
  }

  toJSON(): object {
    return { stepType: "splices", parts: this.parts.map((part) => part.toJSON()) };
  }
}
