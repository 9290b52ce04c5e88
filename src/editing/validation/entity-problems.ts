import type { Node } from "prosemirror-model";
import { type Cursor, kindOf, referenceProblem, tagOf } from "../../model/index.ts";
import { type Dtd, IGNORING_SINK, readFragment } from "../../xml/index.ts";
import { type Fault, locate, type LocatedProblem, type Stepwise } from "./located.ts";

/** `pos` counts from just before the node that was searched. */
type Found = Fault & { readonly pos: number };

const NOTHING: readonly Found[] = [];
const REFERENCE = /&[^#;]+;/g;

/** Finds references to entities that cannot be had, searching only the nodes that it has not seen. */
export class EntityProblems {
  private readonly known = new WeakMap<Node, readonly Found[]>();
  private readonly verdicts = new Map<string, readonly Fault[]>();

  constructor(private readonly dtd: Dtd) {}

  *of({ node }: Cursor): Stepwise<LocatedProblem[]> {
    // With no DOCTYPE, such a reference is ill-formed and never reaches the model.
    if (!this.dtd.doctype) return [];
    const problems: LocatedProblem[] = [];
    for (const found of this.known.get(node) ?? (yield* this.search(node))) {
      problems.push(locate(node, found.pos - 1, found));
      yield;
    }
    return problems;
  }

  private *search(node: Node): Stepwise<readonly Found[]> {
    const found = this.ownFaults(node).map((fault) => ({ ...fault, pos: 0 }));
    let pos = 1;
    for (const child of node.children) {
      const inside = child.isText ? NOTHING : (this.known.get(child) ?? (yield* this.search(child)));
      for (const each of inside) found.push({ ...each, pos: pos + each.pos });
      pos += child.nodeSize;
    }
    this.known.set(node, found.length > 0 ? found : NOTHING);
    yield;
    return found;
  }

  private ownFaults(node: Node): readonly Fault[] {
    const { name, raw } = tagOf(node);
    if (kindOf(node) === "reference") {
      const isPlainText = node.children.every((child) => child.isText);
      const faults = isPlainText ? this.verdictOn(`&${name};`) : [];
      const message = referenceProblem(node);
      return faults.length > 0 || !message ? faults : [{ severity: "warning", source: "xml", message }];
    }
    return (raw.match(REFERENCE) ?? []).flatMap((reference) => this.verdictOn(`<a b="${reference}"/>`));
  }

  /** The reader knows which absent entities are errors. It is silent on a file that could not be read. */
  private verdictOn(xml: string): readonly Fault[] {
    if (!this.verdicts.has(xml)) this.verdicts.set(xml, readFragment(xml, IGNORING_SINK, { dtd: this.dtd }));
    return this.verdicts.get(xml)!;
  }
}
