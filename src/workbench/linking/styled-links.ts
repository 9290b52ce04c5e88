/** What a stylesheet's links and URL choosers need of the project. */
import { relativeUrl, resolveUrl } from "../../base/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { locateElement } from "../../framework/index.ts";
import { toOffset } from "../../model/index.ts";
import { showPicker } from "../controls/index.ts";
import { fileUrl, listFiles, openFile, pathOfUrl } from "../files/index.ts";
import { openOutside } from "./navigate.ts";

/** Gives the reason if it cannot. */
export async function openLink(href: string, base: string): Promise<string | undefined> {
  const [address = "", ...anchor] = href.split("#");
  const url = address ? resolveUrl(address, base) : base;
  const path = url && pathOfUrl(url);
  if (!path) return openOutside(href);
  const content = (await openFile(path))?.content;
  if (anchor.length === 0 || content?.kind !== "document") return undefined;
  const element = locateElement(content.doc, anchor.join("#"));
  if (element) content.doc.select(toOffset(element.contentStart));
  return element ? undefined : `${path} has no \`${anchor.join("#")}\`.`;
}

/** Resolves to a path from the document. */
export async function chooseFile(
  doc: TagwrightDocument,
  extensions?: readonly string[],
): Promise<string | undefined> {
  const suits = (path: string): boolean =>
    extensions?.some((extension) => path.toLowerCase().endsWith(`.${extension.toLowerCase()}`)) ?? true;
  const items = listFiles().then((paths) => paths.filter(suits).map((label) => ({ label })));
  const chosen = await showPicker({ title: "Choose a file", items });
  return chosen && relativeUrl(fileUrl(chosen.label), doc.url);
}
