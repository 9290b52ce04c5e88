/** The images that a publication shows, and their areas that lead somewhere. */
import { isRemote, resolveUrl } from "../base/index.ts";
import type { ContentPart } from "../style/index.ts";
import { element, startTag } from "./html.ts";
import type { Part } from "./part.ts";

/** Undefined for one on the web, which is never fetched. */
export function imageUrlOf(
  part: Part,
  { href, base }: Extract<ContentPart, { kind: "image" }>,
): string | undefined {
  const from = base ?? part.composed.source?.base;
  return isRemote(href) || href.startsWith("data:") || !from ? undefined : resolveUrl(href, from);
}

/** The URLs of the files that a part shows, itself or through its stylesheet. */
export function imagesOf(part: Part): string[] {
  const { image } = part.composed;
  const keyed = image && !image.isExternal ? [image.url] : [];
  if (!part.cascade.generatesContent(part.style)) return keyed;
  const { outerBefore, before, content, after, outerAfter } = part.cascade.generated(part, part.style);
  const parts = [
    ...(image ? [] : content),
    ...[...outerBefore, before, after, ...outerAfter].flatMap((box) => box?.parts ?? []),
  ];
  return [...keyed, ...parts.flatMap((each) => (each.kind === "image" && imageUrlOf(part, each)) || [])];
}

/** A setting of the area, or the text of its child with that role. */
const factOf = (area: Part, name: string): string =>
  area.setting(name) ?? [...area.childElements()].find(({ role }) => role === name)?.text() ?? "";

const areasIn = (parent: Part): Part[] =>
  [...parent.childElements()].flatMap((child) => (child.role === "area" ? child : areasIn(child)));

/** The part with the role `image-map` whose picture this is. */
export function imageMapOf({ parent }: Part): Part | undefined {
  return [parent, parent?.parent].find((holder) => holder?.role === "image-map");
}

export function mapElement(holder: Part, name: string, hrefOf: (link: Part) => string | undefined): string {
  const areas = areasIn(holder).map((area) => {
    const link = [area, ...area.childElements()].find(({ composed }) => composed.link);
    const href = link && hrefOf(link);
    const numbers = factOf(area, "coords").match(/-?[\d.]+/g) ?? [];
    const named = /^(rect|circle|poly|default)/.exec(factOf(area, "shape").toLowerCase())?.[0];
    const shape = named ?? (numbers.length === 3 ? "circle" : numbers.length > 4 ? "poly" : "rect");
    const coords = numbers.join() || undefined;
    if (!href || (!coords && shape !== "default")) return "";
    return startTag("area", { shape, coords, href, alt: link.text() });
  });
  return areas.some(Boolean) ? element("map", { name }, areas.join("")) : "";
}

/** The nearest text with the role `alt`: in the image, or beside it in what holds it. */
export function alternativeTo(image: Part): string {
  for (const holder of [image, image.parent, image.parent?.parent]) {
    const alt = [...(holder?.childElements() ?? [])].find(({ role }) => role === "alt");
    if (alt) return alt.text();
  }
  return image.attribute("alt") ?? "";
}
