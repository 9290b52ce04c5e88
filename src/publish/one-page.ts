/** The whole publication as one self-contained HTML file. */
import { addresses, type Attachment, dataUrlOf } from "./attachments.ts";
import type { Edition } from "./edition.ts";
import { cssString, element, escapeHtml, htmlDocument, styleElement, stylesheetFor } from "./html.ts";
import { indexOf, labelOf, listOf, type Locator } from "./navigation.ts";
import { Renderer } from "./renderer.ts";
import type { Division, Structure } from "./structure.ts";
import { themeCss } from "./theme.ts";
import { spellCss } from "./user-css.ts";

const CONTENTS_LEVELS = 3;
const INDEX_ID = "terms";

export function onePage(edition: Edition): string {
  const { structure, language } = edition;
  const say = (words: string): string => escapeHtml(edition.words.say(words, language));
  const { root, isBook } = structure;
  const locator: Locator = { hrefOf: (target) => `#${structure.idOf(target)}` };
  const index = indexOf(structure.indexed, locator, language);
  const dataUrls = new Map<Attachment, string>();
  const place = (file: Attachment): string =>
    dataUrls.get(file) ?? dataUrls.set(file, dataUrlOf(file)).get(file)!;
  const renderer = new Renderer({
    ...edition,
    ...addresses(edition.attachments, place),
    hrefOf: locator.hrefOf,
    isElsewhere: () => false,
    afterOpening: (division) => (division === root && isBook ? contents() : ""),
  });

  function contents(): string {
    const last =
      index &&
      element(
        "ol",
        {},
        element(
          "li",
          { class: "tw-of-major" },
          element("a", { href: `#${INDEX_ID}` }, `<span>${say("Index")}</span>`),
        ),
      );
    const list = listOf(root.children, locator, CONTENTS_LEVELS) + last;
    return element(
      "nav",
      { id: "contents", class: "tw-contents tw-made", role: "doc-toc" },
      `<h2 class="tw-made-title">${say("Contents")}</h2>${list}`,
    );
  }

  const closing =
    index && structure.hasIndex
      ? element(
          "section",
          { id: INDEX_ID, class: "tw-made" },
          `<h2 class="tw-made-title">${say("Index")}</h2>${element("div", { class: "tw-index" }, index)}`,
        )
      : "";
  const main = element("main", {}, renderer.page(root) + closing);
  const styles = styleElement(
    stylesheetFor(
      renderer.classes,
      spellCss(edition.css, place),
      runningHeads(structure) + themeCss(edition.theme),
    ),
  );
  return htmlDocument({ title: root.title, language, styles, sources: "data:", bodyClass: "tw-whole" }, main);
}

/** Browsers cannot carry a heading's text into the margin, so each chapter gets a named page that holds it. */
function runningHeads(structure: Structure): string {
  const majors = (division: Division): Division[] =>
    division.children.flatMap((child) => (child.isMajor ? [child, ...majors(child)] : []));
  const heads = (structure.isBook ? majors(structure.root) : []).map(
    (division, index) =>
      `[id='${structure.idOf(division.part)}']{page:p${index}}@page p${index}{@top-right{content:${cssString(labelOf(division))}}}`,
  );
  return `@layer frame {\n@page{@top-left{content:${cssString(structure.root.title)}}}\n${heads.join("\n")}\n}`;
}
