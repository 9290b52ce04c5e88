/** What a script may read: the files that the project's documents may, and its own modules. */
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { JobFile } from "../../features/transform/index.ts";
import { type ReadSource, sourceReader } from "../../framework/index.ts";
import { FlatDocument, type PlainOptions, plainXml } from "../../patch/index.ts";
import { decodeText, decodeXml, loadDtd, type LoadResource, ResourceError } from "../../xml/index.ts";
import { localPath } from "../errors.ts";
import { FileStore } from "../file-store.ts";
import { isInside, isTooWide, projectPath } from "../paths.ts";
import type { Project } from "../project.ts";
import { createResourceLoader } from "../resource-loader.ts";
import picomatch from "picomatch";

const XSLT = "http://www.w3.org/1999/XSL/Transform";

/** Most XSLT 1.0 stylesheets of any size need this one extension. A later XSLT has no need of it, and so lacks it. */
const EXSLT_URL = "file:///tagwright/exslt.xsl";
const EXSLT = `<stylesheet version="3.0" xmlns="${XSLT}" xmlns:exsl="http://exslt.org/common">
  <function name="exsl:node-set"><param name="nodes"/><sequence select="$nodes"/></function></stylesheet>`;

/** Its methods reject with a `ResourceError` or an `XmlError`. */
export class ScriptFiles {
  /** The URLs of the stylesheet's own files, as they are read. */
  readonly modules: string[] = [];
  readonly readSource: ReadSource;
  private readonly loadModule: LoadResource;

  /** `unsaved` stand in for the files of their URLs. */
  constructor(
    private readonly project: Project,
    private readonly script: JobFile,
    private readonly unsaved: readonly JobFile[],
    isUsersOwn: boolean,
  ) {
    this.readSource = sourceReader(project.load);
    const folder = dirname(fileURLToPath(script.url));
    const isOwnFolder = isUsersOwn && !isInside(project.root, folder) && !isTooWide(folder);
    const beside = createResourceLoader(isOwnFolder ? [folder] : []);
    this.loadModule = (request) =>
      project.load(request).catch((error) => {
        if (!/\.(xslt?|ent|dtd)$/i.test(request.href)) throw error;
        return beside(request).catch(() => Promise.reject(error));
      });
  }

  /** With no `encoding` it is XML, which declares its own. */
  async text(url: string, encoding?: string, isModule = false): Promise<string> {
    if (url === EXSLT_URL) return EXSLT;
    const given = [this.script, ...this.unsaved].find((file) => file.url === url)?.text;
    if (given !== undefined) return given;
    const load = isModule || this.modules.includes(url) ? this.loadModule : this.project.load;
    const { bytes } = await load({ href: url, base: url });
    return (encoding ? decodeText(bytes, { encoding, url }) : decodeXml(bytes, { url })).text;
  }

  async xml(url: string): Promise<string> {
    return plainXml(new FlatDocument(await this.readSource(url, await this.text(url)), true));
  }

  /** A file of the stylesheet. Each `xsl:message` in it is made to tell its place. */
  async module(url: string): Promise<string> {
    this.modules.push(url);
    const text = await this.text(url, undefined, true);
    const document = new FlatDocument({
      url,
      text,
      dtd: await loadDtd(text, { url, load: this.loadModule }),
    });
    const mayNeedExslt = url === this.script.url && /exslt\.org\/common|:(import|include)\s/.test(text);
    const opening: PlainOptions["opening"] = ({ tag }, line) => {
      if (tag!.namespace !== XSLT) return "";
      const xsl = (name: string, attributes: string): string =>
        `<${tag!.prefix && `${tag!.prefix}:`}${name} ${attributes}/>`;
      if (/^(stylesheet|transform)$/.test(tag!.localName) && mayNeedExslt)
        return xsl("import", `href="${EXSLT_URL}"`);
      const place = `${line} ${url.replace(/['&]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)}`;
      return tag!.localName === "message"
        ? xsl("processing-instruction", `name="tagwright-place" select="'${place}'"`)
        : "";
    };
    return plainXml(document, { opening });
  }

  /** Takes a folder, with Saxon's `?select=*.dita;recurse=yes`. */
  async collection(address: string): Promise<string[]> {
    const { root } = this.project;
    const folder = localPath(address.replace(/\?.*/, ""), address);
    const query = new URLSearchParams(new URL(address).search.replaceAll(";", "&"));
    const path = projectPath(root, folder);
    if (!isInside(root, folder) || /(^|\/)\./.test(path))
      throw new ResourceError(
        "refused",
        `Cannot read ${address}: it is hidden, or outside the project root.`,
      );
    const pattern = `${query.get("recurse") === "yes" ? "**/" : ""}${query.get("select") ?? "*.{xml,dita,ditamap}"}`;
    const isSelected = picomatch(pattern);
    const files = (await new FileStore(root).listFiles(path)).map((file) => join(root, file));
    return files
      .filter((file) => isSelected(projectPath(folder, file)))
      .map((file) => pathToFileURL(file).href);
  }
}
