import type { Node } from "prosemirror-model";
import { pictureKind } from "../../edit/index.ts";
import { type Cursor, standaloneXml, withEntitiesExpanded } from "../../model/index.ts";
import type { OrnamentPart } from "../look.ts";

/** In an `img`, SVG runs no script and loads nothing. */
export const svgUrl = (xml: string): string => `data:image/svg+xml,${encodeURIComponent(xml)}`;

const parts = new WeakMap<Node, OrnamentPart>();

/** What to draw for MathML or SVG in the document; undefined for any other node. */
export function picturePart(element: Cursor): OrnamentPart | undefined {
  const kind = pictureKind(element);
  if (!kind) return undefined;
  const { node } = element;
  if (!parts.has(node)) {
    const xml = standaloneXml(node.copy(withEntitiesExpanded(node.content)));
    parts.set(node, kind === "math" ? { formula: xml } : { image: svgUrl(xml), name: "SVG drawing" });
  }
  return parts.get(node);
}
