import { duplicateId, missingId, type Violation } from "./messages.ts";
import type { IdUse } from "./tag-state.ts";
import { collapseWhitespace, tokensOf } from "./text.ts";

/** Checks that a document's ids are unique and that its references find one. */
export class IdCheck<At> {
  private readonly ids = new Set<string>();
  private readonly forwardReferences: { id: string; at: At }[] = [];

  constructor(private readonly report: (violation: Violation, at: At) => void) {}

  /** Call in document order. */
  add({ idType, value }: IdUse, at: At): void {
    if (idType === "ID") {
      const id = collapseWhitespace(value);
      if (this.ids.has(id)) this.report(duplicateId(id), at);
      else if (id !== "") this.ids.add(id);
      return;
    }
    for (const id of tokensOf(value)) if (!this.ids.has(id)) this.forwardReferences.push({ id, at });
  }

  finish(): void {
    for (const { id, at } of this.forwardReferences.splice(0)) {
      if (!this.ids.has(id)) this.report(missingId(id), at);
    }
  }
}
