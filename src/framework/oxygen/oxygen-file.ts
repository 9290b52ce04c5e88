/** One of Oxygen's framework files, with what lies beside it: translations and external actions. */
import {
  attributeValue,
  childrenOf,
  decodeXml,
  type LoadResource,
  parseTree,
  type Place,
  type Resource,
  ResourceError,
  type TreeElement,
  treeText,
  XmlError,
} from "../../xml/index.ts";
import type { ReportProblem } from "../definition/definition.ts";
import { folderEntries } from "../host.ts";

export class OxygenFile {
  readonly translations = new Map<string, string>();
  readonly externalActions: TreeElement[] = [];

  private constructor(
    readonly root: TreeElement,
    private readonly load: LoadResource,
    readonly report: ReportProblem,
  ) {}

  /** Rejects with an `XmlError` if the file itself is ill-formed. */
  static async open(resource: Resource, load: LoadResource, report: ReportProblem): Promise<OxygenFile> {
    const file = new OxygenFile(await parse(resource, load), load, report);
    await Promise.all([file.readTranslations(), file.readExternalActions()]);
    return file;
  }

  get url(): string {
    return this.root.url;
  }

  /** Another XML file. If it cannot be read, that is reported at `wantedAt`; with none, it was optional. */
  async read(href: string, wantedAt?: Place): Promise<TreeElement | undefined> {
    try {
      return await parse(await this.load({ href, base: wantedAt?.url ?? this.url }), this.load);
    } catch (error) {
      if (error instanceof XmlError) this.report("error", error.place, error.problem.message);
      else if (!(error instanceof ResourceError)) throw error;
      else if (wantedAt) this.report("error", wantedAt, error.message);
      return undefined;
    }
  }

  /** English where there is any, like the rest of the page. */
  private async readTranslations(): Promise<void> {
    for (const key of childrenOf(await this.read("i18n/translation.xml"), "key")) {
      const values = childrenOf(key, "val");
      const value = values.find(({ tag }) => attributeValue(tag, "lang")?.startsWith("en")) ?? values[0];
      if (value) this.translations.set(attributeValue(key.tag, "value") ?? "", treeText(value).trim());
    }
  }

  private async readExternalActions(): Promise<void> {
    const folders = [
      new URL("externalAuthorActions", this.url).href,
      this.url.replace(/\.\w+$/, "_externalAuthorActions"),
    ];
    const urls = await Promise.all(
      folders.map(async (folder) => (await folderEntries(folder, this.load)) ?? []),
    );
    const files = urls.flat().filter((url) => /\.xml$/i.test(url));
    const roots = await Promise.all(files.map((url) => this.read(url, this.root)));
    this.externalActions.push(...roots.flatMap((root) => root ?? []));
  }
}

const parse = ({ url, bytes }: Resource, load: LoadResource): Promise<TreeElement> =>
  parseTree(decodeXml(bytes, { url }).text, { url, load });
