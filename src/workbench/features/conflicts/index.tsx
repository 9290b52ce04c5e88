/**
 * Where two versions of a file meet: a change on disk, a save that fails, the conflicts that a merge has marked.
 * Edits that do not conflict are merged unasked. None of the ways on that it offers loses either version.
 */
import { lazy, type ReactNode, Suspense } from "react";
import { useStore } from "zustand";
import { countConflicts } from "../../../features/merge/index.ts";
import {
  copyPathOf,
  downloadCopy,
  editableOf,
  fileTextOf,
  nameOf,
  outageStore,
  reloadFile,
  requestClose,
  savedVersionOf,
  saveFile,
  sharingOfTab,
  type Tab,
  textOf,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { Banner, BannerButton } from "../../shell/index.ts";
import { counted, Message } from "../../ui/index.ts";
import { loadVersions, showComparison } from "../compare/index.tsx";
import { offerOverwritten, offerUndo, saveAs } from "../files/index.tsx";
import { attemptStore, changeToMerge, mergeChangesOnDisk, mergeWithDisk } from "./disk-merge.ts";
import { restoreInTab } from "./restore.ts";

export const saveCopy = (wb: Workbench, tab: Tab): Promise<void> => saveAs(wb, tab, copyPathOf(tab.path));

/** Takes the version on disk. Undoing brings the edits back, and the conflict with them. */
export async function discardEdits(wb: Workbench, tab: Tab): Promise<void> {
  const { file } = tab;
  const [editable, { etag }] = [editableOf(wb.tabOf(file)), file];
  await reloadFile(wb, tab);
  if (!editable?.isUnsaved || editableOf(wb.tabOf(file)) === editable) return;
  // Read only now, it also has what was typed during the reload.
  const edits = { ...fileTextOf(editable), etag };
  const since = await savedVersionOf(wb, file);
  offerUndo(wb, `Discarded your edits to ${nameOf(file.path)}.`, () => restoreInTab(wb, file, edits, since));
}

/** Saves over the version on disk. Undoing puts that one back, and the conflict with it. */
export async function overwrite(wb: Workbench, { file }: Tab): Promise<void> {
  const { etag } = file;
  const theirs = await wb.project.readFile(file.path).catch(() => undefined);
  if ((await saveFile(wb, file, { overwrite: true })) && theirs)
    offerOverwritten(wb, file, theirs.bytes, etag);
}

export async function compareWithDisk(wb: Workbench, tab: Tab): Promise<void> {
  const { file, encoding } = tab;
  const { bytes, etag } = await wb.project.readFile(file.path);
  const { presentVersion, readable } = await loadVersions();
  const answer = await showComparison(wb, {
    title: `Two versions of ${nameOf(file.path)}`,
    old: { label: "On disk", text: readable(bytes, encoding) },
    ...presentVersion(wb, tab),
    choices: { copy: "Save mine as a copy…", theirs: "Use the one on disk", mine: "Keep mine and save" },
  });
  if (answer === "copy") await saveCopy(wb, tab);
  if (answer === "theirs") await discardEdits(wb, tab);
  if (answer !== "mine") return;
  const etagBefore = file.etag;
  // Only the version that the writer has seen may be replaced.
  await file.inTurn(async () => (file.etag = etag));
  if (await saveFile(wb, file)) offerOverwritten(wb, file, bytes, etagBefore);
}

interface Props {
  readonly tab: Tab;
}

function DiskBanner({ tab }: Props): ReactNode {
  const wb = useWorkbench();
  const { saveFailure, diskChange } = tab;
  const outage = useStore(outageStore(wb), (state) => state.message);
  const attempt = useStore(attemptStore(wb), ({ attempts }) => attempts.get(tab.file));
  if (changeToMerge(tab) !== undefined && attempt?.conflicts === undefined) return null;
  const download = <BannerButton label="Download a copy" run={() => downloadCopy(wb, tab)} />;
  if (saveFailure) {
    const actions =
      saveFailure.kind === "conflict" ? (
        <ConflictActions tab={tab} />
      ) : (
        <>
          <BannerButton label="Retry" isPrimary run={() => saveFile(wb, tab.file)} />
          {saveFailure.kind === "failed" && (
            <BannerButton label="Save a copy…" run={() => saveCopy(wb, tab)} />
          )}
          {download}
        </>
      );
    return (
      <Banner tone="error" label="Save failed" actions={actions}>
        <strong>Not saved.</strong> <Message text={saveFailure.message} /> Your edits are still here.
      </Banner>
    );
  }
  if (diskChange) {
    return (
      <Banner tone="error" label="Changed on disk" actions={<ConflictActions tab={tab} />}>
        <strong>This file was {diskChange.etag === null ? "deleted or moved" : "changed"} on disk.</strong>{" "}
        {diskChange.failure && <Message text={`${diskChange.failure} `} />}
        {tab.isUnsaved ? "Your edits are still here." : "Its last text is still here."}
      </Banner>
    );
  }
  return (
    outage &&
    !sharingOfTab(tab) && (
      <Banner tone="notice" label="Connection" actions={editableOf(tab) && download}>
        <Message text={outage} /> You can go on writing, and save when it is back.
      </Banner>
    )
  );
}

function ConflictActions({ tab }: Props): ReactNode {
  const wb = useWorkbench();
  const conflicts = useStore(attemptStore(wb), ({ attempts }) => attempts.get(tab.file)?.conflicts) ?? 0;
  return tab.diskChange?.etag === null ? (
    <>
      <BannerButton label="Save it again" isPrimary run={() => overwrite(wb, tab)} />
      <BannerButton label="Save a copy…" run={() => saveCopy(wb, tab)} />
      <BannerButton label="Close the tab" run={() => requestClose(wb, tab)} />
    </>
  ) : (
    <>
      {conflicts > 0 && (
        <BannerButton
          label={`Merge, and decide ${counted(conflicts, "conflict")}`}
          isPrimary
          run={() => mergeWithDisk(wb, tab.file, { marksConflicts: true })}
        />
      )}
      <BannerButton label="Compare" isPrimary={conflicts === 0} run={() => compareWithDisk(wb, tab)} />
      <BannerButton label="Overwrite" run={() => overwrite(wb, tab)} />
      <BannerButton label="Save a copy…" run={() => saveCopy(wb, tab)} />
      <BannerButton label="Discard my edits and reload" run={() => discardEdits(wb, tab)} />
    </>
  );
}

const ConflictBar = lazy(async () => ({ default: (await import("./conflict-bar.tsx")).ConflictBar }));

function ConflictBanner({ tab }: Props): ReactNode {
  const { content } = tab;
  const hasConflicts = useWorkbenchState(
    () => content.kind === "document" && countConflicts(content.doc.version) > 0,
  );
  return (
    hasConflicts &&
    content.kind === "document" && (
      <Suspense>
        <ConflictBar tab={tab} open={content} />
      </Suspense>
    )
  );
}

function openMarkedFiles(wb: Workbench): void {
  wb.store.subscribe(({ tabs }, previous) => {
    for (const { file, content, fault } of tabs === previous.tabs ? [] : tabs) {
      if (!fault || content.kind !== "source" || previous.tabs.some((tab) => tab.content === content))
        continue;
      if (!content.isUnsaved && /^<{7}/m.test(textOf(content)))
        void wb.attempt(async () => (await import("./git-markers.ts")).openMarkedFile(wb, file));
    }
  });
}

export const feature: WorkbenchFeature = {
  name: "The banner about saving",
  banners: ({ tab }) => (
    <>
      <DiskBanner tab={tab} />
      <ConflictBanner tab={tab} />
    </>
  ),
  start(wb) {
    mergeChangesOnDisk(wb);
    openMarkedFiles(wb);
  },
};
export { restoreEdits, restoreInTab } from "./restore.ts";
