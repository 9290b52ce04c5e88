/** Puts together two sets of edits to one text. */
import { sharedEnds } from "../../../base/index.ts";
import { aligned } from "./differences.ts";

interface Change {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** A tag, an instruction or a reference is one token, so that no merge makes one that nobody wrote. */
const tokensOf = (text: string): string[] =>
  text.match(/<[^<>]*>|&#?[\w.-]+;|[\p{L}\p{M}\p{N}]+|\r\n|[^]/gu) ?? [];

/** Undefined if both change the same stretch. What both insert at one place stands in the order given. */
export function mergeTexts(base: string, first: string, second: string): string | undefined {
  const tokens = tokensOf(base);
  const changes = [first, second].flatMap((text) => changesTo(tokens, tokensOf(text)));
  let merged = "";
  let last: Change = { from: 0, to: 0, text: "" };
  for (const change of changes.sort((a, b) => a.from - b.from || a.to - b.to)) {
    const isAtSamePlace = change.from === last.from && change.to === last.to;
    if (isAtSamePlace && change.text === last.text) continue;
    // The grammar may have room for only one of two new elements.
    const competes = isAtSamePlace && [last, change].every(({ text }) => /<[^?!]/.test(text));
    if (change.from < last.to || competes) return undefined;
    merged += base.slice(last.to, change.from) + change.text;
    last = change;
  }
  return merged + base.slice(last.to);
}

function changesTo(base: string[], version: string[]): Change[] {
  let offset = 0;
  return aligned(base, version).flatMap(({ isSame, left, right }) => {
    const [from, old, text] = [offset, left.join(""), right.join("")];
    offset += old.length;
    return isSame ? [] : narrowed({ from, to: offset, text }, old);
  });
}

/** Letters typed against a word are an insertion, and not a new word in its place. */
function narrowed(change: Change, old: string): Change {
  const { from, text } = change;
  if (/[<&]/.test(old)) return change;
  const letters = [...text];
  const { head, tail } = sharedEnds([...old], letters);
  if (head + tail < [...old].length) return change;
  const at = from + letters.slice(0, head).join("").length;
  return { from: at, to: at, text: letters.slice(head, letters.length - tail).join("") };
}
