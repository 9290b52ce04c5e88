/** The stylesheets and images of a template. They go into the output, so that it is one file that can be sent. */
import { cachedLoad, isRemote } from "../../base/index.ts";
import { attributeOf, type LoadResource, type TreeElement, treeText } from "../../xml/index.ts";
import { quoted, refuse, TemplateError } from "../errors.ts";
import FILLED_CSS from "../filled.css?raw";
import { checkAddress } from "../language/attributes.ts";
import { elementsIn, type Source } from "../language/source.ts";

export const isStylesheet = (element: TreeElement): boolean =>
  element.tag.localName === "style" ||
  (element.tag.localName === "link" && /\bstylesheet\b/i.test(attributeOf(element, "rel") ?? ""));

/** How each kind of image starts in Base64, for data that holds one with no `data:` before it. */
const BASE64_STARTS = { iVBORw0K: "png", "/9j/": "jpeg", R0lGOD: "gif", UklGR: "webp" };

export class Assets {
  /** The URLs of the stylesheets, weakest first. Only `load` can read them. */
  readonly stylesheets: string[] = [];
  private readonly texts = new Map<string, string>();
  private readonly images = new Map<string, Promise<string>>();
  private readonly places = new Map<string, TreeElement>();
  private knownCss: Promise<string> | undefined;

  constructor(
    private readonly source: Source,
    private readonly loadFile: LoadResource,
  ) {
    const add = (base: string, css: string): void => {
      const url = `${base}.${this.texts.size}.css`;
      this.stylesheets.push(url);
      this.texts.set(url, css);
    };
    const [ofAll, ofHtml] = FILLED_CSS.split("/* XHTML */") as [string, string];
    add(source.root.url, source.isHtml ? ofAll + ofHtml : ofAll);
    for (const element of source.isHtml ? source.roots.flatMap((root) => [...elementsIn(root)]) : []) {
      if (!isStylesheet(element)) continue;
      const [href, media = ""] = [attributeOf(element, "href"), attributeOf(element, "media")];
      if (href !== undefined) add(element.url, `@import ${JSON.stringify(href)} ${media};`);
      else add(element.url, media ? `@media ${media} {${treeText(element)}}` : treeText(element));
      this.places.set(this.stylesheets.at(-1)!, element);
    }
  }

  readonly load: LoadResource = async (request) => {
    const css = this.texts.get(request.href);
    return css === undefined
      ? this.loadFile(request)
      : { url: request.href, bytes: new TextEncoder().encode(css) };
  };

  /** The element that one of its stylesheets comes from. */
  placeOf(url: string): TreeElement | undefined {
    return this.places.get(url);
  }

  /** All the stylesheets as one, with their imports, fonts and images inside. Rejects with a `TemplateError`. */
  css(): Promise<string> {
    return (this.knownCss ??= this.readCss());
  }

  private async readCss(): Promise<string> {
    const written = [...this.texts.values()].join("\n");
    if (!/@import|url\(/i.test(written)) return written;
    const { Attachments, dataUrlOf } = await import("../../publish/attachments.ts");
    const { readUserCss, spellCss } = await import("../../publish/user-css.ts");
    const {
      css,
      problems: [problem],
    } = await readUserCss(this.stylesheets, this.load, new Attachments(this.load));
    if (problem) throw new TemplateError(problem.message, this.placeOf(problem.url) ?? problem);
    return spellCss(css, dataUrlOf);
  }

  /** What to write for the address of an image. One on the web stays as it is, and is never fetched. */
  async image(address: string, base: string): Promise<string> {
    const [, type] = Object.entries(BASE64_STARTS).find(([start]) => address.startsWith(start)) ?? [];
    if (type && /^[\w+/=\s]+$/.test(address))
      return `data:image/${type};base64,${address.replace(/\s/g, "")}`;
    if (/^data:image\//i.test(address)) return address;
    if (isRemote(address)) return (checkAddress(address), address);
    if (!/\.(png|jpe?g|gif|webp|avif|svg|bmp)$/i.test(address))
      refuse(`${quoted(address)} is not the name of an image`);
    if (!this.source.isHtml) return address;
    return cachedLoad(this.images, `${base} ${address}`, async () => {
      const { Attachments, dataUrlOf } = await import("../../publish/attachments.ts");
      const file = await new Attachments(this.load).read(address, base);
      return typeof file === "string" ? refuse(file) : dataUrlOf(file);
    });
  }
}
