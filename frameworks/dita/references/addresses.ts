/** Direct addressing: a path, and a fragment of the form `topic`, `topic/element` or `./element`. */
import {
  faultAt,
  fileNameOf,
  type Files,
  isRemote,
  percentDecoded,
  type Referent,
  resolveUrl,
  type SourceElement,
  type SourceFile,
  splitFragment,
  Unavailable,
} from "tagwright/framework";
import { MARKDOWN_FILE } from "../markdown/names.ts";
import { cascaded, isMap, isTopic, titleOf, topicOf, valueOf } from "./classes.ts";

export interface Reader extends Pick<Files, "xml" | "probe"> {
  /** Looks for an id that is not written in a topic, but is brought there. */
  brought?(topic: SourceElement, id: string): Promise<SourceElement | undefined>;
}

/** Whether the `href` leaves the publication. Such a target is never read. */
export const leadsOutside = (element: SourceElement, href: string): boolean =>
  isRemote(href) || /^(external|peer)$/.test(cascaded(element, "scope") ?? "");

/** Whether a file is written to be published as a topic, in a format that is not read here. It is never handed out as it is. */
export const isForeignTopic = ({ format = "" }: { format?: string }): boolean =>
  /^(markdown|md|mdita|mditamap|rst|adoc|asciidoc)$/.test(format);

export function formatOf(element: SourceElement, href: string): string {
  const [path] = splitFragment(href);
  const extension = /\.(\w+)$/.exec(path)?.[1]!.toLowerCase() ?? "xml";
  const own = valueOf(element, "format")?.toLowerCase();
  // Markdown is read as the DITA that it stands for. A tool chain may have a name of its own for its kind of it.
  if (MARKDOWN_FILE.test(path) && !/^(te?xt|html)$/.test(own ?? "")) return "dita";
  if (own) return /^[xh]dita$/.test(own) ? "dita" : own;
  if (/^(ditamap|bookmap)$/.test(extension)) return "ditamap";
  if (/^html?$/.test(extension) && cascaded(element, "format")?.toLowerCase() === "hdita") return "dita";
  return extension === "xml" ? (cascaded(element, "format") ?? "dita") : extension;
}

/** What the element's `href` links to. `host` is the element whose topic `.` means. */
export async function followHref(element: SourceElement, files: Reader, host = element): Promise<Referent> {
  const href = valueOf(element, "href");
  if (href === undefined) return {};
  if (leadsOutside(element, href)) return { link: { url: href, isExternal: true } };
  if (/^dita(map)?$/.test(formatOf(element, href))) return followAddress(element, href, files, host);
  const [path] = splitFragment(href);
  const failure = await files.probe(path, element.base);
  return failure
    ? failure.faultAt(element, path)
    : { link: { url: resolveUrl(path, element.base)!, format: formatOf(element, href) } };
}

/** Follows an address that `element` holds to a topic, a map or an element in one. */
export async function followAddress(
  element: SourceElement,
  address: string,
  files: Reader,
  host = element,
): Promise<Referent> {
  const [path, fragment = ""] = splitFragment(address);
  const file = path ? await files.xml(path, element.base) : element.file;
  if (file instanceof Unavailable) return file.faultAt(element, path);
  const [first = "", second] = fragment.split("/").map(percentDecoded);
  const outer = first === "." ? sameTopic(element, host, second) : topicNamed(file, first);
  if (!outer) {
    const isElementId = file.elementsWithId(first).length > 0;
    const hint = isElementId ? ` An element in a topic is addressed as "#topic/${first}".` : "";
    return faultAt(
      element,
      `There is no ${isMap(file) ? "id" : "topic"} "${first}" in ${fileNameOf(file.url)}.${hint}`,
      "missing-id",
    );
  }
  return second ? followId(element, outer, second, files) : linkTo(outer);
}

/** In reused content `.` is the topic that reuses it, or else, if that lacks the id, the one it is written in. */
function sameTopic(element: SourceElement, host: SourceElement, id = ""): SourceElement | undefined {
  const [reusing, own] = [host, element].map((each) => topicNamed(each.file, topicOf(each)?.id ?? ""));
  return reusing && elementIn(reusing, id) ? reusing : own;
}

/** With no id, the first topic. In a map, any element can be addressed by its id alone. */
function topicNamed(file: SourceFile, id: string): SourceElement | undefined {
  if (id) return file.elementsWithId(id).find((element) => isMap(file) || isTopic(element));
  return file.root.name === "dita" ? file.root.elements[0] : file.root;
}

/** Ids are unique within a topic, not counting the topics nested in it. */
export function elementIn(outer: SourceElement, id: string): SourceElement | undefined {
  const candidates = outer.file.elementsWithId(id);
  if (isMap(outer.file)) return candidates[0];
  return (
    candidates.find((each) => each.parent && topicOf(each.parent) === outer) ??
    candidates.find((each) => each === outer)
  );
}

export async function followId(
  reference: SourceElement,
  outer: SourceElement,
  id: string,
  files: Reader,
): Promise<Referent> {
  const target = elementIn(outer, id) ?? (await files.brought?.(outer, id));
  return target ? linkTo(target) : missingId(reference, outer, id);
}

export const missingId = (reference: SourceElement, outer: SourceElement, id: string): Referent =>
  faultAt(
    reference,
    `There is no id "${id}" in ${fileNameOf(outer.file.url)}${outer.id ? `#${outer.id}` : ""}.`,
    "missing-id",
  );

export const linkTo = (element: SourceElement): Referent => ({
  link: { url: element.file.url, element },
  label: titleOf(element),
});
