import { type ReactNode, useEffect, useState } from "react";
import { create } from "zustand";
import { idOf } from "../../model/index.ts";
import { Message } from "../controls/message.tsx";
import { type DocumentProps, forDocument } from "../panels/for-document.tsx";
import { useWorkbench } from "../store.ts";
import { caretOf, describePlace, isAmbiguous } from "./position.ts";

/** The caret must rest this long, so that passing through says nothing. */
const REST_MS = 350;
const LIFETIME_MS = 2500;
const GAP = 6;

interface Tip {
  readonly text: string;
  readonly left: number;
  readonly top: number;
}

const useTip = create<{ readonly tip?: Tip }>(() => ({}));

const hide = (): void => void (useTip.getState().tip && useTip.setState({ tip: undefined }));

export function showPositionTip({ doc, view }: DocumentProps): void {
  const caret = view.caretRect();
  const { top, bottom } = view.dom.getBoundingClientRect();
  if (!caret || caret.bottom < top || caret.bottom > bottom) return;
  useTip.setState({
    tip: { text: describePlace(caretOf(doc)), left: caret.left - GAP, top: caret.bottom + GAP },
  });
}

/** A tooltip at the caret for the eye, and the current element's name for a screen reader. */
function Position({ doc, view }: DocumentProps): ReactNode {
  const { tip } = useTip();
  const [current, setCurrent] = useState<{ readonly id: number; readonly name: string }>();

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const rest = (hasEdited: boolean): void => {
      const node = doc.structure.current();
      const [id, name] = [idOf(node.cursor.node), node.getDisplayName()];
      setCurrent((last) => (last?.id === id && last.name === name ? last : { id, name }));
      const { preferences, popup } = useWorkbench.getState();
      const isWanted = preferences.positionTooltip && !hasEdited && !popup && !doc.tagMode.startsWith("full");
      const isWriting = view.dom.contains(document.activeElement) && doc.editor.anchor === doc.editor.head;
      if (isWanted && isWriting && isAmbiguous(caretOf(doc))) showPositionTip({ doc, view });
    };
    const unsubscribe = doc.editor.subscribe(({ docChanged }) => {
      hide();
      clearTimeout(timer);
      timer = setTimeout(rest, REST_MS, docChanged);
    });
    const listening = new AbortController();
    for (const type of ["wheel", "focusout"])
      view.dom.addEventListener(type, hide, { passive: true, signal: listening.signal });
    return () => {
      unsubscribe();
      listening.abort();
      clearTimeout(timer);
      hide();
    };
  }, [doc, view]);
  useEffect(() => {
    const timer = tip && setTimeout(hide, LIFETIME_MS);
    return () => clearTimeout(timer);
  }, [tip]);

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
