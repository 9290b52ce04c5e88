import type { Editor } from "../../edit/index.ts";
import { prologOf } from "../../model/index.ts";
import { type Doctype, type Dtd, parseInternalSubset } from "../../xml/index.ts";

/** A DOCTYPE. `content` is its internal subset. */
export class AuthorDocumentType implements Doctype {
  readonly systemId: string | undefined;
  readonly publicId: string | undefined;
  readonly internalSubset: string | undefined;

  constructor(
    readonly name: string,
    systemId?: string | null,
    publicId?: string | null,
    content?: string | null,
  ) {
    this.systemId = systemId ?? undefined;
    this.publicId = publicId ?? undefined;
    this.internalSubset = content ?? undefined;
  }

  getName(): string {
    return this.name;
  }

  getSystemId(): string | null {
    return this.systemId ?? null;
  }

  getPublicId(): string | null {
    return this.publicId ?? null;
  }

  getContent(): string | null {
    return this.internalSubset ?? null;
  }
}

export function serializeDoctype({ name, publicId, systemId, internalSubset }: Doctype): string {
  const literal = (text = ""): string => (text.includes('"') ? `'${text}'` : `"${text}"`);
  const system = systemId === undefined ? "" : ` SYSTEM ${literal(systemId)}`;
  const id = publicId === undefined ? system : ` PUBLIC ${literal(publicId)} ${literal(systemId)}`;
  return `<!DOCTYPE ${name}${id}${internalSubset === undefined ? "" : ` [${internalSubset}]`}>`;
}

/** Keeps the known entities in step with the DOCTYPE, through undo too. The grammar stays as it was opened. */
export function followDoctype(editor: Editor): void {
  const opened: Dtd = editor.context.dtd;
  const original = prologOf(editor.doc).doctype;
  let known = original;
  editor.subscribe(() => {
    const { doctype: written } = prologOf(editor.doc);
    if (written === known) return;
    known = written;
    const { doctype, entities } = parseInternalSubset(written, editor.context.url);
    const external = [...opened.entities].filter(([, { isExternalMarkup }]) => isExternalMarkup);
    const dtd =
      written === original ? opened : { ...opened, doctype, entities: new Map([...external, ...entities]) };
    Object.assign(editor.context, { dtd });
  });
}
