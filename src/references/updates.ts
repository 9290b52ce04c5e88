/** The smallest edits that keep references true when a file, id or key gets a new name. */
import { referToUnencodable } from "../model/index.ts";
import { decodeXml, escapeAttribute } from "../xml/index.ts";
import { addTo, type Origin } from "./source.ts";
import { percentDecoded, relativeUrl, resolveUrl } from "./urls.ts";
import type { PathUsage, Usage } from "./usages.ts";

/** Offsets count characters of the file's text, after any byte-order mark. */
export interface TextEdit {
  readonly from: number;
  readonly to: number;
  readonly line: number;
  readonly column: number;
  readonly before: string;
  readonly after: string;
}

export interface FileUpdate {
  /** Before any move. */
  readonly url: string;
  /** In order, and never overlapping. */
  readonly edits: readonly TextEdit[];
}

export interface UpdatePlan {
  readonly files: readonly FileUpdate[];
  /** References that an entity spells. The writer has to change these. */
  readonly unchanged: readonly Usage[];
}

export function planUpdates(changes: readonly (readonly [usage: Usage, text: string])[]): UpdatePlan {
  const byUrl = new Map<string, TextEdit[]>();
  const unchanged: Usage[] = [];
  for (const [usage, text] of changes) {
    if (usage.range) addTo(byUrl, usage.url, editOf(usage.origin, usage.range, text));
    else unchanged.push(usage);
  }
  const files = [...byUrl].map(([url, edits]) => ({ url, edits: edits.sort((a, b) => a.from - b.from) }));
  return { files: files.sort((a, b) => (a.url < b.url ? -1 : 1)), unchanged };
}

function editOf(
  { text, lines }: Origin,
  { from, to, quote }: NonNullable<Usage["range"]>,
  after: string,
): TextEdit {
  return {
    from,
    to,
    ...lines.locate(from),
    before: text.slice(from, to),
    after: escapeAttribute(after, quote),
  };
}

/** `from` and `to` are two files, or two folders ending in a slash. */
export function planMove(usages: readonly PathUsage[], from: string, to: string): UpdatePlan {
  const moved = (url: string): string =>
    url === from || (from.endsWith("/") && url.startsWith(from)) ? to + url.slice(from.length) : url;
  return planUpdates(
    usages.flatMap((usage) => {
      const [base, target] = [moved(usage.base), moved(usage.target)];
      if (resolveUrl(usage.text, base) === target) return [];
      return [[usage, speltLike(usage.text, relativeUrl(target, base))] as const];
    }),
  );
}

/** Keeps the writer's habits: a leading `./`, and spaces and letters that are not percent-encoded. */
function speltLike(old: string, path: string): string {
  const readable = old.includes("%") ? path : path.replace(/(%[89a-f][\da-f])+/gi, percentDecoded);
  const spaced = old.includes(" ") ? readable.replaceAll("%20", " ") : readable;
  return old.startsWith("./") && !spaced.startsWith(".") ? `./${spaced}` : spaced;
}

/** The file with its edits made, in its own encoding; undefined if it has changed since they were planned. */
export function applyUpdate(bytes: Uint8Array, { url, edits }: FileUpdate): Uint8Array | undefined {
  const { text, codec } = decodeXml(bytes, { url });
  if (edits.some(({ from, to, before }) => text.slice(from, to) !== before)) return undefined;
  const pieces = edits.map(
    ({ from, after }, index) =>
      text.slice(edits[index - 1]?.to ?? 0, from) + referToUnencodable(after, codec),
  );
  return codec.encode(pieces.join("") + text.slice(edits.at(-1)?.to ?? 0));
}
