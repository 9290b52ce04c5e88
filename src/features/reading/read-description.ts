/** Reads what `describe.ts` wrote. Any page can write to the clipboard, so it is trusted no more than other HTML. */
import { fileNameOf } from "../../base/index.ts";
import { isNCName } from "../../xml/index.ts";
import {
  type Block,
  type Image,
  NOTE_TYPES,
  rebased,
  ROLES,
  TEXT_STYLES,
  textOfBlocks,
} from "../paste/index.ts";
import type { Flow, FlowItem } from "./flow.ts";
import { type Format, linkTarget } from "./format.ts";
import {
  attributeOf,
  type Declarations,
  descendants,
  type HtmlElement,
  isHtmlElement,
  parseHtml,
  textOf,
} from "./html.ts";
import { Reader } from "./read-html.ts";

export interface Description {
  readonly blocks: readonly Block[];
  /** What its source had, and it has not. */
  readonly losses: readonly string[];
  /** Whether it is words from within a line. */
  readonly isWords: boolean;
}

/** Addresses that were relative to `from` are made relative to `to`. */
export function readDescription(html: string, from: string, to: string): Description {
  const root = parseHtml(html);
  const isInset = (element: HtmlElement): boolean => /^(footnote|comment)$/.test(kindOf(element));
  const elements = (enters?: (element: HtmlElement) => boolean): HtmlElement[] =>
    [...descendants(root, (node) => !isHtmlElement(node) || enters?.(node) !== false)].filter(isHtmlElement);
  return {
    blocks: new DescriptionReader(root, from, to).blocksOf(root.childNodes, {}),
    losses: elements()
      .filter((each) => kindOf(each) === "lost")
      .flatMap((each) => attributeOf(each, "title") ?? []),
    isWords: !elements((each) => !isInset(each)).some(({ tagName }) => tagName === "div"),
  };
}

const kindOf = (element: HtmlElement): string => attributeOf(element, "data-is") ?? "";

const oneLine = (text: string): string => text.replace(/[ \t\n]+/g, " ").trim();

function idOf(element: HtmlElement): string | undefined {
  const id = attributeOf(element, "id");
  return id && isNCName(id) ? id : undefined;
}

class DescriptionReader extends Reader {
  protected override readonly isExact = true;

  constructor(
    root: HtmlElement,
    private readonly from: string,
    private readonly to: string,
  ) {
    super(root);
  }

  protected override formatIn(element: HtmlElement, outer: Format, css?: Declarations): Format {
    const format = { ...super.formatIn(element, outer, css) };
    const [kind, condition] = [kindOf(element), attributeOf(element, "data-if")];
    if (condition) format.conditions = [...(outer.conditions ?? []), condition];
    if (ROLES.some((role) => role === kind)) for (const role of ROLES) format[role] = false;
    for (const style of TEXT_STYLES) if (style === kind) format[style] = true;
    if (kind === "link") {
      const address = rebased(attributeOf(element, "data-href") ?? "", this.from, this.to);
      const href = linkTarget(address.startsWith("#") ? fileNameOf(this.from) + address : address);
      format.link = href ? { href, to: attributeOf(element, "data-to") } : undefined;
    }
    return format;
  }

  protected override element(element: HtmlElement, outer: Format, flow: Flow): void {
    const id = idOf(element);
    if (id) flow.identified(id, () => this.described(element, outer, flow));
    else this.described(element, outer, flow);
  }

  private described(element: HtmlElement, outer: Format, flow: Flow): void {
    const format = this.formatIn(element, outer);
    const blocks = (): Block[] => this.blocksOf(element.childNodes, { conditions: format.conditions });
    const parts = (): string[] => element.childNodes.map((part) => oneLine(textOf(part))).filter(Boolean);
    switch (kindOf(element)) {
      case "footnote":
        return flow.inset({ kind: "footnote", blocks: blocks() }, format);
      case "comment":
        return flow.inset({ kind: "comment", text: oneLine(textOfBlocks(blocks())) }, format);
      case "index":
        return flow.inset({ kind: "index", terms: parts() }, format);
      case "menu":
        return flow.inset({ kind: "menu", items: parts() }, format);
      case "note": {
        const type = NOTE_TYPES.find((each) => each === attributeOf(element, "title")) ?? "note";
        return flow.add([{ kind: "note", type, blocks: blocks() }], format);
      }
      default:
        return super.element(element, outer, flow);
    }
  }

  protected override item(element: HtmlElement, format: Format): FlowItem["item"] {
    return { ...super.item(element, format), id: idOf(element) };
  }

  protected override kindOf(list: HtmlElement, format: Format): FlowItem["kind"] {
    const kind = { ...super.kindOf(list, format), isLoose: attributeOf(list, "data-loose") !== undefined };
    return kindOf(list) === "steps" ? { ...kind, type: "steps" } : kind;
  }

  protected override imageOf(element: HtmlElement): Image | undefined {
    const image = super.imageOf(element);
    return image && { ...image, src: rebased(image.src, this.from, this.to) };
  }
}
