/** What the `@page` rules make of a page: its size, its margins, and what stands in them. */
import { cached, resolveUrl } from "../../base/index.ts";
import {
  type AtRule,
  keywordOf,
  parseValue,
  splitAtCommas,
  type Term,
  type Value,
} from "../../style/index.ts";
import type { Attachment } from "../attachments.ts";
import { Box } from "./box.ts";
import type { Declarations } from "./longhands.ts";
import { type Sides, Style } from "./style.ts";
import { lengthOf, pointsIn } from "./values.ts";

export interface PageKind {
  readonly name: string;
  readonly isFirst?: boolean;
  readonly isLeft?: boolean;
  readonly isBlank?: boolean;
}

export interface Master {
  readonly width: number;
  readonly height: number;
  readonly margin: Sides<number>;
  readonly style: Style;
  /** By names such as `top-left`. */
  readonly boxes: ReadonlyMap<string, { readonly content: Value; readonly style: Style }>;
}

/** The value of a named string, such as the chapter's title. `policy` is as in `string(chapter, first-except)`. */
export type Strings = (name: string, policy: string) => string;

const MM = 72 / 25.4;
const PAPERS: Readonly<Record<string, readonly [number, number]>> = {
  a3: [297 * MM, 420 * MM],
  a4: [210 * MM, 297 * MM],
  a5: [148 * MM, 210 * MM],
  b3: [353 * MM, 500 * MM],
  b4: [250 * MM, 353 * MM],
  b5: [176 * MM, 250 * MM],
  letter: [612, 792],
  legal: [612, 1008],
  ledger: [792, 1224],
};
/** In points. The most is that of PDF, and below the least no line of text fits. */
const [LEAST_SIZE, MOST_SIZE] = [36, 14400];

export const MARGIN_BOX = /^(top|bottom)-(left|center|right)$/;

export class Masters {
  private readonly known = new Map<string, Master>();

  /** `root` gives the margins their variables, language and direction. */
  constructor(
    private readonly rules: readonly AtRule[],
    private readonly size: string,
    private readonly root: Box,
    private readonly fileAt: (url: string) => Attachment | undefined,
  ) {}

  of(kind: PageKind): Master {
    return cached(this.known, JSON.stringify(kind), () => {
      const rules = this.rules
        .map((rule) => ({
          rule,
          weight: Math.max(...rule.prelude.split(",").map((selector) => weightOf(selector, kind))),
        }))
        .filter(({ weight }) => weight >= 0)
        .sort((a, b) => a.weight - b.weight)
        .map(({ rule }) => rule);
      const ofPage = declarationsIn(rules);
      const sizes = [
        parseValue(this.size, { url: undefined, namespaces: new Map() }) ?? [],
        ...ofPage.flatMap(([name, value]) => (name === "size" ? [value] : [])),
      ];
      const [width, height] = sizes.reduce(sizeAfter, PAPERS.a4!);
      const style = new Style(this.root.style, ofPage);
      const inner = rules.flatMap(({ children }) => children);
      const boxes = [...new Set(inner.map(({ name }) => name))].map((name) => {
        const own = declarationsIn(inner.filter((rule) => rule.name === name));
        const aligned: Declarations = [
          ["display", [keyword("block")]],
          ["text-align", [keyword(name.replace(/.*-/, ""))]],
        ];
        return [
          name,
          {
            content: own.findLast(([property]) => property === "content")?.[1] ?? [],
            style: new Style(style, [...aligned, ...own]),
          },
        ] as const;
      });
      const margin = style.margin.map((each, side) => {
        const whole = side % 2 ? width : height;
        return Math.min(Math.max(pointsIn(each, whole), 0), whole * 0.45);
      });
      return { width, height, margin: margin as unknown as Sides<number>, style, boxes: new Map(boxes) };
    });
  }

  /** A block of text that belongs to no element. */
  loneBox(text: string, css: string): Box {
    return Object.assign(new Box(this.root, "div"), {
      style: this.root.style.child(`display:block;${css}`),
      children: [text],
    });
  }

  /** Undefined if it has nothing to show. */
  marginBox({ boxes }: Master, name: string, strings: Strings): Box | undefined {
    const { content = [], style } = boxes.get(name) ?? {};
    const box = new Box(this.root, "div");
    const inline = (): Box => Object.assign(box.add("span"), { style: style!.child("max-height:40px") });
    for (const term of content) {
      const [first, second] = term.kind === "call" ? splitAtCommas(term.terms).map(keywordOf) : [];
      const file = term.kind === "url" && this.fileAt(resolveUrl(term.href, term.base ?? term.href) ?? "");
      const text =
        term.kind === "string"
          ? term.text
          : term.kind === "call" && term.name === "string"
            ? strings(first ?? "", second ?? "first")
            : "";
      if (text) box.children.push(text);
      else if (file) inline().showing({ kind: "image", file, alt: "" });
      else if (term.kind === "call" && term.name === "counter" && (first === "page" || first === "pages"))
        inline().showing({ kind: first });
    }
    return box.children.length > 0 ? Object.assign(box, { style }) : undefined;
  }
}

const keyword = (text: string): Term => ({ kind: "keyword", text });

const declarationsIn = (rules: readonly AtRule[]): Declarations =>
  rules.flatMap(({ declarations }) => declarations.map(({ property, value }) => [property, value] as const));

/** Its specificity, or -1 if it does not match. */
function weightOf(selector: string, { name, isFirst, isLeft, isBlank }: PageKind): number {
  const [named, ...classes] = selector
    .toLowerCase()
    .split(":")
    .map((each) => each.trim());
  const holds: Record<string, boolean | undefined> = {
    first: isFirst,
    blank: isBlank,
    left: isLeft,
    right: !isLeft,
  };
  if ((named && named !== name) || !classes.every((each) => holds[each] === true)) return -1;
  return classes.reduce((weight, each) => weight + (/first|blank/.test(each) ? 10 : 1), named ? 100 : 0);
}

/** An orientation by itself turns the size that was given before. */
function sizeAfter(earlier: readonly [number, number], value: Value): readonly [number, number] {
  const words = value.map((term) => keywordOf([term]) ?? "");
  const [first, second = first] = value
    .flatMap((term) => lengthOf(term, 12)?.points ?? [])
    .map((points) => Math.min(Math.max(points, LEAST_SIZE), MOST_SIZE));
  const size = first
    ? ([first, second!] as const)
    : (PAPERS[words.find((word) => Object.hasOwn(PAPERS, word)) ?? ""] ?? earlier);
  const [short, long] = [Math.min(...size), Math.max(...size)];
  return words.includes("landscape") ? [long, short] : words.includes("portrait") ? [short, long] : size;
}
