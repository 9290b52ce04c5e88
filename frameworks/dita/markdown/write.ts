/** Writes a topic as indented XML, and notes where in the Markdown each tag comes from. */
import {
  type Converted,
  escapeAttribute,
  escapeText,
  isQName,
  type MarkupElement,
  withoutIllegalCharacters,
} from "tagwright/framework";
import { isBlank, isBlock, isElement, LINE_BREAK } from "./tree.ts";

const HOLDS_NO_TEXT =
  /^(dita|topic|concept|task|reference|(con|task|ref)?body|prolog|metadata|keywords|[uod]l|dlentry|table|tgroup|thead|tbody|row|simpletable|sthead|strow|fig|(sub)?steps?|steps-unordered)$/;
const HOLDS_BLOCKS = /^(section|example|div|li|dd|note|lq|entry|stentry|context|info|result)$/;
/** DITA's DTDs declare these prefixes. Any other could not be read, so its colon is written as a dash, and the grammar names it. */
const PREFIXED = /^(?!(m|svg|xlink|xml|xmlns):)(.*):/;

const nameOf = (name: string): string => {
  const plain = name.replace(PREFIXED, (prefix) => prefix.replaceAll(":", "-"));
  return isQName(plain) ? plain : `_${plain.replace(/\W/g, "-")}`;
};

function doctypeOf({ name }: MarkupElement, isComposite: boolean): string {
  const title = isComposite ? "Composite" : name[0]!.toUpperCase() + name.slice(1);
  return `<!DOCTYPE ${name} PUBLIC "-//OASIS//DTD DITA ${title}//EN" "${isComposite ? "ditabase" : name}.dtd">`;
}

export function written(root: MarkupElement, isComposite: boolean): Omit<Converted, "problems"> {
  let xml = `<?xml version="1.0" encoding="UTF-8"?>\n${doctypeOf(root, isComposite)}\n`;
  const origins: [number, number][] = [];
  const values: Converted["values"][number][] = [];

  function write(element: MarkupElement, indent: string): void {
    const { attributes, children, at, valuesAt } = element;
    // The line end keeps the words apart for a reader that ignores the instruction.
    if (element.name === LINE_BREAK) return void (xml += "<?linebreak?>\n");
    const name = nameOf(element.name);
    origins.push([xml.length, at]);
    xml += `<${name}`;
    for (const [key, value] of new Map(Array.from(attributes, ([key, value]) => [nameOf(key), value]))) {
      xml += ` ${key}="${escapeAttribute(withoutIllegalCharacters(value))}"`;
      if (valuesAt.has(key)) values.push({ element: at, attribute: key, at: valuesAt.get(key)! });
    }
    if (children.length === 0) return void (xml += "/>");
    xml += ">";
    const parts = children.filter((child) => !isBlank(child));
    const isLaidOut = HOLDS_NO_TEXT.test(name)
      ? parts.every(isElement)
      : HOLDS_BLOCKS.test(name) &&
        parts.every((part) => isBlock(part) || (isElement(part) && part.name === "title"));
    for (const child of isLaidOut ? parts : children) {
      if (isLaidOut) xml += `\n${indent}  `;
      if (isElement(child)) write(child, isLaidOut ? `${indent}  ` : indent);
      else xml += escapeText(withoutIllegalCharacters(child).replace(/\r\n?/g, "\n"));
    }
    if (isLaidOut) xml += `\n${indent}`;
    origins.push([xml.length, at]);
    xml += `</${name}>`;
  }

  write(root, "");
  return { xml: `${xml}\n`, origins, values };
}
