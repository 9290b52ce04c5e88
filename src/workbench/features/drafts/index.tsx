/** Unsaved edits are kept in the browser, and offered when their file is next opened. */
import { type ReactNode, useMemo } from "react";
import {
  type DiskFile,
  type DraftOffer,
  editableOf,
  movedPath,
  nameOf,
  type Tab,
  textOf,
  useWorkbench,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { Banner, BannerButton } from "../../shell/index.ts";
import { DifferenceSummary, showComparison } from "../compare/index.tsx";
import { draftsOf, isLocked, moveDrafts } from "./draft-store.ts";
import { TabDrafts } from "./tab-drafts.ts";

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

function DraftBanner({ tab, offer }: { readonly tab: Tab; readonly offer: DraftOffer }): ReactNode {
  const wb = useWorkbench();
  const editable = editableOf(tab);
  const present = useMemo(() => (editable ? textOf(editable) : ""), [editable]);
  const actions = (
    <>
      <BannerButton label="Restore" isPrimary run={offer.restore} />
      <BannerButton label="Compare" run={() => compareWithDraft(wb, tab, offer)} />
      <BannerButton label="Discard" run={offer.discard} />
    </>
  );
  return (
    <Banner tone="notice" label="Draft" actions={actions}>
      <strong>Unsaved edits from {when(offer.time)} were kept.</strong>
      {editable && offer.etag !== tab.file.etag && " The file has changed on disk since then."}
      <DifferenceSummary path={tab.path} old={present} current={offer.text} />
    </Banner>
  );
}

async function compareWithDraft(wb: Workbench, tab: Tab, offer: DraftOffer): Promise<void> {
  const editable = editableOf(tab);
  const answer = await showComparison(wb, {
    title: `The draft of ${nameOf(tab.path)}`,
    path: tab.path,
    old: { label: "As it is now", text: editable ? textOf(editable) : "" },
    current: { label: "In the draft", text: offer.text },
    choices: { discard: "Discard the draft", restore: "Restore the draft" },
  });
  if (answer) await offer[answer]();
}

function keepDrafts(wb: Workbench): void {
  const kept = new Map<DiskFile, TabDrafts>();
  const otherPages = new BroadcastChannel("tagwright-drafts");
  otherPages.onmessage = () => kept.forEach((drafts) => drafts.lookForOthers());

  wb.store.subscribe((state, previous) => {
    if (state.preferences.drafts !== previous.preferences.drafts) flushAll();
    if (state.tabs === previous.tabs) return;
    for (const tab of state.tabs) {
      const { file } = tab;
      if (!kept.has(file)) kept.set(file, new TabDrafts(wb, file, () => otherPages.postMessage("started")));
      const before = previous.tabs.find((each) => each.file === file);
      if (tab !== before) kept.get(file)!.update(tab, before);
    }
    for (const [file, drafts] of kept) {
      if (wb.tabOf(file)) continue;
      kept.delete(file);
      drafts.close();
    }
  });

  function flushAll(): void {
    for (const { keeper } of kept.values()) void keeper.flush();
  }
  // A hidden page may be ended without another word.
  document.addEventListener("visibilitychange", flushAll);
  window.addEventListener("beforeunload", flushAll);
}

/** The files of a project that have a draft which no page is working on. */
async function pathsWithDrafts(wb: Workbench): Promise<string[]> {
  const project = (await wb.project.describe()).id;
  const paths = [];
  for (const { id, path } of await draftsOf(project).catch(() => []))
    if (!(await isLocked(id))) paths.push(path);
  return paths;
}

function DraftBanners({ tab }: { readonly tab: Tab }): ReactNode {
  const offer = tab.draftOffers?.[0];
  return (
    <>
      {offer && <DraftBanner tab={tab} offer={offer} />}
      {tab.isEditedElsewhere && (
        <Banner tone="notice" label="Open elsewhere">
          This file has unsaved edits in another tab or window. When one is saved, the other takes its edits
          in.
        </Banner>
      )}
    </>
  );
}

export const feature: WorkbenchFeature = {
  name: "The banner about drafts",
  banners: DraftBanners,
  start: keepDrafts,
  pathsToOpen: pathsWithDrafts,
  async fileMoved(wb, { from, to }) {
    // Where drafts cannot be reached there are none.
    await moveDrafts((await wb.project.describe()).id, (path) => movedPath(path, from, to)).catch(
      () => undefined,
    );
  },
};

export { isLocked, lockDraft } from "./draft-store.ts";
