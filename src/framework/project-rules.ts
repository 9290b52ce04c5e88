/** The host's side of `projectRulesFor` and `projectWords`. */
import { canonicalUrl, relativeUrl } from "../base/index.ts";
import { type LoadResource, ResourceError } from "../xml/index.ts";
import { entryUrl } from "./host.ts";
import { parseSettings, type Settings, SETTINGS_FILE, SettingsError } from "./project-settings.ts";

export type RulesFor = (url: string) => string[] | null;

/** `root` is the URL of the project's folder. Settings that cannot be read are reported by whoever opens the project. */
export async function readSettings(root: string, load: LoadResource): Promise<Settings | undefined> {
  try {
    return parseSettings((await load({ href: SETTINGS_FILE, base: root })).bytes);
  } catch (error) {
    if (error instanceof ResourceError || error instanceof SettingsError) return undefined;
    throw error;
  }
}

export async function readProjectRules(root: string, load: LoadResource): Promise<RulesFor> {
  const named = (await readSettings(root, load))?.rules ?? [];
  const picomatch = named.some(({ files }) => files)
    ? (await import("picomatch/posix.js")).default
    : undefined;
  const rules = named.map(({ path, phase, files }) => ({
    url: canonicalUrl(new URL(entryUrl("", path), root).href),
    fragment: phase === undefined ? "" : `#${phase}`,
    appliesTo: files ? picomatch!([...files], { dot: true }) : () => true,
  }));
  return (address) => {
    if (rules.length === 0) return null;
    const url = canonicalUrl(address);
    const path = decodeURIComponent(relativeUrl(url, canonicalUrl(root + SETTINGS_FILE)));
    // A page knows the files by other URLs than its server does.
    return rules
      .filter(({ appliesTo }) => appliesTo(path))
      .map((each) => relativeUrl(each.url, url) + each.fragment);
  };
}
