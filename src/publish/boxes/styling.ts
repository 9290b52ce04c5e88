/**
 * Gives the boxes their styles. From weakest to strongest come the publisher's own sheet, what the document's cascade
 * gave the element, the user's rules matched against the boxes as if they were HTML, and the box's own declarations.
 */
import { cached, resolveUrl } from "../../base/index.ts";
import { Cascade, type ComputedStyle, formatCounter, type Rule, type Stylesheet } from "../../style/index.ts";
import { Box } from "./box.ts";
import { arrange } from "./grids.ts";
import { Style } from "./style.ts";

const BULLET = /^(disc|circle|square|none)$/;

/** The cascade passes no address on, so that of a background image goes as a string. */
const withImages = (rule: Rule): Rule => ({
  ...rule,
  declarations: rule.declarations.map((each) =>
    each.property.startsWith("background")
      ? {
          ...each,
          value: each.value.map((term) =>
            term.kind === "url"
              ? { kind: "string", text: resolveUrl(term.href, term.base ?? term.href) ?? "" }
              : term,
          ),
        }
      : each,
  ),
});

export class Styling {
  /** Those that show an image or a formula. */
  readonly pictures: Box[] = [];
  readonly backgroundImages = new Map<string, Box>();
  /** Each of those beyond ASCII that the text holds. */
  readonly characters = new Set<string>();
  private readonly frame: Cascade;
  private readonly user: Cascade | undefined;
  private readonly seen = new Set<Style>();
  private readonly reported = new Set<string>();
  private readonly numbers = new Map<string, number>();

  constructor(frame: Stylesheet, rules: readonly Rule[]) {
    this.frame = new Cascade([frame]);
    this.user =
      rules.length > 0 ? new Cascade([{ url: "", rules: rules.map(withImages), problems: [] }]) : undefined;
  }

  /** Pauses after each division. */
  *style(box: Box, outerFrame?: ComputedStyle, outerUser?: ComputedStyle): Generator<void> {
    const [frame, user] = this.styleOne(box, outerFrame, outerUser);
    for (const child of box.children) {
      if (typeof child === "string") this.note(child);
      else if (child.traits.division || !box.traits.division) yield* this.style(child, frame, user);
      else this.styleAll(child, frame, user);
    }
    this.complete(box, frame, user);
    yield;
  }

  note(text: string): void {
    for (const character of text.match(/[^\0-\x7f]/gu) ?? []) this.characters.add(character);
  }

  private styleAll(box: Box, outerFrame?: ComputedStyle, outerUser?: ComputedStyle): void {
    const [frame, user] = this.styleOne(box, outerFrame, outerUser);
    for (const child of box.children) {
      if (typeof child === "string") this.note(child);
      else this.styleAll(child, frame, user);
    }
    this.complete(box, frame, user);
  }

  private styleOne(
    box: Box,
    outerFrame?: ComputedStyle,
    outerUser?: ComputedStyle,
  ): [ComputedStyle, ComputedStyle?] {
    const [frame, user] = [this.frame.styleOf(box, outerFrame), this.user?.styleOf(box, outerUser)];
    const key = `${frame.className} ${cached(this.numbers, box.css, () => this.numbers.size)} ${user?.className} ${box.inlineCss}`;
    const css = (): string => [frame.css, box.css, user?.css ?? "", box.inlineCss].join(";");
    box.style = (box.parent?.style ?? new Style(undefined, [])).child(
      css,
      box.language,
      box.preservesSpace,
      key,
    );
    if (!this.seen.has(box.style)) this.noteStyle(box);
    const isPicture = box.content?.kind === "image" || box.content?.kind === "math";
    if (isPicture && !box.closest(({ style }) => style.display === "none")) this.pictures.push(box);
    if (user && !box.part && this.user!.generatesContent(user)) this.addGenerated(box, user);
    return [frame, user];
  }

  private complete(box: Box, frame: ComputedStyle, user: ComputedStyle | undefined): void {
    const { note, running = [] } = box.traits;
    if (box.style.display === "list-item") addMarker(box);
    for (const other of [box.traits.marker, note, ...running]) if (other) this.styleAll(other, frame, user);
    if (box.firstChild) arrange(box);
  }

  /** The elements have theirs from the document's cascade. */
  private addGenerated(box: Box, style: ComputedStyle): void {
    const { before, after } = this.user!.generated(box, style);
    for (const generated of [before, after]) {
      if (!generated) continue;
      const inner = Object.assign(new Box(box, "span"), { css: generated.style.css, part: box.source });
      inner.children.push(...generated.parts.flatMap((each) => (each.kind === "text" ? each.text : [])));
      box.children.splice(generated === before ? 0 : box.children.length, 0, inner);
    }
  }

  private noteStyle(box: Box): void {
    const { unsupported, backgroundImage } = box.style;
    this.seen.add(box.style);
    if (backgroundImage) this.backgroundImages.set(backgroundImage, box);
    for (const name of unsupported.filter(
      (each) => !this.reported.has(each) && !(each === "zoom" && box.content),
    )) {
      this.reported.add(name);
      box.source.omit(`The stylesheet's \`${name}\` has no effect on paper.`, "warning");
    }
  }
}

/** A keyword, or else the marker itself. */
export function listStyleOf({ style }: Box): { type: string; text?: string } {
  const terms = style.value("list-style-type") ?? [];
  const text = terms.flatMap((term) => (term.kind === "string" ? term.text : [])).at(0);
  const type = terms
    .flatMap((term) => (term.kind === "keyword" && !/side$/.test(term.text) ? term.text : []))
    .at(0);
  return { type: type ?? "disc", text };
}

function addMarker(item: Box): void {
  const { type, text = formatCounter(item.traits.ordinal ?? 1, type) + (BULLET.test(type) ? "" : ".") } =
    listStyleOf(item);
  if (!text) return;
  const marker = new Box(item, "span", "tw-marker");
  marker.children.push(text.trim());
  item.with({ marker });
}
