import { replaceVariables } from "../actions/variables.ts";
import type { FolderOf } from "./definition.ts";
import { resolvePath } from "./own-format.ts";

/** The variables whose values are known as soon as the frameworks are: folders and translations. */
export class FixedVariables {
  constructor(
    private readonly url: string,
    readonly translations: ReadonlyMap<string, string>,
    private readonly folderOf: FolderOf = () => undefined,
    private readonly baseName = "",
  ) {}

  expand(text: string, escape = (value: string): string => value): string {
    return replaceVariables(text, (name, parameter) => {
      if (name === "i18n") return escape(this.translations.get(parameter.trim()) ?? parameter);
      return this.folder(name.replace(/Dir$/, ""), parameter.trim())?.slice(0, -1);
    });
  }

  /** As an absolute URL. */
  path(written: string): string {
    return resolvePath(this.expand(written), this.url);
  }

  private folder(name: string, parameter: string): string | undefined {
    if (name === "framework") return parameter ? this.folderOf(parameter) : new URL(".", this.url).href;
    if (name === "frameworks") return new URL("..", this.url).href;
    return name === "baseFramework" ? this.folderOf(this.baseName) : undefined;
  }
}
