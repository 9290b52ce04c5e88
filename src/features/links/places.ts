import type { SourceElement } from "../../assembly/index.ts";
import { LineIndex } from "../../base/index.ts";
import type { Editor } from "../../edit/index.ts";
import { type Cursor, isElement, locateInSource, placeAt } from "../../model/index.ts";

export interface WrittenElement {
  readonly element: Cursor;
  /** Of its start tag, in the text that would be saved. */
  readonly offset: number;
}

/** The element of an open document that was read as `source`, unless it has since moved or been retagged. */
export function elementOf(editor: Editor, source: SourceElement): Cursor | undefined {
  const parent = source.parent ? elementOf(editor, source.parent) : editor.root;
  const element = parent && [...parent.childElements()][source.parent?.elements.indexOf(source) ?? 0];
  const bare = (raw: string): string => raw.replace(/\s*\/?>$/, "");
  return element && bare(element.tag.raw) === bare(source.tag.raw) ? element : undefined;
}

/** As `elementOf`, also where the document is an entity's file, and `source` was read as part of its holder. */
export function elementAtPlaceOf(editor: Editor, source: SourceElement): Cursor | undefined {
  if (source.origin === source.file) return elementOf(editor, source);
  const element = new ElementFinder(editor).atPlace(source.place);
  return element?.tag.raw === source.tag.raw ? element : undefined;
}

/** Finds elements by their place in the document's text. It holds until the next edit. */
export class ElementFinder {
  readonly text: string;
  private readonly root: Cursor;
  private readonly positions: number[] = [];
  private readonly offsets: readonly number[];

  constructor({ root, context }: Editor) {
    this.root = root;
    root.node.descendants((node, pos) => {
      if (isElement(node)) this.positions.push(pos);
      return isElement(node);
    });
    ({ source: this.text, offsets: this.offsets } = locateInSource(root.node, this.positions, context.codec));
  }

  /** The last element to start at or before an offset. */
  atOffset(offset: number): WrittenElement | undefined {
    return this.last((start) => start <= offset);
  }

  atPlace({ line, column }: { readonly line: number; readonly column: number }): Cursor | undefined {
    const lines = new LineIndex(this.text);
    return this.last((start) => {
      const place = lines.locate(start);
      return place.line < line || (place.line === line && place.column <= column);
    })?.element;
  }

  private last(test: (offset: number) => boolean): WrittenElement | undefined {
    const index = this.offsets.findLastIndex(test);
    if (index < 0) return undefined;
    return { element: placeAt(this.root, this.positions[index]!).after!, offset: this.offsets[index]! };
  }
}
