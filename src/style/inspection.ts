/** Says which rules style a node, for whoever is writing the stylesheet. */
import type { Match } from "./steps.ts";
import type { Place } from "./stylesheet.ts";

export interface AppliedRule extends Place {
  readonly selector: string;
  /** "" for the node itself, else such as `:before` or `:after(2)`. */
  readonly pseudoElement: string;
  readonly declarations: readonly {
    readonly property: string;
    readonly text: string;
    readonly isOverridden: boolean;
  }[];
}

/** The node's own rules first, and in each group the strongest first. */
export function describeMatches(matches: readonly Match[]): AppliedRule[] {
  const pseudoOf = ({ selector: { box, level } }: Match): string =>
    box === "self" ? "" : `:${box}${level === 1 ? "" : `(${level})`}`;
  const sorted = matches.toSorted(
    (a, b) =>
      pseudoOf(a).localeCompare(pseudoOf(b)) ||
      b.selector.specificity - a.selector.specificity ||
      b.order - a.order,
  );
  const distinct = sorted.filter(
    (match, index) =>
      sorted.findIndex((each) => each.rule === match.rule && pseudoOf(each) === pseudoOf(match)) === index,
  );
  return distinct.map((match) => {
    const rivals = distinct
      .filter((each) => pseudoOf(each) === pseudoOf(match))
      .flatMap(({ rule }) => rule.declarations.toReversed());
    const declarations = match.rule.declarations.map((declaration) => {
      const { property, text } = declaration;
      const same = rivals.filter((each) => each.property === property);
      const winner = same.find(({ important }) => important) ?? same[0];
      return {
        property,
        text,
        isOverridden: winner !== declaration && !/^-oxy-(ap|pre)pend-/.test(property),
      };
    });
    return {
      ...match.rule.place,
      selector: match.rule.selectorText,
      pseudoElement: pseudoOf(match),
      declarations,
    };
  });
}
