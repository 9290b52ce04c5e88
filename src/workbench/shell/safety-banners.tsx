/** What a tab says when work is at risk, and the ways on that it offers. */
import { type ReactNode, useMemo } from "react";
import { DifferenceSummary } from "../compare/compare-dialog.tsx";
import { Message } from "../controls/message.tsx";
import {
  compareWithDisk,
  compareWithDraft,
  discardEdits,
  overwrite,
  saveCopy,
} from "../file-actions/conflicts.ts";
import { downloadCopy, saveFile } from "../files/save.ts";
import { requestClose } from "../files/tabs.ts";
import { useOutage } from "../files/watch.ts";
import { type DraftOffer, editableOf, type Tab, textOf } from "../tab.ts";
import { Action, Banner } from "./banner.tsx";

interface Props {
  readonly tab: Tab;
}

export function SafetyBanners({ tab }: Props): ReactNode {
  const offer = tab.draftOffers?.[0];
  return (
    <>
      <DiskBanner tab={tab} />
      {offer && <DraftBanner tab={tab} offer={offer} />}
      {tab.isEditedElsewhere && (
        <Banner tone="notice" label="Open elsewhere">
          This file has unsaved edits in another tab or window. Whichever saves second is asked which version
          to keep.
        </Banner>
      )}
    </>
  );
}

function DiskBanner({ tab }: Props): ReactNode {
  const { saveFailure, diskChange } = tab;
  const outage = useOutage((state) => state.message);
  const download = <Action label="Download a copy" run={() => downloadCopy(tab)} />;
  if (saveFailure) {
    const actions =
      saveFailure.kind === "conflict" ? (
        <ConflictActions tab={tab} />
      ) : (
        <>
          <Action label="Retry" isPrimary run={() => saveFile(tab.file)} />
          {saveFailure.kind === "failed" && <Action label="Save a copy…" run={() => saveCopy(tab)} />}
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
    outage && (
      <Banner tone="notice" label="Connection" actions={editableOf(tab) && download}>
        <Message text={outage} /> You can go on writing, and save when it is back.
      </Banner>
    )
  );
}

function ConflictActions({ tab }: Props): ReactNode {
  return tab.diskChange?.etag === null ? (
    <>
      <Action label="Save it again" isPrimary run={() => overwrite(tab)} />
      <Action label="Save a copy…" run={() => saveCopy(tab)} />
      <Action label="Close the tab" run={() => requestClose(tab)} />
    </>
  ) : (
    <>
      <Action label="Compare" isPrimary run={() => compareWithDisk(tab)} />
      <Action label="Overwrite" run={() => overwrite(tab)} />
      <Action label="Save a copy…" run={() => saveCopy(tab)} />
      <Action label="Discard my edits and reload" run={() => discardEdits(tab)} />
    </>
  );
}

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

function DraftBanner({ tab, offer }: Props & { readonly offer: DraftOffer }): ReactNode {
  const editable = editableOf(tab);
  const present = useMemo(() => (editable ? textOf(editable) : ""), [editable]);
  const actions = (
    <>
      <Action label="Restore" isPrimary run={offer.restore} />
      <Action label="Compare" run={() => compareWithDraft(tab, offer)} />
      <Action label="Discard" run={offer.discard} />
    </>
  );
  return (
    <Banner tone="notice" label="Draft" actions={actions}>
      <strong>Unsaved edits from {when(offer.time)} were kept.</strong>
      {editable && offer.etag !== tab.file.etag && " The file has changed on disk since then."}
      <DifferenceSummary left={present} right={offer.text} />
    </Banner>
  );
}
