/** How the look of an element changes once its reference is resolved. */
import type { Flag, ProfilingSyntax, Resolution, Verdict } from "../../assembly/index.ts";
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

const FLAG_STYLES = new Set(["bold", "italics", "underline", "double-underline", "overline", "line-through"]);

/** A filter file is as untrusted as a document, so only a plain colour reaches the page. */
const colour = (property: string, value = ""): string[] =>
  /^#?\w+$/.test(value) ? [`${property}:${value}`] : [];

const labels = (texts: readonly (string | undefined)[]): Ornament[] =>
  texts.flatMap((text) => (text ? { role: "generated", className: "tw-flag-text", parts: [{ text }] } : []));

/** Text among rows or cells would become a cell of its own. */
const takesLabels = ({ style }: Cursor): boolean => !/^table(?!-cell|-caption)/.test(style.display);

export function withProfiling(look: Look, node: Cursor, { attributes }: ProfilingSyntax): Look {
  const written = node.tag.attributes.filter(({ name }) => attributes.includes(name));
  if (written.length === 0) return look;
  const text = written.map(({ name, value }) => `${name}: ${value}`).join(", ");
  const label: Ornament[] = takesLabels(node)
    ? [{ role: "generated", className: "tw-profiling", parts: [{ text }] }]
    : [];
  return {
    ...look,
    className: `${look.className} tw-profiled`,
    attributes: { ...look.attributes, title: text },
    trailing: [...label, ...look.trailing],
  };
}

/** Greys what is excluded, and colours what is flagged. */
export function withVerdict(look: Look, node: Cursor, { isExcluded, flags }: Verdict): Look {
  if (isExcluded) {
    const attributes = { ...look.attributes, title: "Excluded by the condition set" };
    return { ...look, className: `${look.className} tw-excluded`, attributes };
  }
  if (flags.length === 0) return look;
  const css = flags.flatMap(({ color, background }) => [
    ...colour("color", color),
    ...colour("background-color", background),
  ]);
  const styles = flags.flatMap(({ styles }) => styles.filter((style) => FLAG_STYLES.has(style)));
  const shown: readonly Flag[] = takesLabels(node) ? flags : [];
  const onPaper = flags.some(({ background }) => background) ? ["tw-flag-filled"] : [];
  return {
    ...look,
    className: [look.className, "tw-flagged", ...onPaper, ...styles.map((style) => `tw-flag-${style}`)].join(
      " ",
    ),
    attributes: { ...look.attributes, style: [look.attributes.style ?? [], css].flat().join(";") },
    leading: [...look.leading, ...labels(shown.map(({ startText }) => startText))],
    trailing: [...labels(shown.map(({ endText }) => endText)), ...look.trailing],
  };
}
