/** Plans a rename for the files as the editors have them, and again for the files as they are saved. */
import { canonicalUrl, fileNameOf, percentDecoded } from "../base/index.ts";
import type { Name } from "./publication.ts";
import type { References } from "./references.ts";
import { type Move, movedUrl, planUpdates, type UpdatePlan } from "./updates.ts";

/** A file of which an editor has another text than the saved one. */
export interface UnsavedFile {
  readonly url: string;
  readonly text: string;
  readonly savedText: string;
}

/** What a plan has to know of the project. */
export interface PlannedFiles {
  /** Of all the XML files. */
  urls(): Promise<string[]>;
  /** Those whose saved versions a rename has to keep true as well, since their edits may yet be discarded. */
  unsaved(): Promise<UnsavedFile[]>;
}

type Planner<Refusal> = (urls: readonly string[], isSaved: boolean) => Promise<UpdatePlan | Refusal>;

/** With `only`, the references of that one file. */
export function planMoving(
  references: References,
  files: PlannedFiles,
  move: Move,
  only?: string,
): Promise<UpdatePlan> {
  const name = fileNameOf(move.from.replace(/\/$/, ""));
  const mayMatter = (url: string, text: string): boolean => movedUrl(url, move) !== url || spells(text, name);
  return planBoth<never>(references, files, only, mayMatter, (urls) =>
    references.planMove(move.from, move.to, urls),
  );
}

/** Gives the reason if the new name will not do. */
export function planNaming(
  references: References,
  files: PlannedFiles,
  subject: Name,
  to: string,
  isTracked: boolean,
): Promise<UpdatePlan | string> {
  const mayMatter = (_url: string, text: string): boolean => spells(text, subject.name);
  return planBoth<string>(references, files, undefined, mayMatter, async (urls, isSaved) => {
    const target = isSaved ? await foundAgain(references, subject) : subject;
    return target ? references.planRename(target, to, urls, isTracked) : planUpdates([]);
  });
}

const spells = (text: string, name: string): boolean =>
  text
    .replace(/(%[\da-f]{2})+/gi, percentDecoded)
    .replaceAll("&amp;", "&")
    .includes(name);

async function planBoth<Refusal extends string>(
  references: References,
  files: PlannedFiles,
  only: string | undefined,
  mayMatter: (url: string, text: string) => boolean,
  plan: Planner<Refusal>,
): Promise<UpdatePlan | Refusal> {
  const isMeant = ({ url }: { url: string }): boolean => (only ?? url) === url;
  const unsaved = (await files.unsaved()).filter(isMeant);
  const urls = only ? [only] : await files.urls();
  references.refresh();
  const [present, unreadable] = await withTexts(references, unsaved, "text", () =>
    Promise.all([plan(urls, false), references.unreadable(urls)]),
  );
  if (typeof present === "string") return present as Refusal;
  const concerned = unsaved.filter(({ url, savedText }) => mayMatter(url, savedText));
  const saved =
    concerned.length > 0
      ? await withTexts(references, unsaved, "savedText", () => plan(urls, true))
      : planUpdates([]);
  if (typeof saved === "string") return saved as Refusal;
  return {
    files: present.files.filter(isMeant),
    unchanged: present.unchanged.filter(isMeant),
    saved: unsaved.map(({ url }) => saved.files.find((file) => file.url === url) ?? { url, edits: [] }),
    unread: unreadable.filter(({ url, text }) => text === undefined || mayMatter(canonicalUrl(url), text)),
  };
}

async function withTexts<Result>(
  references: References,
  files: readonly UnsavedFile[],
  version: "text" | "savedText",
  task: () => Promise<Result>,
): Promise<Result> {
  const held = files.map((file) => references.hold(file.url, () => file[version]));
  for (const { url } of files) references.changed(url);
  try {
    return await task();
  } finally {
    for (const file of held) file.release();
    for (const { url } of files) references.changed(url);
  }
}

/** The same id or key in another version of its file. */
async function foundAgain(references: References, subject: Name): Promise<Name | undefined> {
  const { file, address, tag, at } = subject.element;
  const version = await references.read(file.url);
  if (typeof version !== "object") return undefined;
  const defines = (value: string): boolean => value.split(/\s+/).includes(subject.name);
  const holders = tag.attributes.filter(({ value }) => defines(value)).map(({ name }) => name);
  const [element] = version.root
    .subtree()
    .filter((each) => each.address === address && holders.some((name) => defines(each.attribute(name) ?? "")))
    .sort((a, b) => Math.abs(a.at - at) - Math.abs(b.at - at));
  return element && { ...subject, element };
}
