/** An element with a `-tw-mark`, such as a footnote, shrinks to that mark while the writer is elsewhere. */
import type { Cursor } from "../model/index.ts";
import type { Look } from "./look.ts";

/** How much of the text a hover shows. */
const TITLE_LENGTH = 600;

export const hasMark = ({ context, style }: Cursor): boolean =>
  context.cascade.valueOf(style, "-tw-mark") !== undefined;

/** The content stays in the drawing, unseen, so that positions need no mapping. */
export function asMark(look: Look, element: Cursor): Look {
  const { node, context, style } = element;
  const text = context.cascade.markOf(element, style);
  const lines = element.hasText ? [node] : node.children;
  const title = lines.map(({ textContent }) => textContent).join("\n");
  return {
    ...look,
    className: `${look.className} tw-as-mark`,
    attributes: { ...look.attributes, title: title.slice(0, TITLE_LENGTH) },
    leading: [{ role: "generated", className: "", parts: [{ text }] }],
    trailing: [],
  };
}
