/** What a drawing holds, in DrawingML or in the older VML: pictures, text boxes, and things of which only words are left. */
import { childOf, childrenOf, type TreeElement, treeText } from "../../xml/index.ts";
import { elementsNamed, Part, valueOf } from "../office/package.ts";
import type { InlineContent, WordBlock } from "./model.ts";
import { numberIn } from "./styles.ts";

export interface DrawingReader {
  readonly part: Part;
  blocksIn(textBox: TreeElement): WordBlock[];
  lose(what: string): void;
}

const UNITS_PER_PIXEL = 9525;
const PIXELS: Readonly<Record<string, number>> = { pt: 4 / 3, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, px: 1 };

/** What the frame around a picture says of it. */
interface Frame {
  readonly alt: string;
  readonly width?: number;
}

function frameOf(element: TreeElement, outer: Frame): Frame {
  const description = childOf(element, "docPr") ?? childOf(childOf(element, "nvPicPr"), "cNvPr");
  const alt =
    outer.alt ||
    valueOf(description, "descr") ||
    valueOf(description, "title") ||
    valueOf(element, "alt") ||
    "";
  // The pictures of a group are each smaller than it.
  if (/^(wgp|wpc|group)$/.test(element.tag.localName)) return { alt: "" };
  const [, amount, unit = ""] =
    /(?:^|;)\s*width:([\d.]+)(pt|in|cm|mm|px)/.exec(valueOf(element, "style") ?? "") ?? [];
  const width =
    (numberIn(childOf(element, "extent"), "cx") ?? 0) / UNITS_PER_PIXEL || Number(amount) * PIXELS[unit]!;
  return { alt, width: Math.round(width) || outer.width };
}

/** A file may offer a newer form and an older one. The first that has something that is read here counts. */
export function alternativeIn(choices: TreeElement): TreeElement | undefined {
  const isRead = (branch: TreeElement): boolean =>
    ["t", "blip", "imagedata", "delText"].some((name) => elementsNamed(branch, name).length > 0);
  return childrenOf(choices).find(isRead) ?? childrenOf(choices)[0];
}

const wordsIn = (lines: readonly string[]): InlineContent[] =>
  lines.flatMap((text): InlineContent[] =>
    text.trim()
      ? [
          { kind: "text", text },
          { kind: "break", isPage: false },
        ]
      : [],
  );

export function contentOfDrawing(drawing: TreeElement, reader: DrawingReader): InlineContent[] {
  const { part, lose } = reader;
  function visit(element: TreeElement | undefined, outer: Frame): InlineContent[] {
    if (!element) return [];
    const frame = frameOf(element, outer);
    switch (element.tag.localName) {
      case "AlternateContent":
        return visit(alternativeIn(element), frame);
      case "blip":
      case "imagedata": {
        const drawn = part.targetOf(elementsNamed(element, "svgBlip")[0], "embed");
        const source =
          drawn ?? ["embed", "id", "link", "href"].map((name) => part.targetOf(element, name)).find(Boolean);
        return source
          ? [{ kind: "image", source, ...frame, alt: frame.alt.replace(/\s+/g, " ").trim() }]
          : [];
      }
      case "txbxContent":
        lose("the frames and places of text boxes, whose text follows their paragraph");
        return [{ kind: "textBox", blocks: reader.blocksIn(element) }];
      case "textpath":
        return wordsIn([valueOf(element, "string") ?? ""]);
      case "relIds": {
        lose("the shapes of SmartArt, whose words are kept");
        const data = part.targetOf(element, "dm");
        const lines = elementsNamed(data instanceof Part ? data.tree : undefined, "p").map((line) =>
          elementsNamed(line, "t").map(treeText).join(""),
        );
        part.repeat(data instanceof Part ? (data.bytes?.length ?? 0) : 0);
        return [{ kind: "break", isPage: false }, ...wordsIn(lines)];
      }
      case "chart":
        lose("charts");
        return [];
      case "OLEObject":
        lose("embedded objects, of which only the picture is kept");
        return [];
      default:
        return childrenOf(element).flatMap((child) => visit(child, frame));
    }
  }
  const content = visit(drawing, { alt: "" });
  if (content.length === 0 && elementsNamed(drawing, "chart").length === 0) lose("drawn shapes and lines");
  return content;
}
