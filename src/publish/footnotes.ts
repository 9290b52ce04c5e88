/** Which footnotes a publication has, and their marks. */
import type { Part } from "./part.ts";
import type { Structure } from "./structure.ts";

/** One by reference has no mark where it is written. It is published only if something links to it. */
export const isFootnote = ({ role }: Part): boolean =>
  role === "footnote" || role === "footnote-by-reference";

export class Footnotes {
  private readonly marks = new Map<Part, string>();
  private readonly callers = new Map<Part, Part>();

  /** Numbers start again in each chapter. */
  constructor(private readonly structure: Structure) {
    let count = 0;
    for (const part of structure.shown) {
      const division = structure.divisions.get(part);
      if (division?.isMajor && division.isSplit) count = 0;
      const linked = this.linkedFrom(part);
      const note = part.role === "footnote" ? part : linked?.role === "footnote-by-reference" && linked;
      if (!note || this.marks.has(note) || (note !== part && !this.isPublished(part))) continue;
      this.marks.set(note, note.setting("note-mark") || String(++count));
      if (note !== part) this.callers.set(note, part);
    }
  }

  /** Undefined for one that is not published. */
  markOf(note: Part): string | undefined {
    return this.marks.get(note);
  }

  /** The first link to a footnote by reference, which brings it into the list. */
  callerOf(note: Part): Part | undefined {
    return this.callers.get(note);
  }

  /** The footnote that a part links to, as opposed to something in it. */
  linkedFrom({ composed: { link } }: Part): Part | undefined {
    const target = link && this.structure.targetOf(link);
    return target &&
      isFootnote(target) &&
      (link.target ? target.composed === link.target : target.composed.source === link.element)
      ? target
      : undefined;
  }

  private isPublished(part: Part | undefined): boolean {
    return (
      !part || (part.role === "footnote-by-reference" ? this.marks.has(part) : this.isPublished(part.parent))
    );
  }
}
