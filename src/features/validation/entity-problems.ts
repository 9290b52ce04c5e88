import type { Node } from "prosemirror-model";
import { cached } from "../../base/index.ts";
import { type Fault, locate, type LocatedProblem, type Sliced, TreeSearch } from "../../edit/index.ts";
import { type Cursor, kindOf, referenceProblem, tagOf } from "../../model/index.ts";
import { type Dtd, IGNORING_SINK, readFragment } from "../../xml/index.ts";

const REFERENCE = /&[^#;]+;/g;

/** Finds references to entities that cannot be had, searching only the nodes that it has not seen. */
export class EntityProblems {
  private readonly search = new TreeSearch<Fault>(({ node, pos }) =>
    this.ownFaults(node).map((fault) => ({ ...fault, pos })),
  );
  private readonly verdicts = new Map<string, readonly Fault[]>();

  constructor(private readonly dtd: Dtd) {}

  *of(root: Cursor): Sliced<LocatedProblem[]> {
    // With no DOCTYPE, such a reference is ill-formed and never reaches the model.
    if (!this.dtd.doctype) return [];
    const problems: LocatedProblem[] = [];
    for (const found of yield* this.search.in(root)) {
      problems.push(locate(root.node, found.pos, found));
      yield;
    }
    return problems;
  }

  private ownFaults(node: Node): readonly Fault[] {
    const { name, raw } = tagOf(node);
    if (kindOf(node) === "reference") {
      const isPlainText = node.children.every((child) => child.isText);
      const faults = isPlainText ? this.verdictOn(`&${name};`) : [];
      const message = referenceProblem(node);
      return faults.length > 0 || !message
        ? faults
        : [{ severity: "warning", source: "xml", code: "unavailable-entity", message }];
    }
    return (raw.match(REFERENCE) ?? []).flatMap((reference) => this.verdictOn(`<a b="${reference}"/>`));
  }

  /** The reader knows which absent entities are errors. It is silent on a file that could not be read. */
  private verdictOn(xml: string): readonly Fault[] {
    return cached(this.verdicts, xml, () => readFragment(xml, IGNORING_SINK, { dtd: this.dtd }));
  }
}
