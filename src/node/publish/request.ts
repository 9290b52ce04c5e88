/** What to publish, and the checks and look-ups that come before any reading. */
import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { ConditionSet } from "../../assembly/index.ts";
import type { ThemeSettings } from "../../framework/index.ts";
import { isPaperSize, type PaperSettings, type SiteSettings } from "../../publish/index.ts";
import type { LoadResource } from "../../xml/index.ts";
import { conditionSetNamed, filterAt } from "../conditions.ts";
import { SetupError } from "../errors.ts";
import { isInside, projectPath, whyBeyond } from "../paths.ts";
import type { Project } from "../project.ts";
import { FORMATS, type Format, type FormatName } from "./formats.ts";

export interface PublishRequest extends PaperSettings {
  readonly to: FormatName;
  readonly output: string;
  /** Whether HTML goes into a folder. By default it does unless `output` ends in `.html`. */
  readonly site?: boolean;
  /** The path of the map or book that gives a part its keys and ids. */
  readonly rootMap?: string;
  /** The path of a filter file, or of several. Of two rules for one value, that of the earlier file counts. */
  readonly ditaval?: string | readonly string[];
  /** A condition set, or the name of one in `tagwright.json`. */
  readonly conditions?: ConditionSet | string;
  /** A theme, or the name of one in `tagwright.json`. Without it, the one named `default` applies, if there is one. */
  readonly theme?: ThemeSettings | string;
  /** Paths. They come after the theme's. */
  readonly css?: readonly string[];
  readonly review?: boolean;
  /** The address at which a site will be served. */
  readonly siteUrl?: string;
  /** The address at which a source is edited, with `{path}` for its path from the root. */
  readonly editUrl?: string;
}

export const isSite = ({ to, output, site = !/\.x?html?$/i.test(output) }: PublishRequest): boolean =>
  to === "html" && site;

/** Throws a `SetupError`. */
export function check({ to, output, pageSize = "A4", siteUrl, editUrl }: PublishRequest): void {
  if (!isPaperSize(pageSize))
    throw new SetupError(`"${pageSize}" is not a page size. Give one such as A4, letter or "6in 9in".`);
  const { extension, name }: Format = FORMATS[to];
  if (!extension.test(output) && existsSync(output))
    throw new SetupError(`${output} exists and is not named as ${name}, so it was left alone.`);
  if (siteUrl !== undefined && !(/^https?:\/\/[^?#]+$/i.test(siteUrl) && URL.canParse(siteUrl)))
    throw new SetupError(
      `"${siteUrl}" is not the address of a site. Give one such as https://example.com/docs/.`,
    );
  if (editUrl !== undefined && !/^https?:\/\/\S*\{path\}\S*$/i.test(editUrl))
    throw new SetupError(
      `"${editUrl}" is not an address for editing. Give one with {path} in it, such as https://example.com/?file={path}.`,
    );
}

export async function conditionsFor(
  { ditaval, conditions }: PublishRequest,
  project: Project,
  load: LoadResource,
): Promise<ConditionSet | undefined> {
  if (ditaval === undefined)
    return typeof conditions === "string" ? conditionSetNamed(conditions, project.root) : conditions;
  const sets = await Promise.all([ditaval].flat().map((path) => filterAt(path, load)));
  return {
    name: sets.map(({ name }) => name).join(", "),
    rules: sets.flatMap(({ rules }) => rules),
    faults: sets.flatMap(({ faults = [] }) => faults),
  };
}

/** With absolute paths. */
export async function themeFor(
  { theme: wanted }: PublishRequest,
  { root, themes = new Map() }: Project,
): Promise<ThemeSettings> {
  const theme: ThemeSettings | undefined =
    typeof wanted === "object" ? wanted : themes.get(wanted ?? "default");
  if (!theme && wanted !== undefined) {
    const known = [...themes.keys()].map((name) => `"${name}"`).join(", ") || "none";
    throw new SetupError(`tagwright.json has no theme "${wanted}". It has ${known}.`);
  }
  const locate = (path: string): Promise<string> => projectFile(resolve(root, path), [root]);
  return {
    ...theme,
    logo: theme?.logo && (await locate(theme.logo)),
    cover: theme?.cover && (await locate(theme.cover)),
    css: await Promise.all(theme?.css?.map(locate) ?? []),
  };
}

/** A path that a project's own files name. Rejects with a `SetupError` if it leads out of `folders`. */
export async function projectFile(path: string, folders: readonly string[]): Promise<string> {
  const cause = await whyBeyond(folders, path);
  if (cause) throw new SetupError(`Cannot use ${relative(".", path) || path}: ${cause}.`);
  return path;
}

export function siteSettingsFor({ siteUrl, editUrl }: PublishRequest, { root }: Project): SiteSettings {
  return {
    url: siteUrl && new URL(siteUrl).href,
    editUrlOf(source) {
      const path = editUrl && source.startsWith("file:") && fileURLToPath(source);
      if (!path || !isInside(root, path)) return undefined;
      const escaped = projectPath(root, path).split("/").map(encodeURIComponent).join("/");
      return editUrl.split("{path}").join(escaped);
    },
  };
}
