/** Sound and film. Only a file of the project is played in the page, since the output asks nothing of the network. */
import type { Addresses } from "./attachments.ts";
import { element, startTag } from "./html.ts";
import type { Part } from "./part.ts";

const OF_THE_PLAYER = /^(media-source|media-track|poster|fallback)$/;

/** Undefined for anything else, and for a recording that can only be linked to. `write` gives the HTML of parts. */
export function playerHtml(
  media: Part,
  { addressOf }: Addresses,
  write: (parts: Part[]) => string,
): string | undefined {
  if (media.role !== "video" && media.role !== "audio") return undefined;
  const children = [...media.childElements()];
  const withRole = (role: string): Part[] => children.filter((child) => child.role === role);
  const fileOf = (part: Part): string | undefined =>
    part.composed.link?.isExternal ? undefined : addressOf(part);
  const sources = [media, ...withRole("media-source")].flatMap((part) => fileOf(part) ?? []);
  if (sources.length === 0) return undefined;

  const flag = (name: string): string | undefined => (media.attribute(name) === "true" ? "" : undefined);
  const pixels = (name: string): string | undefined => /^(\d+)(px)?$/.exec(media.attribute(name) ?? "")?.[1];
  const attributes = {
    // Without controls it could be started only by playing at once.
    controls: media.attribute("controls") === "false" && flag("autoplay") === "" ? undefined : "",
    ...Object.fromEntries(["autoplay", "loop", "muted"].map((name) => [name, flag(name)])),
    poster: withRole("poster").map(fileOf)[0],
    width: pixels("width"),
    height: pixels("height"),
    style: "display:block;max-width:100%",
  };
  const tracks = withRole("media-track").flatMap((track) => {
    const [src, kind, srclang] = [fileOf(track), track.attribute("kind"), track.attribute("srclang")];
    return src ? startTag("track", { src, kind, srclang, label: track.text() }) : [];
  });
  const inside = sources.map((src) => startTag("source", { src })).join("") + tracks.join("");
  const beside = children.filter(({ role }) => !OF_THE_PLAYER.test(role ?? ""));
  return element(media.role, attributes, inside + write(withRole("fallback"))) + write(beside);
}
