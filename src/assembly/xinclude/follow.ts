/** XInclude as a step of the assembly. */
import { isRemote, resolveUrl } from "../../base/index.ts";
import { type Files, Unavailable } from "../files.ts";
import { isSourceElement, type SourceElement } from "../source.ts";
import { faultAt, type Mention, type Step } from "../vocabulary.ts";
import { requestOf } from "./include.ts";
import { Includes } from "./includes.ts";
import { textFragment } from "./text-fragment.ts";

export async function followInclude(include: SourceElement, files: Files): Promise<Step> {
  const { content, fault, isUnread } = (await Includes.of(files).load(include)).inclusionOf(include);
  if (content) return { content };
  if (fault === undefined) return followText(include, files);
  const unread = isUnread ? resolveUrl(requestOf(include).href, include.base) : undefined;
  return { faults: [{ element: include, message: fault, ...(unread && { unread }) }] };
}

async function followText(include: SourceElement, files: Files): Promise<Step> {
  const { href, name, pointer, fallbacks } = requestOf(include);
  const text = await files.text(href, include.base, include.attribute("encoding"));
  if (text instanceof Unavailable) return faultAt(include, text.describe(name));
  const part = pointer ? textFragment(text, pointer) : text;
  if (part !== undefined) return { content: [part], textUrl: resolveUrl(href, include.base) };
  return fallbacks[0]
    ? { content: fallbacks[0].children }
    : faultAt(include, `"${pointer}" selects nothing in "${name}".`);
}

export function includeMentions(include: SourceElement, files: Files): Mention[] {
  const href = include.attribute("href") ?? "";
  const mentions: Mention[] = [];
  if (href && !isRemote(href)) mentions.push({ kind: "file", attribute: "href", start: 0, text: href });
  const attribute = include.attribute("xpointer") === undefined ? "fragid" : "xpointer";
  const ids = /^[^\s(=]+$|(?<=element\()[^/)]+|(?<=id\(['"]|@(?:xml:)?id ?= ?['"])[^'"]+/g;
  for (const { 0: text, index: start } of include.attribute(attribute)?.matchAll(ids) ?? []) {
    const referents = async (): Promise<readonly SourceElement[]> => {
      const file = href ? await files.xml(href, include.base) : include.file;
      if (file instanceof Unavailable) return [];
      const own = file.elementsWithId(text).slice(0, 1);
      if (own.length > 0) return own;
      const { content = [] } = await followInclude(include, files);
      return content.filter(isSourceElement).filter(({ id }) => id === text);
    };
    mentions.push({ kind: "id", attribute, start, text, referents });
  }
  return mentions;
}
