import { cached, pauseIfDue } from "../../base/index.ts";
import { directionOf } from "../../style/index.ts";
import { addresses, type Attachment } from "../attachments.ts";
import type { Edition } from "../edition.ts";
import { FilePaths } from "../file-paths.ts";
import { highlightFor } from "../highlight.ts";
import { element, escapeHtml } from "../html.ts";
import { imagesOf } from "../images.ts";
import { indexOf, labelOf } from "../navigation.ts";
import { hrefTo, Pages } from "../pages.ts";
import type { Part } from "../part.ts";
import { Renderer } from "../renderer.ts";
import { languageOf } from "../semantics.ts";
import type { Division } from "../structure.ts";
import { spellCss } from "../user-css.ts";
import { COVER, type Item, packaged } from "./package.ts";
import { BookStyles } from "./styles.ts";
import { languageTag, xhtmlOf } from "./xhtml.ts";

const [CONTENTS, INDEX, STYLES] = ["contents.xhtml", "terms.xhtml", "style.css"];
const XHTML = "application/xhtml+xml";
/** The images that every reading system must show. */
const CORE_IMAGE = /^image\/(gif|jpeg|png|svg\+xml|webp)$/;

export interface EpubJob {
  readonly signal?: AbortSignal;
  readonly onStep?: (step: string) => void;
}

export async function epubOf(edition: Edition, { signal, onStep }: EpubJob = {}): Promise<Uint8Array> {
  const { structure, words, language, theme } = edition;
  const { root } = structure;
  const paths = new FilePaths([CONTENTS, INDEX, STYLES]);
  const place = (file: Attachment): string => hrefTo(paths.place(file), "");
  const pages = new Pages(structure, (divisions) =>
    divisions.map(({ part }) => paths.take(`${structure.idOf(part)}.xhtml`)),
  );
  const hrefOf = (target: Part): string => pages.hrefOf(target, "");
  let [page] = pages.all;
  const { addressOf, imageSource } = addresses(edition.attachments, place, true, "An EPUB");
  const renderer = new Renderer({
    ...edition,
    drawings: drawingsOf(edition, place),
    addressOf,
    imageSource(url) {
      const image = edition.attachments.at(url);
      if (!image?.type.startsWith("image/") || CORE_IMAGE.test(image.type)) return imageSource(url);
      page!.division.part.omit(
        `An EPUB cannot hold the image "${image.name}". Convert it to SVG, PNG or JPEG.`,
      );
      return undefined;
    },
    hrefOf,
    idOf: (part) => page!.contents.anchors.get(part),
    highlight: await highlightFor(pages.all.flatMap(({ contents }) => contents.codeBlocks)),
    isElsewhere: ({ isSplit }) => isSplit,
    afterOpening: () => "",
  });
  const rootClass = renderer.classFor(root.part.style);
  const styles = new BookStyles(root.part.style.css, theme);
  const title = labelOf(root) || words.say("Contents", language);

  function document(path: string, name: string, html: string, tag = language): Item {
    const body = xhtmlOf(html, (css) => styles.plain(css));
    const lang = languageTag(tag) ?? "en";
    const content = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" lang="${lang}" xml:lang="${lang}" dir="${directionOf(lang)}">
<head><meta charset="utf-8"/>${element("title", {}, escapeHtml(name || title))}<link rel="stylesheet" href="${STYLES}"/></head>
${element("body", { class: rootClass }, body)}
</html>
`;
    const properties = [path === CONTENTS && "nav", body.includes("<math") && "mathml"]
      .filter(Boolean)
      .join(" ");
    return { path, type: XHTML, content, properties };
  }

  const spine: Item[] = [];
  for (page of pages.all) {
    onStep?.(`Writing ${spine.length + 1}/${pages.all.length}`);
    const { division, path } = page;
    const html = division === root ? brandOf(edition, place, renderer.page(root)) : renderer.page(division);
    spine.push(document(path, labelOf(division), html, languageOf(division.part)));
    await pauseIfDue();
    signal?.throwIfAborted();
  }

  const [toContents, toIndex] = [words.say("Contents", language), words.say("Index", language)];
  const terms = indexOf(structure.indexed, { hrefOf }, language);
  const heading = (text: string): string => element("h1", { class: "tw-made-title" }, escapeHtml(text));
  if (terms)
    spine.push(
      document(
        INDEX,
        toIndex,
        element(
          "section",
          { class: "tw-index", "epub:type": "index", role: "doc-index" },
          heading(toIndex) + terms,
        ),
      ),
    );
  const link = (href: string, text: string, type?: string): string =>
    element("a", { href, "epub:type": type }, escapeHtml(text));
  const entries = (divisions: readonly Division[]): string =>
    divisions
      .map((each) => {
        const [label, inner] = [each.isListed && labelOf(each), entries(each.children)];
        return label
          ? element("li", {}, link(hrefOf(each.part), label) + (inner && element("ol", {}, inner)))
          : inner;
      })
      .join("");
  const items =
    element("li", {}, link(spine[0]!.path, title)) +
    entries(root.children) +
    (terms && element("li", {}, link(INDEX, toIndex)));
  const hasContentsPage = pages.all.length > 1;
  const start = pages.all[hasContentsPage ? 1 : 0]!;
  const landmarks = [
    ...(hasContentsPage ? [link(CONTENTS, toContents, "toc")] : []),
    link(start.path, labelOf(start.division) || title, "bodymatter"),
    ...(terms ? [link(INDEX, toIndex, "index")] : []),
  ];
  const contents = document(
    CONTENTS,
    toContents,
    element(
      "nav",
      { "epub:type": "toc", role: "doc-toc", class: "tw-contents" },
      heading(toContents) + element("ol", {}, items),
    ) +
      element(
        "nav",
        { "epub:type": "landmarks", hidden: "hidden" },
        element("ol", {}, landmarks.map((each) => element("li", {}, each)).join("")),
      ),
  );
  if (hasContentsPage) spine.splice(1, 0, contents);

  const cover = coverOf(edition);
  if (cover) paths.place(cover);
  const css = styles.sheet(renderer.classes, spellCss(edition.css, place));
  const others = [
    ...(hasContentsPage ? [] : [contents]),
    { path: STYLES, type: "text/css", content: css },
    ...Array.from(paths.attached, ([file, path]) => ({
      path,
      type: file.type,
      content: file.bytes,
      properties: file === cover ? COVER : undefined,
    })),
  ];
  onStep?.("Packing");
  return packaged({ edition, title, spine, others });
}

/** The theme's, or else the document's own. */
function coverOf({ theme, structure, attachments }: Edition): Attachment | undefined {
  const own = structure.shown.find((part) => part.setting("metadata") === "cover");
  const [url] = own ? imagesOf(own) : [];
  const cover = theme.cover ?? (url ? attachments.at(url) : undefined);
  if (!cover || CORE_IMAGE.test(cover.type)) return cover;
  structure.root.part.omit(`An EPUB cannot hold the cover "${cover.name}". Convert it to SVG, PNG or JPEG.`);
  return undefined;
}

/** A drawing that is written in the text becomes a file, since not every reading system shows a `data:` address. */
function drawingsOf({ drawings }: Edition, place: (file: Attachment) => string): Edition["drawings"] {
  const files = new Map<string, string>();
  const fileFor = (source: string): string => {
    const bytes = new TextEncoder().encode(decodeURIComponent(source.slice(source.indexOf(",") + 1)));
    return place({ name: "drawing.svg", type: "image/svg+xml", bytes });
  };
  return new Map(
    Array.from(drawings, ([part, source]) => [part, cached(files, source, () => fileFor(source))]),
  );
}

/** A reading system has its own margins, so the logo, the header and the footer stand on the first page. */
function brandOf({ theme, structure }: Edition, place: (file: Attachment) => string, html: string): string {
  const { logo, header = "", footer = "" } = theme;
  const isShown = logo && CORE_IMAGE.test(logo.type);
  if (logo && !isShown)
    structure.root.part.omit(`An EPUB cannot hold the logo "${logo.name}". Convert it to SVG, PNG or JPEG.`);
  const line = (content: string): string => content && element("p", { class: "tw-brand" }, content);
  const image = isShown ? `<img src="${escapeHtml(place(logo))}" alt="">` : "";
  return line(image) + line(escapeHtml(header)) + html + line(escapeHtml(footer));
}
