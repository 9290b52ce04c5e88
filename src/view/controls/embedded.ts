/** Pages, films and sounds from the project. A page is copied element by element, so nothing in it runs or fetches. */
import type { DefaultTreeAdapterMap } from "parse5";
import type { Embedding } from "../../style/index.ts";
import type { LoadResource, Resource } from "../../xml/index.ts";
import { create } from "../dom.ts";

export interface EmbeddedPart {
  readonly embedding: Embedding;
  /** For an address that the document gave. */
  readonly documentBase: string;
  readonly load: LoadResource;
}

const KEPT =
  /^(h[1-6r]|p|div|span|br|[uod]l|li|d[td]|b|i|u|em|strong|code|kbd|pre|su[bp]|small|blockquote|table|caption|t(head|body|foot|r|h|d))$/;
const UNSEEN = /^(head|script|style|template|noscript)$/;

type HtmlNode = DefaultTreeAdapterMap["node"];

const childrenOf = (node: HtmlNode): HtmlNode[] => ("childNodes" in node ? node.childNodes : []);

function copied(node: HtmlNode): (Node | string)[] {
  if ("value" in node) return [node.value];
  const children = UNSEEN.test(node.nodeName) ? [] : childrenOf(node).flatMap(copied);
  if (!KEPT.test(node.nodeName)) return children;
  const copy = document.createElement(node.nodeName);
  copy.append(...children);
  return [copy];
}

function withId(node: HtmlNode, id: string): HtmlNode[] {
  const hasIt = "attrs" in node && node.attrs.some(({ name, value }) => name === "id" && value === id);
  return hasIt ? [node] : childrenOf(node).flatMap((child) => withId(child, id));
}

async function pageOf(html: string, id: string | undefined): Promise<(Node | string)[]> {
  const page = (await import("parse5")).parse(html);
  const [shown] = id ? withId(page, id) : [page];
  return shown ? copied(shown) : [`The page has no element with the id “${id}”.`];
}

async function playerOf(type: "video" | "audio", { url, bytes }: Resource): Promise<HTMLElement> {
  const declared = (await import("mrmime")).lookup(url) ?? "";
  // At a blob URL, any other type could run as this page if it were opened in a tab.
  const blobType = /^(video|audio)\//.test(declared) ? declared : "application/octet-stream";
  const src = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: blobType }));
  return create(type, { src, controls: true, autoplay: true });
}

export function drawEmbedded({ embedding, documentBase, load }: EmbeddedPart): HTMLElement {
  const { type, address, id, html, css } = embedding;
  const dom = create("span", {
    className: "tw-embedded",
    contentEditable: "false",
  });
  dom.style.cssText = css;
  const read = (): Promise<Resource> => load({ href: address!.href, base: address!.base ?? documentBase });
  const show = (drawing: Promise<(Node | string)[]>): Promise<void> =>
    drawing.catch((error: Error) => [error.message]).then((nodes) => dom.replaceChildren(...nodes));
  if (!address) void show(pageOf(html!, id));
  else if (type === "html")
    void show(read().then(({ bytes }) => pageOf(new TextDecoder().decode(bytes), id)));
  else {
    // The file may be long, so it is read only when it is wanted.
    const onclick = (): Promise<void> =>
      show(read().then(async (resource) => [await playerOf(type, resource)]));
    dom.append(create("button", { textContent: `Play ${address.href}`, onclick }));
    for (const name of ["mousedown", "keydown"])
      dom.addEventListener(name, (event) => event.stopPropagation());
  }
  return dom;
}
