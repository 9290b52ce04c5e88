/** Balanced source text cut into tags, text and markers, so that changes can be undone byte for byte. */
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
  if (marker) return { kind: "marker", raw, marker };
  if (target === "tw_anchor") return { kind: "anchor", raw };
  if (!raw.startsWith("<")) return { kind: "text", raw };
  if (raw.startsWith("</")) return { kind: "end", raw };
  return { kind: /^<[!?]/.test(raw) || raw.endsWith("/>") ? "leaf" : "start", raw };
}

export function tokenize(source: string): Token[] {
  const tokens = Array.from(source.matchAll(TOKEN), ([raw, target]) => tokenOf(raw, target));
  const items = tokens.flatMap(({ marker }) => marker ?? []);
  const openTags: Token[] = [];
  let insertion: Token | undefined;
  let slot = 0;
  for (const token of tokens) {
    const kind = token.marker?.kind;
    if (kind) slot++;
    if (kind === "insertStart") insertion = insertionAt({ items }, slot) && token;
    else token.insertion = insertion;
    if (kind === "insertEnd") insertion = undefined;
    if (token.kind === "start") openTags.push(token);
    const start = token.kind === "end" ? openTags.pop() : undefined;
    if (start) [start.mate, token.mate] = [token, start];
  }
  return tokens;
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
export function joinTokens(tokens: readonly Token[]): string {
  let [source, text] = ["", ""];
  for (const { kind, raw, isDropped } of tokens) {
    if (isDropped) continue;
    if (kind === "text") text += raw;
    else [source, text] = [source + text.replaceAll("]]>", "]]&gt;") + raw, ""];
  }
  return source + text.replaceAll("]]>", "]]&gt;");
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
