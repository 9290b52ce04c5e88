import type { Proposals } from "../../edit/index.ts";
import type { AuthorElement, Cursor } from "../../model/index.ts";
import type { XmlName } from "../../xml/index.ts";
import type { ProposalContext, SchemaManagerFilter } from "./bundle.ts";

const plainName = (name: string): XmlName => ({ name, prefix: "", localName: name, namespace: "" });

/** What the grammar proposes, as the filter would have it. A method that is missing or fails leaves its list alone. */
export function filteredProposals(
  proposals: Proposals,
  filter: SchemaManagerFilter,
  elementOf: (node: Cursor) => AuthorElement,
): Proposals {
  const contextOf = (element: Cursor, attribute: string | null = null): ProposalContext => ({
    getParentElement: () => elementOf(element),
    getAttributeName: () => attribute,
  });
  const elements = (names: readonly XmlName[], parent: Cursor): readonly XmlName[] => {
    const wanted =
      parent.kind === "element"
        ? filter.filterElements?.(
            names.map(({ name }) => name),
            contextOf(parent),
          )
        : undefined;
    const known = [...names, ...(wanted ? proposals.allElements() : [])];
    return wanted?.map((name) => known.find((each) => each.name === name) ?? plainName(name)) ?? names;
  };
  const filtered: Pick<Proposals, "elementsAt" | "childrenOf" | "textValues" | "attributesOf"> = {
    elementsAt: (place) => elements(proposals.elementsAt(place), place.parent),
    childrenOf: (parent) => elements(proposals.childrenOf(parent), parent),
    textValues(place) {
      const values = proposals.textValues(place);
      return filter.filterElementValues?.([...values], contextOf(place.parent)) ?? values;
    },
    attributesOf(element) {
      const all = proposals.attributesOf(element);
      const names = all.map(({ name }) => name.name);
      return (filter.filterAttributes?.([...names], contextOf(element)) ?? names).map((name) => {
        const proposal = all[names.indexOf(name)] ?? { ...UNDECLARED, name: plainName(name) };
        const values = filter.filterAttributeValues?.([...proposal.values], contextOf(element, name));
        return values ? { ...proposal, values } : proposal;
      });
    },
  };
  return Object.assign(Object.create(proposals), filtered);
}

const UNDECLARED = {
  required: false,
  defaultValue: undefined,
  values: [],
  isEnumeration: false,
  idType: undefined,
  description: undefined,
};
