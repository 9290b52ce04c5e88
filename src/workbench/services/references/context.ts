/** Which root map and which conditions the open documents are seen in. */
import {
  type ConditionSet,
  NO_PROFILING,
  type ProfilingSettings,
  type Publication,
  type Vocabulary,
} from "../../../assembly/index.ts";
import { canonicalUrl, Job, Queue } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { holdersOf } from "../../../framework/index.ts";
import { rootElement } from "../../../model/index.ts";
import { isWithin, movedPath } from "../files/paths.ts";
import { fileUrl, pathOfUrl } from "../storage/storage.ts";
import { Stored, type StoredRecord } from "../stored.ts";
import { defineStore, perWorkbench, type Workbench } from "../workbench.ts";

interface Context {
  /** The URL of the root that the writer chose. With none, it is guessed for each document. */
  readonly chosenRoot?: string;
  /** The URL of the root that the Map panel shows. */
  readonly root?: string;
  readonly conditions?: ConditionSet;
  readonly hidesExcluded?: boolean;
  readonly showsProfiling?: boolean;
}

export const contextStore = defineStore<Context>(() => ({}));

const GUESS_AGAIN_MS = 500;

/** The context is restored and applied in turn, and whoever needs it waits for the end. */
const updates = perWorkbench(() => new Queue());

const storedContext = async (wb: Workbench): Promise<Stored> =>
  new Stored(`tagwright.references.${(await wb.project.describe()).id}`, 1);

const remember = (wb: Workbench, changes: StoredRecord): void =>
  void storedContext(wb).then((stored) => stored.update(changes));

export function chooseRoot(wb: Workbench, chosenRoot: string | undefined): void {
  contextStore(wb).setState({ chosenRoot, root: chosenRoot });
  remember(wb, { root: chosenRoot && pathOfUrl(chosenRoot) });
  void applyContext(wb);
}

export function chooseConditions(wb: Workbench, changes: Omit<Context, "root" | "chosenRoot">): void {
  contextStore(wb).setState(changes);
  const { conditions, hidesExcluded, showsProfiling } = contextStore(wb).getState();
  remember(wb, {
    conditionSet: conditions?.name,
    filter: conditions?.url && pathOfUrl(conditions.url),
    hidesExcluded,
    showsProfiling,
  });
  void applyContext(wb);
}

const publicationAt = async (wb: Workbench, url: string | undefined): Promise<Publication | undefined> =>
  url === undefined ? undefined : wb.references.publication(url).catch(() => undefined);

async function candidatesFor(
  wb: Workbench,
  { url, references: { vocabulary }, root }: TagwrightDocument,
): Promise<string[]> {
  if (vocabulary.rootNames) return wb.project.urls(vocabulary.rootNames);
  if (vocabulary.outermostElements?.includes(rootElement(root).tag.localName) ?? true) return [];
  return holdersOf(url, wb.project.load);
}

async function rootFor(wb: Workbench, doc: TagwrightDocument): Promise<string | undefined> {
  const { vocabulary } = doc.references;
  const { chosenRoot, root } = contextStore(wb).getState();
  const current = await publicationAt(wb, chosenRoot ?? root);
  // Keys serve any topic, even one that the map has yet to list. A book's ids serve only its own parts.
  const serves = current?.vocabulary === vocabulary && !vocabulary.sharesIds;
  if (current && (current.has(doc.url) || (serves && chosenRoot))) return current.root.url;
  const candidates = await candidatesFor(wb, doc);
  const [best] = await wb.references.rootsFor(doc.url, candidates);
  if (best || vocabulary.sharesIds) return best?.root.url;
  if (serves) return current.root.url;
  const roots = await wb.references.roots(candidates);
  return roots.length === 1 ? roots[0]!.root.url : undefined;
}

/** The writer may have edited its rules since choosing it. While they cannot be read, the old ones serve. */
async function followConditionSet(wb: Workbench): Promise<void> {
  const { conditions } = contextStore(wb).getState();
  const current = conditions && (await conditionSet(wb, conditions).catch(() => undefined));
  const isNew = current && JSON.stringify(current.rules) !== JSON.stringify(conditions.rules);
  if (isNew && contextStore(wb).getState().conditions === conditions)
    contextStore(wb).setState({ conditions: current });
}

function setContext(wb: Workbench, doc: TagwrightDocument, root: string | undefined): void {
  const { conditions } = contextStore(wb).getState();
  doc.references.context = { root: root === canonicalUrl(doc.url) ? undefined : root, conditions };
}

/** For a document that has no page. */
export async function placeInContext(wb: Workbench, doc: TagwrightDocument): Promise<void> {
  await updates(wb).drained;
  setContext(wb, doc, await rootFor(wb, doc).catch(() => undefined));
}

/** Gives the front document its context. The others get theirs when they come to the front. */
function applyContext(wb: Workbench): Promise<void> {
  const apply = async (): Promise<void> => {
    const open = wb.activeDocument;
    if (!open) return;
    const root = await rootFor(wb, open.doc);
    await followConditionSet(wb);
    if (open !== wb.activeDocument) return;
    const { chosenRoot, ...display } = contextStore(wb).getState();
    setContext(wb, open.doc, root);
    open.view.references.showConditions(display);
    const shown =
      root ?? ((await publicationAt(wb, open.doc.url))?.isWhole ? canonicalUrl(open.doc.url) : undefined);
    if (shown && !chosenRoot) contextStore(wb).setState({ root: shown });
  };
  // With the files out of reach, a document stays as it is seen now.
  return updates(wb)
    .run(apply)
    .catch(() => undefined);
}

/** The publication of the front document, once its root has been found. */
export async function publicationOf(wb: Workbench, doc: TagwrightDocument): Promise<Publication> {
  await updates(wb).drained;
  doc.references.refresh();
  return doc.references.publication();
}

async function restore(wb: Workbench): Promise<void> {
  const {
    root,
    conditionSet: name,
    filter,
    hidesExcluded,
    showsProfiling,
  } = (await storedContext(wb)).read();
  const chosenRoot =
    typeof root === "string" ? (await publicationAt(wb, fileUrl(root)))?.root.url : undefined;
  contextStore(wb).setState({
    chosenRoot,
    root: chosenRoot,
    hidesExcluded: hidesExcluded === true,
    showsProfiling: showsProfiling === true,
  });
  const url = typeof filter === "string" ? fileUrl(filter) : undefined;
  if (typeof name === "string")
    contextStore(wb).setState({ conditions: await conditionSet(wb, { name, url }) });
}

export function followContext(wb: Workbench): void {
  updates(wb)
    .run(() => restore(wb))
    .catch(() => undefined);
  wb.onActiveDocument((open, previous) => {
    previous?.doc.references.rest();
    open?.doc.references.attach();
    wb.references.refresh();
    void applyContext(wb);
  });
  const guess = new Job(() => applyContext(wb));
  wb.references.subscribe(() => {
    // A map may have taken the document in, or have been renamed.
    if (wb.activeDocument?.doc.references.vocabulary.rootNames) guess.schedule(GUESS_AGAIN_MS);
    else guess.cancel();
  });
}

export function followMoveOfRoot(wb: Workbench, from: string, to: string): void {
  const chosen = pathOfUrl(contextStore(wb).getState().chosenRoot ?? "");
  if (chosen && isWithin(chosen, from)) chooseRoot(wb, fileUrl(movedPath(chosen, from, to)));
}

export const filterUrls = async (wb: Workbench, { filterNames }: Vocabulary): Promise<string[]> =>
  filterNames ? wb.project.urls(filterNames) : [];

export async function profilingSettings(wb: Workbench): Promise<ProfilingSettings> {
  return (await wb.project.settings()).profiling ?? NO_PROFILING;
}

/** A set as its file or the settings have it now. */
export async function conditionSet(
  wb: Workbench,
  { name, url }: Pick<ConditionSet, "name" | "url">,
): Promise<ConditionSet | undefined> {
  const sets = url ? await wb.references.filters([url]) : (await profilingSettings(wb)).conditionSets;
  return sets.find((set) => set.name === name);
}

/** Those of the settings, then the project's filter files. */
export async function conditionSets(wb: Workbench, vocabulary: Vocabulary): Promise<ConditionSet[]> {
  wb.references.refresh();
  return [
    ...(await profilingSettings(wb)).conditionSets,
    ...(await wb.references.filters(await filterUrls(wb, vocabulary))),
  ];
}
