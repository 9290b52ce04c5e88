import type { TagwrightDocument } from "../editing/index.ts";

interface DocumentView {
  readonly dom: HTMLElement;
  focus(): void;
  revealCaret(): void;
  caretRect(): DOMRect | undefined;
  withoutFocus(run: () => void): void;
}

export interface OpenDocument {
  readonly kind: "document";
  readonly doc: TagwrightDocument;
  readonly view: DocumentView;
}

export interface Tab {
  readonly path: string;
  readonly content: OpenDocument | { readonly kind: "loading" };
}
