/** How the look of an element changes once its reference is resolved. */
import type { Resolution } from "../../assembly/index.ts";
import { fileNameOf } from "../../base/index.ts";
import type { Cursor } from "../../model/index.ts";
import type { Look, LookOptions, Ornament, OrnamentPart } from "../look.ts";

/** What CSS's `content` puts in the element itself, as opposed to before or after it. */
const isOwnContent = ({ role, className }: Ornament): boolean => role === "generated" && className === "";

function withOwnContent(look: Look, part: OrnamentPart): Look {
  const content: Ornament = { role: "generated", className: "", parts: [part] };
  return {
    ...look,
    leading: [...look.leading.filter((ornament) => !isOwnContent(ornament)), content],
    trailing: look.trailing.map((each) =>
      each.role === "placeholder" ? { ...each, className: "tw-blank", parts: [] } : each,
    ),
  };
}

/** An image that a key supplies. One with an address of its own is the stylesheet's to show. */
export function withImage(look: Look, node: Cursor, url: string, { imageUrl }: LookOptions): Look {
  const hasImage = look.leading.some(({ parts }) => parts.some((part) => "image" in part));
  if (hasImage || !look.leading.some(isOwnContent)) return look;
  const height = /^\d+(?=(px)?$)/.exec(node.attribute("height") ?? "")?.[0];
  const part = {
    image: imageUrl(url, node.context.url) ?? "",
    name: fileNameOf(url),
    height: height && `${height}px`,
  };
  return withOwnContent({ ...look, className: `${look.className} tw-keyed-image` }, part);
}

/**
 * A phrase reads as its key's text or its target's title. A block, such as a map's entry, gains that title.
 * `part` is the text with its markup.
 */
export function withText(
  look: Look,
  node: Cursor,
  { link }: Resolution,
  text: string,
  part: OrnamentPart = { text },
): Look {
  if (!node.isBlock) {
    const className = link ? look.className : `${look.className} tw-keyed-text`;
    return node.isEmpty ? withOwnContent({ ...look, className }, part) : look;
  }
  const index = look.leading.findIndex(isOwnContent);
  if (index < 0) return node.isEmpty ? withOwnContent(look, part) : look;
  const isSaid =
    look.leading.some(({ parts }) => parts.some((each) => "text" in each && each.text.includes(text))) ||
    node.node.firstChild?.textContent.includes(text);
  const title: Ornament = { role: "generated", className: "tw-target-title", parts: [part] };
  return isSaid ? look : { ...look, leading: look.leading.toSpliced(index, 0, title) };
}

/** Names the source that a hover offers to open. */
export function withSource(look: Look, url: string | undefined, isExternal = false): Look {
  if (!url) return look;
  return { ...look, attributes: { ...look.attributes, "data-source": isExternal ? url : fileNameOf(url) } };
}

/** For a list item that follows a reused range of items. */
export function renumbered(look: Look, extra: number): Look {
  const style = look.attributes.style?.replace(/(?<=list-item )-?\d+/, (number) =>
    String(Number(number) + extra),
  );
  return style ? { ...look, attributes: { ...look.attributes, style } } : look;
}
