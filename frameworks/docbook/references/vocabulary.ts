import {
  visitAssembled,
  type Fault,
  faultAt,
  type Files,
  idDefinition,
  isInclude,
  isRemote,
  type Mention,
  percentDecoded,
  type Resolver,
  resolveUrl,
  type SourceElement,
  type SourceFile,
  type Step,
  Unavailable,
  type Vocabulary,
} from "../../../src/references/index.ts";
import { addressOf, labelOf, namesIn, refers } from "./links.ts";
import { markup } from "./markup.ts";

// prettier-ignore
const PROFILING = [
  "arch", "audience", "condition", "conformance", "os", "outputformat", "revision", "security", "userlevel", "vendor", "wordsize",
];

/** A book or set, or anything that is put together from other files. */
function isPublication(file: SourceFile): boolean {
  const isPart = ({ tag, origin }: SourceElement): boolean => isInclude(tag) || origin !== file;
  const mayHaveParts = file.text.includes("XInclude") || file.type.dtd.entityFiles.size > 0;
  return /^(book|set)$/.test(file.root.name) || (mayHaveParts && file.root.subtree().some(isPart));
}

const linkTo = (element: SourceElement): Step => ({
  link: { url: element.file.url, element },
  label: labelOf(element),
});

async function open(
  root: SourceFile,
  files: Files,
  isExcluded: (element: SourceElement) => boolean,
  isWhole: boolean,
): Promise<Resolver> {
  const identified: SourceElement[] = [];
  const urls = new Set<string>();
  await visitAssembled(root.root, files, (element) => {
    urls.add(element.origin.url);
    if (element.id && !element.closest(isExcluded)) identified.push(element);
  });
  const byId = new Map(identified.toReversed().map((element) => [element.id!, element]));

  const targetOf = ({ text }: Mention): SourceElement | undefined => byId.get(percentDecoded(text));

  async function follow(element: SourceElement): Promise<Step> {
    const fileref = element.attribute("fileref");
    if (fileref) return followMedia(element, fileref, files);
    const names = namesIn(element);
    const faults = names
      .filter((name) => isWhole && !targetOf(name))
      .map(({ text }): Fault => ({ element, message: `There is no id "${text}" in this publication.` }));
    const linkend = names.find(({ attribute }) => attribute !== "endterm");
    const target = linkend && targetOf(linkend);
    const address = addressOf(element)?.value;
    // An address is relative to the published page, not to this file.
    if (!target)
      return { faults, link: !linkend && address ? { url: address, isExternal: true } : undefined };
    const isCrossReference = /^(xref|link|biblioref|glosssee(also)?)$/.test(element.name);
    const endterm = byId.get(element.attribute("endterm") ?? "");
    const label = endterm ? [endterm] : labelOf(target);
    return { ...linkTo(target), label: isCrossReference ? label : undefined, faults };
  }

  return {
    members: [...urls].map((url) => ({ url, scope: "", isIncluded: url !== root.url })),
    outline: [],
    profilingValues: [],
    follow,
    keys: () => [],
    ids: (file) =>
      (file === root ? identified : file.root.subtree().filter(({ id }) => id)).map((element) => ({
        kind: "id",
        name: element.id!,
        reference: element.id!,
        element,
        follow: async () => linkTo(element),
      })),
    isTaken: (_definition, name) => byId.has(name),
    mentions: (element) => [
      ...idDefinition(element),
      ...namesIn(element).map((name) => ({ ...name, referents: async () => [targetOf(name) ?? []].flat() })),
    ],
  };
}

async function followMedia(element: SourceElement, fileref: string, files: Files): Promise<Step> {
  if (isRemote(fileref)) return { image: { url: fileref, isExternal: true } };
  const url = resolveUrl(fileref, element.base)!;
  if (element.name === "textdata" || element.attribute("format") === "linespecific") {
    const text = await files.text(fileref, element.base, element.attribute("encoding"));
    return text instanceof Unavailable
      ? faultAt(element, text.describe(fileref))
      : { content: [text], textUrl: url };
  }
  const failure = await files.probe(fileref, element.base);
  return failure ? faultAt(element, failure.describe(fileref)) : { image: { url } };
}

export const vocabulary: Vocabulary = {
  refers,
  replaces: () => false,
  defines: () => false,
  sharesIds: true,
  outermostElements: ["set", "book"],
  markup,
  isPublication,
  isAside: ({ name }) => /^(indexterm|footnote|remark|annotation)$/.test(name),
  open,
  profiling: {
    attributes: PROFILING,
    separator: ";",
    groups: (value) => [{ values: value.split(";").flatMap((each) => each.trim() || []) }],
  },
};
