/** Builds Word and Excel files by the parts that ECMA-376 gives them. */
import { strToU8, zipSync } from "fflate";

const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006";
const R = `xmlns:r="${OFFICE}/relationships"`;

/** From each id to `[type, target]`. */
export const relationships = (targets) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${Object.entries(
    targets,
  )
    .map(([id, [type, target]]) => {
      const mode = /^\w+:/.test(target) ? ' TargetMode="External"' : "";
      return `<Relationship Id="${id}" Type="${OFFICE}/relationships/${type}" Target="${target}"${mode}/>`;
    })
    .join("")}</Relationships>`;

export const zip = (parts) =>
  zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([name, content]) => [
        name,
        typeof content === "string" ? strToU8(content) : content,
      ]),
    ),
  );

const X = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" ${R}`;

/** A cell is a string, a number, `[number, format]`, or `{ xml }`. A format is a built-in one's id, or a code. */
export function xlsx(sheets, { date1904 = false, hidden = [], after = "" } = {}) {
  const [strings, formats] = [[], [0]];
  const cell = (value, r) => {
    if (value === undefined) return "";
    if (typeof value === "string") return `<c r="${r}" t="s"><v>${strings.push(value) - 1}</v></c>`;
    if (value.xml) return `<c r="${r}" ${value.xml}</c>`;
    const [number, format = 0] = [value].flat();
    return `<c r="${r}" s="${formats.push(format) - 1}"><v>${number}</v></c>`;
  };
  const row = (values, at) =>
    `<row r="${at + 1}"${hidden.includes(at + 1) ? ' hidden="1"' : ""}>${values.map((value, column) => cell(value, String.fromCharCode(65 + column) + (at + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = names.map((name, index) => [
    `xl/worksheets/${index}.xml`,
    `<worksheet ${X}><sheetData>${sheets[name].map(row).join("")}</sheetData>${after}</worksheet>`,
  ]);
  const idOf = (format, index) => (typeof format === "number" ? format : 164 + index);
  return zip({
    "_rels/.rels": relationships({ main: ["officeDocument", "xl/workbook.xml"] }),
    "xl/workbook.xml": `<workbook ${X}><workbookPr date1904="${+date1904}"/><sheets>${names.map((name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="s${index}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships({
      strings: ["sharedStrings", "sharedStrings.xml"],
      styles: ["styles", "/xl/styles.xml"],
      ...Object.fromEntries(names.map((_, index) => [`s${index}`, ["worksheet", `worksheets/${index}.xml`]])),
    }),
    ...Object.fromEntries(parts),
    "xl/sharedStrings.xml": `<sst ${X}>${strings.map((text) => `<si>${text.startsWith("<") ? text : `<t>${text}</t>`}</si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet ${X}><numFmts>${formats.map((format, index) => (typeof format === "string" ? `<numFmt numFmtId="${idOf(format, index)}" formatCode='${format}'/>` : "")).join("")}</numFmts><cellXfs>${formats.map((format, index) => `<xf numFmtId="${idOf(format, index)}"/>`).join("")}</cellXfs></styleSheet>`,
  });
}

const W = `xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:m="${OFFICE}/math" ${R}
  xmlns:a="urn:a" xmlns:wp="urn:wp" xmlns:mc="urn:mc" xmlns:w14="urn:w14" xmlns:w15="urn:w15"`;

export const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);

export const r = (text, format = "") =>
  `<w:r><w:rPr>${format}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
const runs = (content) => (content.startsWith("<") ? content : r(content));
/** `style` is the name of one. */
export const p = (content, style = "", properties = "") =>
  `<w:p><w:pPr>${style && `<w:pStyle w:val="${style}"/>`}${properties}</w:pPr>${runs(content)}</w:p>`;
/** List 1 has bullets, and list 2 numbers. */
export const item = (content, list = 1, level = 0) =>
  p(content, "", `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${list}"/></w:numPr>`);
export const cell = (blocks, properties = "") => `<w:tc><w:tcPr>${properties}</w:tcPr>${blocks}</w:tc>`;
export const row = (cells, properties = "") => `<w:tr><w:trPr>${properties}</w:trPr>${cells.join("")}</w:tr>`;
export const table = (...rows) => `<w:tbl>${rows.join("")}</w:tbl>`;
const change =
  (name) =>
  (content, author = "Ann") =>
    `<w:${name} w:author="${author}" w:date="2024-02-29T10:30:00Z">${content && runs(content)}</w:${name}>`;
export const [ins, del] = [change("ins"), change("del")];
export const field = (instruction, result = "", data = "") =>
  `<w:r><w:fldChar w:fldCharType="begin">${data}</w:fldChar></w:r><w:r><w:instrText>${instruction}</w:instrText></w:r>` +
  `<w:r><w:fldChar w:fldCharType="separate"/></w:r>${result && runs(result)}<w:r><w:fldChar w:fldCharType="end"/></w:r>`;
export const bookmark = (name) => `<w:bookmarkStart w:name="${name}"/>`;
export const footnote = (id) => `<w:r><w:footnoteReference w:id="${id}"/></w:r>`;
export const PICTURE =
  '<w:r><w:drawing><wp:inline><wp:extent cx="952500"/><wp:docPr descr="A kite"/><a:blip r:embed="picture"/></wp:inline></w:drawing></w:r>';

const levels = (format, text) =>
  [0, 1, 2]
    .map(
      (level) =>
        `<w:lvl w:ilvl="${level}"><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/><w:pPr><w:ind w:left="${720 * (level + 1)}"/></w:pPr></w:lvl>`,
    )
    .join("");

/** `parts` has the content of `styles`, `footnotes`, `comments`, `commentsExtended` or `header`. */
export function docx(body, parts = {}) {
  const all = {
    numbering:
      `<w:abstractNum w:abstractNumId="1">${levels("bullet", "•")}</w:abstractNum><w:abstractNum w:abstractNumId="2">${levels("decimal", "%1.")}</w:abstractNum>` +
      [1, 2].map((id) => `<w:num w:numId="${id}"><w:abstractNumId w:val="${id}"/></w:num>`).join(""),
    ...parts,
  };
  return zip({
    "_rels/.rels": relationships({ main: ["officeDocument", "word/document.xml"] }),
    "word/document.xml": `<w:document ${W}><w:body>${[body].flat().join("")}</w:body></w:document>`,
    "word/_rels/document.xml.rels": relationships({
      picture: ["image", "media/image1.png"],
      web: ["hyperlink", "https://example.org/"],
      ...Object.fromEntries(Object.keys(all).map((name) => [name, [name, `${name}.xml`]])),
    }),
    "word/media/image1.png": PNG,
    ...Object.fromEntries(
      Object.entries(all).map(([name, xml]) => [`word/${name}.xml`, `<w:${name} ${W}>${xml}</w:${name}>`]),
    ),
  });
}
