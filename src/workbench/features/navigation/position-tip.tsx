/** Says in words where the caret is, for where the page alone cannot show it. */
import { type ReactNode, useEffect, useState } from "react";
import { useStore } from "zustand";
import { later } from "../../../base/index.ts";
import { type Cursor, idOf, isBetweenBlocks, type Place } from "../../../model/index.ts";
import { defineStore, type DocumentProps, useWorkbench, type Workbench } from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { Message } from "../../ui/index.ts";

/** The caret must rest this long, so that passing through says nothing. */
const REST_MS = 350;
const LIFETIME_MS = 2500;
const GAP = 6;

interface Tip {
  readonly text: string;
  readonly left: number;
  readonly top: number;
}

const tipStore = defineStore<{ readonly tip?: Tip }>(() => ({}));

const hide = (wb: Workbench): void =>
  void (tipStore(wb).getState().tip && tipStore(wb).setState({ tip: undefined }));

export function showPositionTip(wb: Workbench, { doc, view }: DocumentProps): void {
  const caret = view.caretRect();
  const { top, bottom } = view.dom.getBoundingClientRect();
  if (!caret || caret.bottom < top || caret.bottom > bottom) return;
  tipStore(wb).setState({
    tip: { text: describePlace(doc.caret), left: caret.left - GAP, top: caret.bottom + GAP },
  });
}

/** A tooltip at the caret for the eye, and the current element's name for a screen reader. */
function Position({ doc, view }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const { tip } = useStore(tipStore(wb));
  const [current, setCurrent] = useState<{ readonly id: number; readonly name: string }>();

  useEffect(() => {
    let cancel: (() => void) | undefined;
    const rest = (hasEdited: boolean): void => {
      const node = doc.structure.current();
      const [id, name] = [idOf(node.cursor.node), node.getDisplayName()];
      setCurrent((last) => (last?.id === id && last.name === name ? last : { id, name }));
      const { preferences, popup } = wb.state;
      const isWanted = preferences.positionTooltip && !hasEdited && !popup && !doc.tagMode.startsWith("full");
      const isWriting = view.dom.contains(document.activeElement) && !doc.hasSelection;
      if (isWanted && isWriting && isAmbiguous(doc.caret)) showPositionTip(wb, { doc, view });
    };
    const unsubscribe = doc.onChange(({ docChanged }) => {
      hide(wb);
      cancel?.();
      cancel = later(REST_MS, () => rest(docChanged));
    });
    const listening = new AbortController();
    for (const type of ["wheel", "focusout"])
      view.dom.addEventListener(type, () => hide(wb), { passive: true, signal: listening.signal });
    return () => {
      unsubscribe();
      listening.abort();
      cancel?.();
      hide(wb);
    };
  }, [wb, doc, view]);
  useEffect(() => tip && later(LIFETIME_MS, () => hide(wb)), [wb, tip]);

  return (
    <div aria-live="polite" aria-label="Current element" role="log">
      <span key={current?.id} className="wb-unseen">
        {current?.name}
      </span>
      {tip && (
        <span role="tooltip" className="wb-tooltip position-tip" style={{ left: tip.left, top: tip.top }}>
          <Message text={tip.text} />
        </span>
      )}
    </div>
  );
}

export const PositionTip = forDocument(Position);

function wordsFor({ kind, tag }: Cursor): string {
  if (kind === "element") return `\`${tag.name}\``;
  if (kind === "reference") return `\`&${tag.name};\``;
  return {
    document: "the document",
    comment: "a comment",
    instruction: "an instruction",
    cdata: "a CDATA section",
  }[kind];
}

function describePlace({ parent, before, after, atStart, atEnd }: Place): string {
  const within = wordsFor(parent);
  if (before && after) return `Between ${wordsFor(before)} and ${wordsFor(after)}, in ${within}`;
  if (before) return `After ${wordsFor(before)}, in ${within}`;
  if (after) return `Before ${wordsFor(after)}, in ${within}`;
  if (atStart !== atEnd) return `At the ${atStart ? "start" : "end"} of ${within}`;
  return `In ${within}`;
}

/** Whether another place for the caret looks just the same while tags have no names. */
export function isAmbiguous(place: Place): boolean {
  const { parent, before, after, atStart, atEnd } = place;
  const touchesInline = [before, after].some((node) => node && !node.isBlock);
  return isBetweenBlocks(place) || touchesInline || (!parent.isBlock && (atStart || atEnd));
}
