/** The catalogs and framework paths of a project's settings lead outside its root only once the user trusts it. */
import { fileURLToPath } from "node:url";
import type { Settings } from "../framework/index.ts";
import { openCatalogs, systemCatalogs } from "./catalogs.ts";
import { whyBeyond } from "./reach.ts";
import type { ConsultedCatalog } from "./resource-loader.ts";

export interface Followed {
  /** The user's, the project's and the system's, in the order in which they are asked. */
  readonly catalogs: readonly ConsultedCatalog[];
  readonly frameworks: readonly string[];
  /** The catalogs and frameworks that were left out. */
  readonly unread: readonly string[];
  /** Those, and the other places outside that the project's catalogs map to. */
  readonly withheld: readonly string[];
}

const DISTRUST = { name: "the project's catalog", remedy: "If you trust the project, give --trust." };

/** `folders` are those that the project may read in any case. Rejects with a `SetupError`. */
export async function followSettings(
  settings: Settings,
  folders: readonly string[],
  { catalogs = [], trust = false }: { readonly catalogs?: readonly string[]; readonly trust?: boolean },
): Promise<Followed> {
  const withheld = new Set<string>();
  async function mayRead(path: string): Promise<boolean> {
    const isBeyond = !trust && (await whyBeyond(folders, path).catch(String)) !== undefined;
    if (isBeyond) withheld.add(path);
    return !isBeyond;
  }
  async function readable(paths: readonly string[]): Promise<string[]> {
    const verdicts = await Promise.all(paths.map(mayRead));
    return paths.filter((_, index) => verdicts[index]);
  }

  const frameworks = await readable(settings.frameworks);
  const own = await openCatalogs(await readable(settings.catalogs), mayRead);
  const unread = [...withheld];
  await readable(
    own.targets.flatMap((url) => (/^file:\/\/\/(?!.*%2f)/i.test(url) ? fileURLToPath(url) : [])),
  );
  return {
    catalogs: [
      await openCatalogs(catalogs),
      trust ? own : { ...own, distrust: DISTRUST },
      await openCatalogs(systemCatalogs()),
    ],
    frameworks,
    unread,
    withheld: [...withheld].sort(),
  };
}
