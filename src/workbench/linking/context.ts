/** Which root map and which conditions the open documents are seen in. */
import { create } from "zustand";
import type { ConditionSet, Publication } from "../../assembly/index.ts";
import { canonicalUrl } from "../../base/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { holdersOf } from "../../framework/index.ts";
import { rootElement } from "../../model/index.ts";
import { conditionSet } from "../conditions/sets.ts";
import { isWithin, movedPath } from "../files/file-kind.ts";
import { onMove } from "../files/operations.ts";
import { fileUrl, loadResource, pathOfUrl, readProject } from "../files/project.ts";
import { activeDocument, useWorkbench } from "../store.ts";
import { Stored } from "../stored.ts";
import { projectUrls, references } from "./project.ts";

interface Context {
  /** The URL of the root that the writer chose. With none, it is guessed for each document. */
  readonly chosenRoot?: string;
  /** The URL of the root that the Map panel shows. */
  readonly root?: string;
  readonly conditions?: ConditionSet;
  readonly hidesExcluded?: boolean;
  readonly showsProfiling?: boolean;
}

export const useReferenceContext = create<Context>(() => ({}));

const GUESS_AGAIN_MS = 500;

let stored: Stored | undefined;

export function chooseRoot(chosenRoot: string | undefined): void {
  useReferenceContext.setState({ chosenRoot, root: chosenRoot });
  stored?.update({ root: chosenRoot && pathOfUrl(chosenRoot) });
  void applyContext();
}

export function chooseConditions(changes: Omit<Context, "root" | "chosenRoot">): void {
  useReferenceContext.setState(changes);
  const { conditions, hidesExcluded, showsProfiling } = useReferenceContext.getState();
  stored?.update({
    conditionSet: conditions?.name,
    filter: conditions?.url && pathOfUrl(conditions.url),
    hidesExcluded,
    showsProfiling,
  });
  void applyContext();
}

const publicationAt = async (url: string | undefined): Promise<Publication | undefined> =>
  url === undefined ? undefined : references.publication(url).catch(() => undefined);

async function candidatesFor({
  url,
  references: { vocabulary },
  editor,
}: TagwrightDocument): Promise<string[]> {
  if (vocabulary.rootNames) return projectUrls(vocabulary.rootNames);
  if (vocabulary.outermostElements?.includes(rootElement(editor.root).tag.localName) ?? true) return [];
  return holdersOf(url, loadResource);
}

async function rootFor(doc: TagwrightDocument): Promise<string | undefined> {
  const { vocabulary } = doc.references;
  const { chosenRoot, root } = useReferenceContext.getState();
  const current = await publicationAt(chosenRoot ?? root);
  // Keys serve any topic, even one that the map has yet to list. A book's ids serve only its own parts.
  const serves = current?.vocabulary === vocabulary && !vocabulary.sharesIds;
  if (current && (current.has(doc.url) || (serves && chosenRoot))) return current.root.url;
  const candidates = await candidatesFor(doc);
  const [best] = await references.rootsFor(doc.url, candidates);
  if (best || vocabulary.sharesIds) return best?.root.url;
  if (serves) return current.root.url;
  const roots = await references.roots(candidates);
  return roots.length === 1 ? roots[0]!.root.url : undefined;
}

/** The writer may have edited its rules since choosing it. While they cannot be read, the old ones serve. */
async function followConditionSet(): Promise<void> {
  const { conditions } = useReferenceContext.getState();
  const current = conditions && (await conditionSet(conditions).catch(() => undefined));
  const isNew = current && JSON.stringify(current.rules) !== JSON.stringify(conditions.rules);
  if (isNew && useReferenceContext.getState().conditions === conditions)
    useReferenceContext.setState({ conditions: current });
}

function setContext(doc: TagwrightDocument, root: string | undefined): void {
  const { conditions } = useReferenceContext.getState();
  doc.references.context = { root: root === canonicalUrl(doc.url) ? undefined : root, conditions };
}

/** For a document that has no page. */
export async function placeInContext(doc: TagwrightDocument): Promise<void> {
  await applying;
  setContext(doc, await rootFor(doc).catch(() => undefined));
}

let applying: Promise<void> = Promise.resolve();

/** Gives the front document its context. The others get theirs when they come to the front. */
function applyContext(): Promise<void> {
  const apply = async (): Promise<void> => {
    const open = activeDocument();
    if (!open) return;
    const root = await rootFor(open.doc);
    await followConditionSet();
    if (open !== activeDocument()) return;
    const { chosenRoot, ...display } = useReferenceContext.getState();
    setContext(open.doc, root);
    open.view.references.showConditions(display);
    const shown =
      root ?? ((await publicationAt(open.doc.url))?.isWhole ? canonicalUrl(open.doc.url) : undefined);
    if (shown && !chosenRoot) useReferenceContext.setState({ root: shown });
  };
  // With the files out of reach, a document stays as it is seen now.
  return (applying = applying.then(apply).catch(() => undefined));
}

/** The publication of the front document, once its root has been found. */
export async function publicationOf(doc: TagwrightDocument): Promise<Publication> {
  await applying;
  doc.references.refresh();
  return doc.references.publication();
}

async function restore(): Promise<void> {
  stored = new Stored(`tagwright.references.${(await readProject()).id}`, 1);
  const { root, conditionSet: name, filter, hidesExcluded, showsProfiling } = stored.read();
  const chosenRoot = typeof root === "string" ? (await publicationAt(fileUrl(root)))?.root.url : undefined;
  useReferenceContext.setState({
    chosenRoot,
    root: chosenRoot,
    hidesExcluded: hidesExcluded === true,
    showsProfiling: showsProfiling === true,
  });
  const url = typeof filter === "string" ? fileUrl(filter) : undefined;
  if (typeof name === "string")
    useReferenceContext.setState({ conditions: await conditionSet({ name, url }) });
}

export function followContext(): void {
  applying = restore().catch(() => undefined);
  useWorkbench.subscribe((state, previous) => {
    if (activeDocument(state) === activeDocument(previous)) return;
    activeDocument(previous)?.doc.references.rest();
    activeDocument(state)?.doc.references.attach();
    references.refresh();
    void applyContext();
  });
  onMove((from, to) => {
    const chosen = pathOfUrl(useReferenceContext.getState().chosenRoot ?? "");
    if (chosen && isWithin(chosen, from)) chooseRoot(fileUrl(movedPath(chosen, from, to)));
  });
  let timer: number | undefined;
  references.subscribe(() => {
    clearTimeout(timer);
    // A map may have taken the document in, or have been renamed.
    if (activeDocument()?.doc.references.vocabulary.rootNames)
      timer = window.setTimeout(applyContext, GUESS_AGAIN_MS);
  });
}
