/**
 * The check of authorship for a whole file that comes through the file routes. Each of its review marks is the
 * sender's and made just now, or is one that the project has already: in this file, in an earlier version, or in the
 * file that it was copied from.
 */
import { CONFLICT_PAIR, parseTimestamp } from "../../../review/index.ts";
import { checkAttribution, type Claim, type Claims, claimsIn, Withdrawn } from "../../../sync/index.ts";
import { type Codec, decodeXml } from "../../../xml/index.ts";

/** How far a writer's clock may be from the server's, with the time that a preview stays open. */
const LEEWAY_MS = 30 * 60_000;

/** The reason to refuse the bytes, if there is one. `sources` are read only as far as it takes. */
export async function forgeryIn(
  bytes: Uint8Array,
  sender: string,
  sources: AsyncIterable<Uint8Array>,
): Promise<string | undefined> {
  const isSendersNow = (stamp: string, { author }: Claim): boolean =>
    author === sender &&
    Math.abs(Number(parseTimestamp(JSON.parse(stamp)[2] ?? "")) - Date.now()) < LEEWAY_MS;
  let open = [...claimsOf(bytes)].filter(([stamp, claim]) => !isSendersNow(stamp, claim));
  if (open.length === 0) return undefined;
  for await (const source of sources) {
    const known = claimsOf(source);
    open = open.filter(
      ([stamp, claim]) => !known.has(stamp) || !isBorneOut(new Map([[stamp, claim]]), known, sender),
    );
    if (open.length === 0) return undefined;
  }
  if (Buffer.from(bytes).includes(` ${CONFLICT_PAIR}="`)) return "decide on its conflicts first";
  const { author } = open[0]![1];
  return author === sender
    ? "a change or comment of yours has another time than the server's. Check your computer's clock"
    : `it would put something under the name of ${author || "someone else"} that they did not write`;
}

function isBorneOut(after: Claims, before: Claims, sender: string): boolean {
  try {
    checkAttribution({ before, after }, sender, new Withdrawn());
    return true;
  } catch {
    return false;
  }
}

function claimsOf(bytes: Uint8Array): Claims {
  let decoded: { text: string; codec: Codec };
  try {
    decoded = decodeXml(bytes);
  } catch {
    // It may yet be opened in an encoding that the writer names.
    decoded = decodeXml(bytes, { encoding: "ISO-8859-1" });
  }
  return claimsIn(decoded.text, decoded.codec);
}
