/** Finds the places that spell a file's path, an id or a key. */
import { atOnce, percentDecoded, resolveUrl } from "../base/index.ts";
import { writtenAttributes } from "../model/index.ts";
import { parsePairs } from "../review/index.ts";
import {
  escapeAttribute,
  IGNORING_SINK,
  type NamespaceScope,
  type Place,
  readDocumentInSlices,
  readFragment,
  type StartTag,
  XmlError,
  type XmlSink,
} from "../xml/index.ts";
import type { Name, Publication } from "./publication.ts";
import { addTo, type Origin, SourceElement, type SourceFile } from "./source.ts";
import type { Mention } from "./vocabulary.ts";

export interface Usage extends Place {
  /** The name or path, with XML's escapes undone. */
  readonly text: string;
  readonly isDefinition: boolean;
  readonly origin: Origin;
  /** Whether only a tracked change holds it, to bring it back if that is rejected. */
  readonly isPending?: boolean;
  /**
   * Where it is spelt in `origin`, with the quotes around it from the inside out. Undefined if it is not to be
   * rewritten there, as when an entity or a character reference spells it.
   */
  readonly range:
    { readonly from: number; readonly to: number; readonly quotes: readonly string[] } | undefined;
}

export interface PathUsage extends Usage {
  readonly base: string;
  readonly target: string;
}

interface Found {
  readonly element: SourceElement;
  readonly mention: Mention;
}

const usageKey = ({ url, line, column, text }: Usage): string => `${url} ${line} ${column} ${text}`;

async function* mentionsIn(publications: readonly Publication[]): AsyncGenerator<Found[]> {
  for (const publication of publications) {
    for (const [file, scopes] of (await publication.survey()).uses) {
      for (const scope of scopes) {
        const mentionsOf = (element: SourceElement): Found[] =>
          publication.steps.mentions(element, { scope, via: [] }).map((mention) => ({ element, mention }));
        yield file.root.subtree().flatMap(mentionsOf);
      }
    }
  }
}

/** The references that rejecting a tracked change would bring back. */
async function* pendingIn(publication: Publication): AsyncGenerator<Found & { readonly usage: Usage }> {
  for (const [file, scopes] of (await publication.survey()).uses) {
    for (const former of formerElements(file)) {
      const { element, values } = former;
      for (const mention of [...scopes].flatMap((scope) =>
        publication.steps.mentions(element, { scope, via: [] }),
      ))
        if (!mention.isDefinition && values.has(mention.attribute))
          yield { element, mention, usage: pendingUsage(former, mention) };
    }
  }
}

function pendingUsage(
  { element: { file }, values }: FormerElement,
  { attribute, start, text }: Mention,
): Usage {
  const value = values.get(attribute)!;
  const [from, to] = [value.offsetInFile(start), value.offsetInFile(start + text.length)];
  const range = value.text.startsWith(text, start) ? { from, to, quotes: value.quotes } : undefined;
  return { ...file.place(from), text, isDefinition: false, isPending: true, origin: file, range };
}

export async function referencedIds(publication: Publication): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const mentions of mentionsIn([publication])) {
    for (const { mention } of mentions)
      if (mention.kind === "id" && !mention.isDefinition) ids.add(mention.text);
  }
  return ids;
}

/** Every path that the publications' files spell, in attributes, in tracked changes and before the root element. */
export async function pathUsages(publications: readonly Publication[]): Promise<PathUsage[]> {
  const usages = new Map<string, PathUsage>();
  function add(usage: Usage, base: string): void {
    const target = resolveUrl(usage.text, base);
    if (target) usages.set(usageKey(usage), { ...usage, base, target });
  }
  for await (const mentions of mentionsIn(publications)) {
    for (const found of mentions) if (found.mention.kind === "file") add(usageOf(found), found.element.base);
  }
  for (const publication of publications) {
    for await (const { element, mention, usage } of pendingIn(publication)) {
      // A path that leads nowhere is mostly what an earlier tracked move replaced, and undoing that needs it as it is.
      const url = mention.kind === "file" && resolveUrl(usage.text, element.base);
      if (url && !(await publication.steps.files.probe(url))) add(usage, element.base);
    }
    for (const file of (await publication.survey()).uses.keys()) {
      for (const usage of prologUsages(file)) {
        // A name such as "topic.dtd" is often for a catalog, and no path at all.
        const url = resolveUrl(usage.text, file.url);
        if (url && !(await publication.steps.files.probe(url))) add(usage, file.url);
      }
    }
  }
  return [...usages.values()];
}

const PROLOG_PATH =
  /<!--[^]*?-->|(?:\bSYSTEM\s+|\bPUBLIC\s+(?:"[^"]*"|'[^']*')\s+|<\?xml-(?:model|stylesheet)\s[^>]*?\bhref\s*=\s*)(["'])([^:]+?)\1/dg;

function prologUsages(file: SourceFile): Usage[] {
  return [...file.text.slice(0, file.root.at).matchAll(PROLOG_PATH)].flatMap(
    ({ 1: quote, 2: text, indices }) => {
      if (!quote || !text) return [];
      const [from, to] = indices![2]!;
      return {
        ...file.place(from),
        text,
        isDefinition: false,
        origin: file,
        range: { from, to, quotes: [quote] },
      };
    },
  );
}

/**
 * The definition of an id or key, and all that is tied to it. A reference can mean one definition in
 * one publication or under one condition, and a second in another. Then both belong, and so do the
 * references to the second.
 */
export async function nameUsages(
  publications: readonly Publication[],
  { kind, name, element }: Name,
): Promise<Usage[]> {
  const placeKey = ({ origin, at }: SourceElement): string => `${origin.url} ${at}`;
  const usages = new Map<string, Usage>();
  const ties = new Map<string, string[]>();
  for await (const mentions of mentionsIn(publications)) {
    for (const found of mentions) {
      if (found.mention.kind !== kind || percentDecoded(found.mention.text) !== name) continue;
      const usage = usageOf(found);
      usages.set(usageKey(usage), usage);
      for (const referent of (await found.mention.referents?.()) ?? []) {
        addTo(ties, usageKey(usage), placeKey(referent));
        addTo(ties, placeKey(referent), usageKey(usage));
      }
    }
  }
  const tied = new Set([placeKey(element)]);
  for (const key of tied) for (const other of ties.get(key) ?? []) tied.add(other);
  for (const publication of publications) {
    for await (const { mention, usage } of pendingIn(publication)) {
      if (mention.kind !== kind || percentDecoded(mention.text) !== name) continue;
      if (!(await mention.referents?.())?.some((referent) => tied.has(placeKey(referent)))) continue;
      usages.set(usageKey(usage), usage);
      tied.add(usageKey(usage));
    }
  }
  return [...usages].flatMap(([key, usage]) => (tied.has(key) ? usage : []));
}

function usageOf({ element, mention }: Found): Usage {
  const range = rangeOf(element, mention);
  const { origin, at } = element;
  const { text, isDefinition = false } = mention;
  return { ...origin.place(range?.from ?? at), text, isDefinition, origin, range };
}

/** Escapes and line breaks shift offsets in a value, so the mention is found by counting its like. */
function rangeOf(element: SourceElement, { attribute, start, text }: Mention): Usage["range"] {
  const { origin, at, tag } = element;
  const written = writtenAttributes(tag.raw).find(({ name }) => name === attribute);
  if (!written || !origin.text.startsWith(tag.raw, at)) return undefined;
  const { quote, valueStart, end } = written;
  const spelling = escapeAttribute(text, quote);
  const value = element.attribute(attribute)!;
  const between = tag.raw.slice(valueStart, end - 1).split(spelling);
  if (between.length !== value.split(text).length) return undefined;
  const earlier = value.slice(0, start).split(text).length;
  const from = at + valueStart + between.slice(0, earlier).join(spelling).length;
  return { from, to: from + spelling.length, quotes: [quote] };
}

/** A stretch of a file, with its escapes undone. */
interface Unescaped {
  readonly text: string;
  /** Of the values that it lies in, the innermost first. */
  readonly quotes: readonly string[];
  offsetInFile(offset: number): number;
}

type Values = ReadonlyMap<string, Unescaped>;

interface FormerElement {
  readonly element: SourceElement;
  /** By attribute, the values that only an instruction holds. */
  readonly values: Values;
}

const PAIR = /([^\s="'<>]+)\s*=\s*(["'])([^]*?)\2/dg;
const ESCAPE = /&#?\w+;/g;
const HOLDS_FORMER = /<\?oxy_(delete|attributes)\s/;

const unescape = (escape: string): string => parsePairs(` value="${escape}"`).get("value")!;

/** The values in a tag or an instruction that stands at an offset of `outer`. */
function valuesIn(outer: Unescaped, raw = outer.text, at = 0): Values {
  const values = new Map<string, Unescaped>();
  for (const { 1: name, 2: quote, 3: written = "", indices } of raw.matchAll(PAIR)) {
    values.set(name!, {
      text: written.replace(ESCAPE, unescape),
      quotes: [quote!, ...outer.quotes],
      offsetInFile(offset) {
        let inWritten = offset;
        for (const { 0: escape, index } of written.matchAll(ESCAPE))
          if (index < inWritten) inWritten += escape.length - unescape(escape).length;
        return outer.offsetInFile(at + indices![3]![0] + inWritten);
      },
    });
  }
  return values;
}

/** Each spelling of an attribute's earlier values, in a `<change/>` and in those under it. */
function oldValues(name: string, change: Unescaped | undefined): Unescaped[] {
  if (!change) return [];
  const pairs = valuesIn(change);
  const source = pairs.get("tw_source");
  const spellings = [pairs.get("oldValue"), source && valuesIn(source).get(name)];
  return [...spellings.flatMap((each) => each ?? []), ...oldValues(name, pairs.get("tw_earlier"))];
}

function withValue(tag: StartTag, name: string, value: string, scope: NamespaceScope): StartTag {
  const [localName = name, prefix = ""] = name.split(":").reverse();
  const attribute = { name, prefix, localName, namespace: (prefix && scope[prefix]) || "", value };
  return { ...tag, attributes: [...tag.attributes.filter((each) => each.name !== name), attribute] };
}

interface Around {
  readonly element?: SourceElement;
  readonly scope?: NamespaceScope;
}

/**
 * The elements that rejecting a file's tracked changes would bring back. Their references are spelt inside
 * review instructions, and escaped once more for each value that they lie in.
 */
function formerElements(file: SourceFile): FormerElement[] {
  if (!HOLDS_FORMER.test(file.text)) return [];
  const { dtd, namespaces } = file.type;
  const present = new Map(
    file.root.subtree().flatMap((each) => (each.origin === file ? [[each.at, each]] : [])),
  );
  const found: FormerElement[] = [];

  function finder(within: Unescaped, outer: Around): XmlSink {
    const open = [outer];
    let changes: Values | undefined;
    return {
      ...IGNORING_SINK,
      startElement(tag, scope, at) {
        const [parent, offset] = [open.at(-1)!.element, within.offsetInFile(at)];
        const elementOf = (tag: StartTag): SourceElement =>
          new SourceElement(file, parent, tag, file, offset);
        const element = present.get(offset) ?? elementOf(tag);
        if (within.quotes.length > 0 && within.text.startsWith(tag.raw, at))
          found.push({ element, values: valuesIn(within, tag.raw, at) });
        for (const [name, change] of changes ?? []) {
          for (const value of oldValues(name, change))
            found.push({
              element: elementOf(withValue(tag, name, value.text, scope)),
              values: new Map([[name, value]]),
            });
        }
        changes = undefined;
        open.push({ element, scope });
      },
      endElement: () => void open.pop(),
      instruction(target, gap, data, at) {
        const raw = `<?${target}${gap}${data}?>`;
        if (!within.text.startsWith(raw, at)) return;
        if (target === "oxy_attributes") changes = valuesIn(within, raw, at);
        if (target !== "oxy_delete") return;
        const pairs = valuesIn(within, raw, at);
        for (const name of ["content", "tw_source"]) readDeleted(pairs.get(name), open.at(-1)!);
      },
    };
  }

  function readDeleted(content: Unescaped | undefined, around: Around): void {
    if (!content?.text.includes("<")) return;
    try {
      readFragment(content.text, finder(content, around), { dtd, scope: around.scope });
    } catch (error) {
      // What is ill-formed cannot come back as elements.
      if (!(error instanceof XmlError)) throw error;
    }
  }

  const whole: Unescaped = { text: file.text, quotes: [], offsetInFile: (offset) => offset };
  atOnce(readDocumentInSlices(file.text, finder(whole, {}), { url: file.url, dtd, namespaces }));
  return found;
}
