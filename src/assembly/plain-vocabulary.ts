import { includeMarkup } from "./markup.ts";
import type { SourceElement } from "./source.ts";
import type { Mention, Vocabulary } from "./vocabulary.ts";

/** The mention by which an element defines its id, if it has one. */
export function idDefinition(element: SourceElement): Mention[] {
  const { id } = element;
  if (!id) return [];
  const attribute = element.attribute("xml:id") === undefined ? "id" : "xml:id";
  return [
    { kind: "id", attribute, start: 0, text: id, isDefinition: true, referents: async () => [element] },
  ];
}

/** For XML whose framework declares no references: XInclude is all that it has. */
export const PLAIN_VOCABULARY: Vocabulary = {
  refers: () => false,
  replaces: () => false,
  defines: () => false,
  sharesIds: true,
  markup: { link: () => [], reuse: includeMarkup, addresses: () => [] },
  isPublication: () => false,
  isAside: () => false,
  profiling: { attributes: [], separator: " ", groups: (value) => [{ values: value.match(/\S+/g) ?? [] }] },
  open: async (root) => ({
    members: [{ url: root.url, scope: "" }],
    outline: () => [],
    profilingValues: [],
    follow: async () => ({}),
    keys: () => [],
    ids: (file) =>
      file.root
        .subtree()
        .filter(({ id }) => id)
        .map((element) => ({
          kind: "id",
          name: element.id!,
          reference: element.id!,
          element,
          follow: async () => ({}),
        })),
    isTaken: (_definition, name, file) => file.elementsWithId(name).length > 0,
    mentions: idDefinition,
  }),
};
