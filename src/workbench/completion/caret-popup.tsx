import { type CSSProperties, type ReactNode, useState } from "react";
import { createPortal } from "react-dom";
import { closePopup } from "../store.ts";
import "./completion.css";

const WIDTH = 440;
const MAX_HEIGHT = 380;
const GAP = 6;

/** Under the caret, or over it where there is more room. Always inside the window. */
function placement(caret: DOMRect): CSSProperties {
  const clamp = (value: number, most: number): number => Math.max(Math.min(value, most), 0);
  const [top, bottom] = [clamp(caret.top, innerHeight), clamp(caret.bottom, innerHeight)];
  const below = innerHeight - bottom;
  const isBelow = below >= MAX_HEIGHT + 2 * GAP || below >= top;
  return {
    width: WIDTH,
    left: clamp(caret.left - 2 * GAP, innerWidth - WIDTH - GAP),
    maxHeight: Math.min((isBelow ? below : top) - 2 * GAP, MAX_HEIGHT),
    ...(isBelow ? { top: bottom + GAP } : { bottom: innerHeight - top + GAP }),
  };
}

interface CaretPopupProps {
  readonly label: string;
  readonly caretRect: () => DOMRect;
  readonly onEscape: () => void;
  readonly children: ReactNode;
}

/**
 * Closes when the focus leaves it. A library's popover hands the focus over a frame late, which would
 * send a quick typist's next keys to the wrong place.
 */
export function CaretPopup({ label, caretRect, onEscape, children }: CaretPopupProps): ReactNode {
  const [style] = useState(() => placement(caretRect()));
  return createPortal(
    <div
      role="dialog"
      aria-label={label}
      className="caret-popup"
      style={style}
      tabIndex={-1}
      onKeyDown={(event) => {
        if (event.key !== "Escape" || event.defaultPrevented || event.nativeEvent.isComposing) return;
        event.preventDefault();
        onEscape();
      }}
      onBlur={({ currentTarget, relatedTarget }) => {
        if (document.hasFocus() && !currentTarget.contains(relatedTarget)) closePopup();
      }}
    >
      {children}
    </div>,
    document.body,
  );
}
