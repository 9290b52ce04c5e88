/** LibreOffice drops the help texts of form fields, so their tags are put in the fields' places before it sees the file. */
import { tagsOf } from "./layout.ts";

/** The group that opens at an offset, with its braces. */
function groupAt(rtf: string, start: number): string {
  const braces = /\\[^]|[{}]/g;
  braces.lastIndex = start;
  for (let depth = 0, match; (match = braces.exec(rtf));) {
    depth += match[0] === "{" ? 1 : match[0] === "}" ? -1 : 0;
    if (depth === 0) return rtf.slice(start, braces.lastIndex);
  }
  return rtf.slice(start);
}

/** The text has one character for each byte of the file. */
export function withTagsAsText(rtf: string): string {
  let [result, copied] = ["", 0];
  for (const { index } of rtf.matchAll(/\{\s*\\field(?![a-z])/g)) {
    if (index < copied) continue;
    const field = groupAt(rtf, index);
    const all = (word: string): string[] =>
      Array.from(field.matchAll(new RegExp(String.raw`\{\s*\\\*\s*\\${word}(?![a-z]) ?`, "g")), (match) =>
        groupAt(field, match.index)
          .slice(match[0].length, -1)
          .replace(/[\r\n]/g, ""),
      );
    const [[statusText], [helpText], [format]] = [all("ffstattext"), all("ffhelptext"), all("ffformat")];
    const isText = !/\\fftypetxt[1-9]/.test(field);
    const tags = tagsOf({
      instruction: field,
      statusText,
      helpText,
      format: isText ? undefined : format,
      choices: all("ffl"),
    });
    if (!tags) continue;
    const look = /\\fldrslt\s*\{?((?:\\[a-z]+-?\d*\s*)*)/.exec(field)?.[1] ?? "";
    const text = tags.replace(/[☐☒]/g, (box) => `\\u${box.charCodeAt(0)}?`);
    result += `${rtf.slice(copied, index)}{${look}{\\uc1 ${text}}}`;
    copied = index + field.length;
  }
  return result + rtf.slice(copied);
}
