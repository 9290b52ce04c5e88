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
