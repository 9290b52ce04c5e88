/** Finds the places that spell a file's path, an id or a key. */
import { addTo, percentDecoded, resolveUrl } from "../base/index.ts";
import { writtenAttributes } from "../model/index.ts";
import { escapeAttribute, type Place } from "../xml/index.ts";
import type { FormerElement } from "./pending-changes.ts";
import type { Name, Publication } from "./publication.ts";
import { type Origin, SourceElement, type SourceFile } from "./source.ts";
import type { Survey } from "./survey.ts";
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

/** A publication, with those of its files that are to be looked through. */
export interface Surveyed extends Pick<Survey, "uses"> {
  readonly publication: Publication;
}

interface Found {
  readonly element: SourceElement;
  readonly mention: Mention;
}

const usageKey = ({ url, line, column, text }: Usage): string => `${url} ${line} ${column} ${text}`;

async function* mentionsIn(publications: readonly Surveyed[]): AsyncGenerator<Found[]> {
  for (const { publication, uses } of publications) {
    for (const [file, scopes] of uses) {
      for (const scope of scopes) {
        const mentionsOf = (element: SourceElement): Found[] =>
          publication.follower.mentions(element, { scope, via: [] }).map((mention) => ({ element, mention }));
        yield file.root.subtree().flatMap(mentionsOf);
      }
    }
  }
}

/** The references that rejecting a tracked change would bring back. */
async function* pendingIn({
  publication,
  uses,
}: Surveyed): AsyncGenerator<Found & { readonly usage: Usage }> {
  const { formerElements } = await import("./pending-changes.ts");
  for (const [file, scopes] of uses) {
    for (const former of formerElements(file)) {
      const { element, values } = former;
      for (const mention of [...scopes].flatMap((scope) =>
        publication.follower.mentions(element, { scope, via: [] }),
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

export async function referencedIds(publication: Surveyed): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const mentions of mentionsIn([publication])) {
    for (const { mention } of mentions)
      if (mention.kind === "id" && !mention.isDefinition) ids.add(mention.text);
  }
  return ids;
}

/** Every path that the publications' files spell, in attributes, in tracked changes and before the root element. */
export async function pathUsages(publications: readonly Surveyed[]): Promise<PathUsage[]> {
  const usages = new Map<string, PathUsage>();
  function add(usage: Usage, base: string): void {
    const target = resolveUrl(usage.text, base);
    if (target) usages.set(usageKey(usage), { ...usage, base, target });
  }
  for await (const mentions of mentionsIn(publications)) {
    for (const found of mentions) if (found.mention.kind === "file") add(usageOf(found), found.element.base);
  }
  for (const { publication, uses } of publications) {
    for await (const { element, mention, usage } of pendingIn({ publication, uses })) {
      // A path that leads nowhere is mostly what an earlier tracked move replaced, and undoing that needs it as it is.
      const url = mention.kind === "file" && resolveUrl(usage.text, element.base);
      if (url && !(await publication.files.probe(url))) add(usage, element.base);
    }
    for (const file of uses.keys()) {
      for (const usage of prologUsages(file)) {
        // A name such as "topic.dtd" is often for a catalog, and no path at all.
        const url = resolveUrl(usage.text, file.url);
        if (url && !(await publication.files.probe(url))) add(usage, file.url);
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
  publications: readonly Surveyed[],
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
  const { origin, at, tag, file } = element;
  if (file.converted) {
    const spelt = file.converted.values.find((each) => each.element === at && each.attribute === attribute);
    const from = spelt ? spelt.at + start : -1;
    return spelt && origin.text.startsWith(text, from)
      ? { from, to: from + text.length, quotes: [] }
      : undefined;
  }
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
