/** A deletion holds the changes that were in the content it took. They stay pending in its source. */
import { type Marker, Markers } from "../model/index.ts";
import { sourceOf } from "./markup.ts";
import { withPairs } from "./pairs.ts";
import { joinTokens, tokenize } from "./tokens.ts";

/** `change` says what becomes of each marker that the deletion holds. */
export function withHeldMarkers(
  deletion: Marker,
  change: (held: Markers) => readonly (Marker | undefined)[],
): Marker {
  const tokens = tokenize(sourceOf(deletion));
  const held = tokens.filter(({ marker }) => marker);
  change(Markers.of(held.map(({ marker }, pos) => ({ pos, marker: marker! })))).forEach((marker, index) =>
    Object.assign(held[index]!, { raw: marker?.raw, isDropped: !marker }),
  );
  return withPairs(deletion, { tw_source: joinTokens(tokens) });
}
