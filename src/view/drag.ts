interface Drag {
  /** How far to the right of where it began. */
  move(distance: number): void;
  /** Escape gives a drag up. */
  end(isKept: boolean): void;
}

/** Follows a sideways drag that starts with this event. */
export function followDrag(down: MouseEvent, { move, end }: Drag): void {
  const dragging = new AbortController();
  const options = { signal: dragging.signal, capture: true };
  const finish = (isKept: boolean): void => {
    dragging.abort();
    end(isKept);
  };
  addEventListener(
    "mousemove",
    ({ buttons, clientX }) => (buttons ? move(clientX - down.clientX) : finish(false)),
    options,
  );
  addEventListener("mouseup", () => finish(true), options);
  addEventListener("keydown", ({ key }) => key === "Escape" && finish(false), options);
}
