import type { Publication } from "../../assembly/index.ts";
import { fileNameOf } from "../../base/index.ts";
import { showPicker } from "../controls/index.ts";
import { folderOf } from "../files/file-kind.ts";
import { displayUrl } from "../files/project.ts";
import { chooseRoot } from "../linking/context.ts";
import { projectUrls, references } from "../linking/project.ts";
import { revealPanel } from "../panel-registry.ts";
import { activeDocument } from "../store.ts";

export async function pickRoot(): Promise<string | undefined> {
  async function items(): Promise<{ label: string; detail: string; url?: string }[]> {
    const rootNames = activeDocument()?.doc.references.vocabulary.rootNames;
    const maps = rootNames ? await projectUrls(rootNames) : [];
    const roots = (await references.roots(maps)).map(({ root }: Publication) => root.url);
    const urls = new Set([...roots, ...maps, ...(await projectUrls())]);
    return [
      { label: "Guess for each document", detail: "the map or book that holds it" },
      ...Array.from(urls, (url) => ({ label: fileNameOf(url), detail: folderOf(displayUrl(url)), url })),
    ];
  }
  const chosen = await showPicker({ title: "Choose the root map or book", items: items() });
  if (!chosen) return undefined;
  if (chosen.url && !(await references.publication(chosen.url)).isWhole)
    return `${chosen.label} is not a map or a book.`;
  chooseRoot(chosen.url);
  revealPanel("map");
  return undefined;
}
