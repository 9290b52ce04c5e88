/** Markup of DocBook 4 as DocBook 5 spells it, and back. Most of it is the same in both. */
import { renamed, withAttribute, withoutAttribute, writtenAttributes } from "tagwright/framework";
import { XLINK } from "./names.ts";

const DOCBOOK = /\s+xmlns=["']http:\/\/docbook\.org\/ns\/docbook["']/;
const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*>/g;

function withAttributeRenamed(tag: string, from: string, to: string): string {
  const written = writtenAttributes(tag).find(({ name }) => name === from);
  return written ? tag.slice(0, written.start) + tag.slice(written.start).replace(from, to) : tag;
}

function inVersion5(tag: string, name: string): string {
  const own = withAttributeRenamed(
    withAttributeRenamed(withoutAttribute(tag, "moreinfo"), "id", "xml:id"),
    "lang",
    "xml:lang",
  );
  if (name !== "ulink") return name === "sgmltag" ? renamed(own, "tag") : own;
  return withAttribute(renamed(withAttributeRenamed(own, "url", "xlink:href"), "link"), "xmlns:xlink", XLINK);
}

function inVersion4(tag: string, name: string): string {
  const bare = withoutAttribute(withoutAttribute(tag.replace(DOCBOOK, ""), "xmlns:xlink"), "version");
  const own = withAttributeRenamed(withAttributeRenamed(bare, "xml:id", "id"), "xml:lang", "lang");
  const external = withAttributeRenamed(own, "xlink:href", "url");
  if (name === "link" && external !== own) return renamed(external, "ulink");
  return name === "tag" ? renamed(own, "sgmltag") : own;
}

export function respelt(xml: string, toVersion4: boolean): string {
  const open: string[] = [];
  return xml.replace(MARKUP, (tag, slash: string | undefined, name: string | undefined) => {
    if (!name) return tag;
    if (slash) return `</${open.pop()}>`;
    const spelt = name.includes(":") ? tag : (toVersion4 ? inVersion4 : inVersion5)(tag, name);
    if (!tag.endsWith("/>")) open.push(/[^<\s>]+/.exec(spelt)![0]);
    return spelt;
  });
}
