import type { TableVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { CALS, calsGroup } from "../common/tables/cals.ts";
import { HTML, htmlRows } from "../common/tables/html.ts";

const MODELS = new Map([
  ["tgroup", CALS],
  ["entrytbl", CALS],
  ["table", HTML],
  ["informaltable", HTML],
]);

const titled = (title: string | undefined, titleName: string, content: string): string =>
  title === undefined
    ? element("informaltable", content)
    : element("table", element(titleName, title) + content);

export const TABLES: TableVocabulary = {
  modelOf: ({ tag }) => MODELS.get(tag.localName),
  kinds: {
    cals: (sheet) => titled(sheet.title, "title", calsGroup(sheet)),
    html: (sheet) => titled(sheet.title, "caption", htmlRows(sheet)),
  },
};
