/** An id that two files of one book both have. */
import { fileNameOf } from "../../base/index.ts";
import { duplicateId } from "../../grammar/index.ts";
import type { Diagnosis, StartTag } from "../../xml/index.ts";
import type { Profiled, ProfilingSyntax } from "../conditions.ts";
import type { SourceElement } from "../source.ts";

/** An element and those around it, innermost first. */
export type Lineage<Element = SourceElement> = readonly Element[];

/** DocBook's transclusion would give the ids in this element new names. */
export const asksForNewIds = ({ attributes }: StartTag): boolean =>
  attributes.some(
    ({ localName, namespace, value }) =>
      localName === "idfixup" && namespace === "http://docbook.org/ns/transclusion" && value !== "none",
  );

/** An attribute by which no one choice of a value keeps both. */
function partingAttribute(
  a: Lineage<Profiled>,
  b: Lineage<Profiled>,
  syntax: ProfilingSyntax,
): string | undefined {
  const valueLists = (lineage: Lineage<Profiled>, name: string): string[][] =>
    lineage
      .map((element) => syntax.groups(element.attribute(name) ?? "").flatMap(({ values }) => values))
      .filter((values) => values.length > 0);
  return syntax.attributes.find((name) =>
    valueLists(a, name).some((ours) =>
      valueLists(b, name).some((theirs) => !ours.some((value) => theirs.includes(value))),
    ),
  );
}

/**
 * Books commonly keep two versions of a section under one id, for conditions that exclude each other.
 * No edition has both, so that is only a warning.
 */
export function repeatedId(
  id: string,
  own: Lineage<Profiled>,
  others: readonly Lineage[],
  syntax: ProfilingSyntax,
): Diagnosis {
  const rival = others.find((other) => !partingAttribute(own, other, syntax));
  const [other] = rival ?? others[0]!;
  const { url, line } = other!.place;
  const where =
    other === own[0]
      ? "This element is included more than once."
      : `It is also in ${fileNameOf(url)}, line ${line}.`;
  const isFixedUp = rival && [...own, ...rival].some(({ tag }) => asksForNewIds(tag));
  const remedy = rival
    ? ""
    : ` Publish with a value chosen for \`${partingAttribute(own, others[0]!, syntax)}\`, which keeps only one.`;
  return {
    severity: rival && !isFixedUp ? "error" : "warning",
    source: "id",
    ...duplicateId(id),
    message: `${duplicateId(id).message} ${where}${remedy}`,
  };
}
