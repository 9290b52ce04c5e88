/** Balanced source text cut into tags, text and markers, so that changes can be undone byte for byte. */
import { asPart, atOnce, forEachInBatches, type Progressing } from "../base/index.ts";
import {
  carriesEmptyTag,
  EMPTY_TAG_PAIR,
  type Marker,
  markerFor,
  nameEnd,
  withEmptyTag,
} from "../model/index.ts";
import { insertionAt } from "./markup.ts";

export interface Token {
  /** "leaf": an empty-element tag, a comment, a CDATA section or an ordinary instruction. */
  readonly kind: "start" | "end" | "leaf" | "text" | "marker" | "anchor";
  raw: string;
  readonly marker?: Marker;
  /** The start marker of the insertion that it lies in, or that it closes. */
  insertion?: Token;
  /** An element's other tag. */
  mate?: Token;
  isDropped?: boolean;
}

const TOKEN = /<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<\?([^\s?]+)[^]*?\?>|<(?:[^>"']|"[^"]*"|'[^']*')*>|[^<]+|</g;

export const isTag = ({ kind }: Token): boolean => kind === "start" || kind === "end";
export const isElementStart = ({ kind, raw }: Token): boolean =>
  kind === "start" || (kind === "leaf" && !/^<[!?]/.test(raw));
export const isContent = ({ kind }: Token): boolean => kind !== "marker" && kind !== "anchor";

export function tagNameOf({ raw }: Token): string {
  const tag = raw.replace(/^<\/?/, "");
  return tag.slice(0, nameEnd(tag));
}

function tokenOf(raw: string, target: string | undefined): Token {
  const marker = target === undefined ? undefined : markerFor(target, raw);
  const kind = marker ? "marker" : target === "tw_anchor" ? "anchor" : kindOf(raw);
  // With all their fields from the start, tokens have one shape.
  return { kind, raw, marker, insertion: undefined, mate: undefined, isDropped: undefined };
}

function kindOf(raw: string): Token["kind"] {
  if (raw[0] !== "<") return "text";
  if (raw[1] === "/") return "end";
  return raw[1] === "!" || raw[1] === "?" || raw.endsWith("/>") ? "leaf" : "start";
}

/** One after another, with no insertion and no mate. */
export function* looseTokens(source: string): Generator<Token> {
  for (const match of source.matchAll(TOKEN)) yield tokenOf(match[0], match[1]);
}

export const tokenize = (source: string): Token[] => atOnce(tokenizeInSlices(source));

export function* tokenizeInSlices(source: string): Progressing<Token[]> {
  const [tokens, items]: [Token[], Marker[]] = [[], []];
  let done = 0;
  for (const token of looseTokens(source)) {
    if (token.marker) items.push(token.marker);
    done += token.raw.length;
    if (tokens.push(token) % 2048 === 0) yield (0.8 * done) / source.length;
  }
  const openTags: Token[] = [];
  let insertion: Token | undefined;
  let slot = 0;
  const relate = (token: Token): void => {
    const kind = token.marker?.kind;
    if (kind) slot++;
    if (kind === "insertStart") insertion = insertionAt({ items }, slot) && token;
    else token.insertion = insertion;
    if (kind === "insertEnd") insertion = undefined;
    if (token.kind === "start") openTags.push(token);
    const start = token.kind === "end" ? openTags.pop() : undefined;
    if (start) [start.mate, token.mate] = [token, start];
  };
  yield* asPart(forEachInBatches(tokens, relate), 0.8, 1);
  return tokens;
}

/** The start of balanced source, of about this length, with whatever is open there closed. */
export function excerptOf(source: string, length: number): string {
  if (source.length <= length) return source;
  const open: Token[] = [];
  let excerpt = "";
  for (const token of looseTokens(source)) {
    const room = length - excerpt.length;
    if (token.kind === "start") open.push(token);
    if (token.kind === "end") open.pop();
    excerpt += token.raw.length > room ? shortened(token, room) : token.raw;
    if (token.raw.length >= room) break;
  }
  return open.reduceRight((text, start) => `${text}</${tagNameOf(start)}>`, excerpt);
}

/** Text is cut between two characters, and a tag not at all. */
function shortened({ kind, raw }: Token, length: number): string {
  const start = raw.slice(0, Math.max(length, 100)).replace(/[\ud800-\udbff]$/, "");
  if (kind === "text") return start.replace(/&[^;&]*$/, "");
  if (kind === "marker") return "";
  const end = raw.startsWith("<!--")
    ? " -->"
    : raw.startsWith("<![")
      ? "]]>"
      : raw.startsWith("<?")
        ? "?>"
        : "";
  return end && start.length < raw.length - 3 ? start + end : raw;
}

export const isBalanced = (source: string): boolean =>
  tokenize(source).every((token) => !isTag(token) || token.mate);

/** How many more elements the source opens than it closes. */
export const depthGain = (source: string): number =>
  tokenize(source).reduce((sum, { kind }) => sum + Number(kind === "start") - Number(kind === "end"), 0);

/** The source without its tags. */
export const textIn = (source: string): string =>
  joinTokens(tokenize(source).filter(({ kind }) => kind === "text"));

/** The source of what is left. Text that now meets is kept from spelling `]]>`. */
export const joinTokens = (tokens: readonly Token[]): string => atOnce(joinInSlices(tokens));

export function* joinInSlices(tokens: readonly Token[]): Progressing<string> {
  const [joined, pieces]: [string[], string[]] = [[], []];
  let text = "";
  const withText = (raw: string): string =>
    (text.includes("]]>") ? text.replaceAll("]]>", "]]&gt;") : text) + raw;
  yield* forEachInBatches(tokens, ({ kind, raw, isDropped }) => {
    if (isDropped) return;
    if (kind === "text") return void (text += raw);
    if (pieces.push(withText(raw)) === 2048) joined.push(pieces.splice(0).join(""));
    text = "";
  });
  return [...joined, ...pieces, withText("")].join("");
}

/** Writes `<p/>` again where a dropped change had opened it, or hands the ending on to the next marker in it. */
export function closeEmptied(tokens: readonly Token[]): void {
  let start: Token | undefined;
  let ending: string | undefined;
  for (const token of tokens) {
    if (token.isDropped) {
      if (token.marker) ending ??= EMPTY_TAG_PAIR.exec(token.raw)?.[1];
      // From here on, an ending is that of the dropped element.
      if (token.kind === "start") ending ??= "";
      continue;
    }
    if (token.marker && !carriesEmptyTag(token.marker)) continue;
    if (start && ending && token === start.mate) {
      start.raw = `${start.raw.slice(0, -1)}${ending}>`;
      token.isDropped = true;
    } else if (start && ending && token.marker) {
      token.raw = withEmptyTag(token.raw, ending);
    }
    [start, ending] = [token.kind === "start" ? token : undefined, undefined];
  }
}
