/** A reader can open a published drawing by itself, where its scripts would run as the site's own. */
import {
  type Attribute,
  escapeAttribute,
  escapeText,
  IGNORING_SINK,
  readDocument,
  type StartTag,
} from "../xml/index.ts";

/** In any namespace, since a `foreignObject` holds HTML. Its text stays: diagram editors put labels there. */
const ACTIVE_ELEMENT =
  /^(script|handler|listener|iframe|frame|frameset|object|embed|applet|base|meta|link)$/i;
const HANDLER = /^(\w+:)?on/i;

/** Browsers pass over spaces and control characters in a scheme. An animation lists its values with `;`. */
const leadsToScript = (value: string): boolean =>
  /(^|;)((java|vb)script:|data:(?!image\/(png|jpe?g|gif|webp|avif|bmp)))/i.test(
    value.replace(/[\s\p{Cc}]/gu, ""),
  );

const namesImage = (tag: StartTag, { localName }: Attribute): boolean =>
  /^(image|img|feImage)$/.test(tag.localName) && /^(href|src)$/.test(localName);

function isActive(tag: StartTag, attribute: Attribute): boolean {
  if (HANDLER.test(attribute.name)) return true;
  // What an image shows cannot run, and may well be another drawing.
  if (namesImage(tag, attribute)) return false;
  return attribute.localName !== "style" && leadsToScript(attribute.value);
}

const setsHandler = ({ attributes }: StartTag): boolean =>
  attributes.some(({ name, value }) => name === "attributeName" && HANDLER.test(value.trim()));

/**
 * The drawing written anew, without its DOCTYPE and instructions, which could add attributes or a
 * transformation. Comments stay, for they hold licences. `imageAt` gives the address to write for a
 * picture that is placed in it. Throws an `XmlError` if it is ill-formed.
 */
export function withoutScript(svg: string, imageAt = (href: string): string => href): string {
  let written = "";
  let droppedDepth = 0;
  const names: string[] = [];
  const write = (xml: string): void => void (droppedDepth === 0 && (written += xml));
  const text = (characters: string): void => write(escapeText(characters.replace(/\r\n?/g, "\n")));
  readDocument(svg, {
    ...IGNORING_SINK,
    startElement(tag) {
      if (droppedDepth > 0 || ACTIVE_ELEMENT.test(tag.localName) || setsHandler(tag)) droppedDepth++;
      const kept = tag.attributes
        .filter((attribute) => !isActive(tag, attribute))
        .map((each) => (namesImage(tag, each) ? { ...each, value: imageAt(each.value) } : each));
      write(`<${tag.name}${kept.map(({ name, value }) => ` ${name}="${escapeAttribute(value)}"`).join("")}>`);
      names.push(tag.name);
    },
    endElement() {
      write(`</${names.pop()}>`);
      if (droppedDepth > 0) droppedDepth--;
    },
    text,
    cdata: text,
    character: text,
    comment: (raw) => write(`<!--${raw}-->`),
  });
  return written;
}
