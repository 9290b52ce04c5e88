/** Making elements, and what differs between browsers, systems and shadow trees. */

/** A view may live in a shadow tree, where the document's own answers stop at the host. */
export const rootOf = (node: Node): Document | ShadowRoot => {
  const root = node.getRootNode();
  return root instanceof ShadowRoot ? root : document;
};

export const hasFocus = (dom: Element): boolean => rootOf(dom).activeElement === dom;

/** Chromium keeps a selection for each shadow root. Firefox gives the document's, which reaches inside. */
export const selectionAround = (node: Node): Selection =>
  (rootOf(node) as Partial<Document>).getSelection?.() ?? getSelection()!;

export const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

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

export function create<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

export const add = <Name extends keyof HTMLElementTagNameMap>(
  parent: Element,
  name: Name,
  properties?: Partial<HTMLElementTagNameMap[Name]>,
): HTMLElementTagNameMap[Name] => parent.appendChild(create(name, properties));

export function element(className: string, parent?: HTMLElement): HTMLElement {
  return parent ? add(parent, "div", { className }) : create("div", { className });
}

/** Its text is shown through CSS, so the only text in the page is the model's. */
export function span(className: string, text?: string): HTMLElement {
  const dom = document.createElement("span");
  if (className) dom.className = className;
  if (text !== undefined) dom.dataset.text = text;
  return dom;
}
