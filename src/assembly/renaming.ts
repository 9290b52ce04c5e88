/** A rename across the project, which can be made and taken back any number of times, each time whole or not at all. */
import { addTo, canonicalUrl, fileNameOf, percentDecoded } from "../base/index.ts";
import type { Codec } from "../xml/index.ts";
import type { Leads } from "./narrowing.ts";
import type { Name } from "./publication.ts";
import type { References } from "./references.ts";
import {
  type EditsFor,
  fitsText,
  type Move,
  movedUrl,
  planUpdates,
  reversalOf,
  type TextEdit,
  type UpdatePlan,
} from "./updates.ts";
import type { Usage } from "./usages.ts";

export interface Rewrite {
  /** For the file as it is saved, or as an editor has it. Throws if it has changed so that they no longer fit. */
  editsFor(text: string, codec: Codec): readonly TextEdit[];
  /** The author to track them as. Without one they are tracked only where the file keeps tracking on. */
  readonly trackedAs: string | undefined;
}

export interface FileRewrite extends Rewrite {
  /** Before any move. */
  readonly url: string;
  /** Set for the document that asks for the rename, which edits itself. To be called once the files have changed. */
  readonly editItself?: () => void;
}

/** How a rename reaches the project's files. */
export interface ProjectFiles extends PlannedFiles {
  /** Makes all of it, or rejects with the reason and changes nothing. */
  change(rewrites: readonly FileRewrite[], move?: Move): Promise<void>;
  /** Tells the writer that an undo or a redo has failed. Left out, that goes where the editor's warnings go. */
  warn?(message: string): void;
}

/** The edits for one version of a file. */
interface Way {
  readonly size: number;
  readonly editsFor: EditsFor;
}

const NO_EDITS: Way = { size: 0, editsFor: () => [] };

export class Renaming {
  /** By the file's present URL. */
  private ways = new Map<string, Way[]>();

  constructor(
    private readonly files: ProjectFiles,
    plan: UpdatePlan,
    private readonly trackedAs: string | undefined,
    /** What the next `toggle` moves. */
    public move?: Move,
  ) {
    this.add(plan);
  }

  /** Lets the next `toggle` take in references that were added or removed since the last. */
  async revise(plan: UpdatePlan): Promise<void> {
    const [present, planned] = [new Set(await this.files.urls()), new Set(plan.files.map(({ url }) => url))];
    for (const [url, ways] of this.ways) {
      if (planned.has(url)) continue;
      if (present.has(url)) ways.push(NO_EDITS);
      else this.ways.delete(url);
    }
    this.add(plan);
  }

  /** Makes it, or takes it back if it is made. `own` is the document that asks for it, if that edits itself. */
  async toggle(own?: Required<Pick<FileRewrite, "url" | "editItself">>): Promise<void> {
    const { files, move, trackedAs } = this;
    const reversals = new Map<string, Way[]>();
    const rewrites = [...this.ways].map(([url, known]): FileRewrite => {
      const editItself = url === own?.url ? own.editItself : undefined;
      // Edits for fewer references may fit by chance. A document's history can go back past its last save.
      const ways = [...known.toSorted((a, b) => b.size - a.size), ...(editItself ? [NO_EDITS] : [])];
      const editsFor: Rewrite["editsFor"] = (text, codec) => {
        const edits = ways.reduce<ReturnType<EditsFor>>(
          (found, way) => found ?? way.editsFor(text),
          undefined,
        );
        if (!edits) throw new Error("Its references have changed meanwhile.");
        addTo(reversals, move ? movedUrl(url, move) : url, {
          size: edits.length,
          editsFor: reversalOf(text, edits, codec),
        });
        return edits;
      };
      return { url, editsFor, trackedAs, editItself };
    });
    await files.change(rewrites, move);
    this.ways = reversals;
    this.move = move && { from: move.to, to: move.from };
  }

  private add({ files, saved = [] }: UpdatePlan): void {
    const urls = new Set([...files, ...saved].flatMap(({ url, edits }) => (edits.length > 0 ? url : [])));
    const inEditors = new Set(files.map(({ url }) => url));
    for (const { url, edits } of [...files, ...saved].filter(({ url }) => urls.has(url))) {
      addTo(this.ways, url, {
        size: edits.length,
        editsFor: (text) => (fitsText(text, edits) ? edits : undefined),
      });
      if (!inEditors.has(url)) addTo(this.ways, url, NO_EDITS);
    }
  }
}

/** Plans a rename for the files as the editors have them, and again for the files as they are saved. */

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
  /** Runs a task with what an index knows of a name. It cannot tell of a file that an editor has. Left out, every file is read. */
  readonly withLeads?: <Result>(name: string, task: (leads?: Leads) => Promise<Result>) => Promise<Result>;
}

const withoutLeads: NonNullable<PlannedFiles["withLeads"]> = (_name, task) => task();

/** The references to a file, given by its URL, or to an id or key, in the files as the editors have them. */
export async function findUsages(
  references: References,
  files: PlannedFiles,
  subject: string | Name,
): Promise<Usage[]> {
  const name = typeof subject === "string" ? fileNameOf(subject) : subject.name;
  const urls = await files.urls();
  return (files.withLeads ?? withoutLeads)(name, (leads) => {
    references.refresh();
    return references.find(subject, urls, leads);
  });
}

/** What a rename is about: a name, and any files that concern it whatever they spell. */
interface Concern {
  readonly name: string;
  isMoved(url: string): boolean;
}

type Planner<Refusal> = (
  urls: readonly string[],
  leads: Leads | undefined,
  isSaved: boolean,
) => Promise<UpdatePlan | Refusal>;

/** With `only`, the references of that one file. */
export function planMoving(
  references: References,
  files: PlannedFiles,
  move: Move,
  only?: string,
): Promise<UpdatePlan> {
  const name = fileNameOf(move.from.replace(/\/$/, ""));
  const isMoved = (url: string): boolean => movedUrl(url, move) !== url;
  return planBoth<never>(references, files, only, { name, isMoved }, (urls, leads) =>
    references.planMove(move.from, move.to, urls, leads),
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
  const concern = { name: subject.name, isMoved: () => false };
  return planBoth<string>(references, files, undefined, concern, async (urls, leads, isSaved) => {
    const { file } = subject.element;
    const isOtherVersion = isSaved || ((await references.file(file.url)) ?? file).text !== file.text;
    const target = isOtherVersion ? await foundAgain(references, subject) : subject;
    if (!target && !isSaved)
      return `${fileNameOf(file.url)} has changed, and no longer defines "${subject.name}" there.`;
    return target ? references.planRename(target, to, urls, isTracked, leads) : planUpdates([]);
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
  { name, isMoved }: Concern,
  plan: Planner<Refusal>,
): Promise<UpdatePlan | Refusal> {
  const isMeant = ({ url }: { url: string }): boolean => (only ?? url) === url;
  const mayMatter = (url: string, text: string): boolean => isMoved(url) || spells(text, name);
  const unsaved = (await files.unsaved()).filter(isMeant);
  const urls = only ? [only] : await files.urls();
  return ((!only && files.withLeads) || withoutLeads)(name, async (known) => {
    const leads = known && new Map(Array.from(known, ([url, lead]) => [url, isMoved(url) ? null : lead]));
    const spelling = urls.filter((url) => leads?.get(canonicalUrl(url))?.maySpell ?? true);
    references.refresh();
    const [present, unreadable] = await withTexts(references, unsaved, "text", () =>
      Promise.all([plan(urls, leads, false), references.unreadable(spelling)]),
    );
    if (typeof present === "string") return present as Refusal;
    const concerned = unsaved.filter(({ url, savedText }) => mayMatter(url, savedText));
    const saved =
      concerned.length > 0
        ? await withTexts(references, unsaved, "savedText", () => plan(urls, leads, true))
        : planUpdates([]);
    if (typeof saved === "string") return saved as Refusal;
    return {
      files: present.files.filter(isMeant),
      unchanged: present.unchanged.filter(isMeant),
      saved: unsaved.map(({ url }) => saved.files.find((file) => file.url === url) ?? { url, edits: [] }),
      unread: unreadable.filter(({ url, text }) => text === undefined || mayMatter(canonicalUrl(url), text)),
    };
  });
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
