import {
  canonicalUrl,
  type Fault,
  faultAt,
  type Files,
  idDefinition,
  isInclude,
  isRemote,
  type Mention,
  omissionAt,
  percentDecoded,
  problemOf,
  type Referent,
  type Resolver,
  resolveUrl,
  type SourceElement,
  type SourceFile,
  Unavailable,
  type Vocabulary,
} from "tagwright/framework";
import { CONDITION_ATTRIBUTES } from "../names.ts";
import { arrange } from "./arrange.ts";
import { Book } from "./book.ts";
import { isAside, linkText, titleOf } from "./link-text.ts";
import { addressOf, namesIn, refers } from "./links.ts";
import { markup } from "./markup.ts";

/** A book or set, or anything that is put together from other files. */
function isPublication(file: SourceFile): boolean {
  const isPart = ({ tag, origin }: SourceElement): boolean => isInclude(tag) || origin !== file;
  const mayHaveParts = file.text.includes("XInclude") || file.type.dtd.entityFiles.size > 0;
  return /^(book|set)$/.test(file.root.name) || (mayHaveParts && file.root.subtree().some(isPart));
}

/** Those that read as their target when they are empty. */
const CROSS_REFERENCES =
  /^(xref|link|olink|biblioref|footnoteref|coref|glosssee(also)?|productionrecap|constraint|synopfragmentref)$/;

/** Adding or removing one of these may change the number that a link shows. */
const NUMBERED =
  /^(part|chapter|appendix|section|sect\d|figure|table|example|equation|step|orderedlist|listitem|co|area|footnote)$/;

const linkTo = (element: SourceElement): Referent["link"] => ({ url: element.file.url, element });

async function open(
  root: SourceFile,
  files: Files,
  isExcluded: (element: SourceElement) => boolean,
  isWhole: boolean,
): Promise<Resolver> {
  const book = await Book.of(root, files, isExcluded);
  const targetOf = ({ text }: Mention): SourceElement | undefined => book.withId(percentDecoded(text));

  /** One to another document needs that document's table of targets, which we do not have. */
  function olinkTarget(element: SourceElement): SourceElement | undefined {
    const [document, pointer] = [element.attribute("targetdoc"), element.attribute("targetptr")];
    return !document || book.withId(document) ? book.withId(pointer ?? document ?? "") : undefined;
  }

  function labelFor(element: SourceElement, targets: readonly SourceElement[]): Referent["label"] {
    if (element.name === "callout")
      return [[...new Set(targets.flatMap((each) => book.numbers.labels.get(each) ?? []))].join(", ")];
    if (!CROSS_REFERENCES.test(element.name)) return undefined;
    const endterm = book.withId(element.attribute("endterm") ?? "");
    return endterm ? [endterm] : linkText(targets[0]!, book, element);
  }

  async function follow(element: SourceElement): Promise<Referent> {
    if (element.attribute("fileref") || element.attribute("entityref")) return followMedia(element, files);
    const names = namesIn(element);
    const faults = names
      .filter((name) => isWhole && !targetOf(name))
      .map(({ text }): Fault =>
        book.excludedIds.has(text)
          ? {
              element,
              code: "excluded-target",
              message: `The conditions exclude the target of this link, "${text}".`,
            }
          : { element, code: "missing-id", message: `There is no id "${text}" in this publication.` },
      );
    const linkends = names.filter(({ attribute }) => attribute !== "endterm");
    const targets = [...linkends.map(targetOf), olinkTarget(element)].filter((each) => each !== undefined);
    if (targets[0]) {
      let label: Referent["label"];
      return {
        link: linkTo(targets[0]),
        // A check of the links has no need of their words.
        get label() {
          return (label ??= labelFor(element, targets));
        },
        faults,
      };
    }
    const address = linkends.length === 0 && addressOf(element)?.value;
    if (isWhole && !address && linkends.length === 0 && element.name === "olink")
      faults.push(unfollowed(element));
    return { faults, link: address ? await followAddress(address, element, files) : undefined };
  }

  return {
    members: [...book.files.keys()].map((url) => ({ url, scope: "", isIncluded: url !== root.url })),
    refusals: book.excess ? [problemOf({ element: root.root, message: book.excess })] : [],
    outline: () => [],
    profilingValues: [],
    follow,
    async assemble(publication, { url, isSkeleton }) {
      // The survey has followed every link, and nothing else in a book is checked.
      if (isSkeleton) return { root: undefined, problems: book.unprocessed.map(problemOf) };
      // An entity's file, read by itself, would give other elements than those that the book's links lead to.
      const first = url === undefined ? undefined : book.files.get(canonicalUrl(url));
      if (first && !book.keptFiles.has(first.origin.url)) return { root: undefined, problems: [] };
      const isEntity = first !== undefined && first.origin !== first.file;
      const { content, problems } = await (isEntity
        ? publication.expandNodes([first], "")
        : publication.expand(url ?? root.url));
      const top = content.find((node) => typeof node !== "string");
      const unprocessed = book.unprocessed.filter(({ element }) => !first || element.origin === first.origin);
      return {
        root: top && arrange(top, url === undefined ? undefined : book.numbers),
        problems: [...problems, ...unprocessed.map(problemOf)],
      };
    },
    keys: () => [],
    ids: (file) =>
      (file === root ? book.identified : file.root.subtree().filter(({ id }) => id)).map((element) => ({
        kind: "id",
        name: element.id!,
        reference: element.id!,
        element,
        follow: async () => ({ link: linkTo(element), label: nameOf(element, book) }),
      })),
    isTaken: (_definition, name) => book.withId(name) !== undefined,
    mentions: (element) => [
      ...idDefinition(element),
      ...namesIn(element).map((name) => ({ ...name, referents: async () => [targetOf(name) ?? []].flat() })),
    ],
  };
}

function unfollowed(olink: SourceElement): Fault {
  const target = ["targetdoc", "targetptr"].flatMap((name) => olink.attribute(name) ?? []).join("/");
  const message = `The olink to "${target}" leads out of this publication, so it is published as plain words. Publish the set that holds both, or use a link with an address.`;
  return omissionAt(olink, message);
}

/** What a picker calls an element. */
function nameOf(element: SourceElement, book: Book): Referent["label"] {
  const label = element.attribute("xreflabel");
  return label ? [label] : titleOf(element, book);
}

/** A file that lies beside the source goes with the publication. The address of a page, or any other, is relative to the published page. */
async function followAddress(
  address: string,
  { base }: SourceElement,
  files: Files,
): Promise<Referent["link"]> {
  const isFile =
    !isRemote(address) &&
    !/^\/|[#?]|(\/|\.(xml|x?html?))$/i.test(address) &&
    !(await files.probe(address, base));
  return isFile ? { url: resolveUrl(address, base)! } : { url: address, isExternal: true };
}

async function followMedia(element: SourceElement, files: Files): Promise<Referent> {
  const name = element.attribute("entityref") ?? "";
  const entity = element.attribute("fileref") ? undefined : element.file.type.dtd.entities.get(name);
  const [href, base] = entity ? [entity.systemId, entity.url] : [element.attribute("fileref"), element.base];
  if (!href) return faultAt(element, `No entity "${name}" is declared as a file.`);
  // A film or a sound is published as a link to it.
  const kind = /^(video|audio)data$/.test(element.name) ? "link" : "image";
  if (isRemote(href)) return { [kind]: { url: href, isExternal: true } };
  const url = resolveUrl(href, base)!;
  if (element.name === "textdata" || element.attribute("format") === "linespecific") {
    const text = await files.text(href, base, element.attribute("encoding"));
    return text instanceof Unavailable ? text.faultAt(element, href) : { content: [text], textUrl: url };
  }
  const failure = await files.probe(href, base);
  return failure ? failure.faultAt(element, href) : { [kind]: { url } };
}

export const vocabulary: Vocabulary = {
  refers,
  replaces: () => false,
  defines: ({ localName }) => NUMBERED.test(localName),
  sharesIds: true,
  outermostElements: ["set", "book"],
  markup,
  isPublication,
  isAside,
  open,
  profiling: {
    attributes: CONDITION_ATTRIBUTES,
    separator: ";",
    groups: (value) => [{ values: value.split(";").flatMap((each) => each.trim() || []) }],
  },
};
