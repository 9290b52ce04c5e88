/** What the rest of the workbench has to know of a document that others edit too. `features/together` does the sharing. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import type { Role } from "../../../sync/index.ts";
import { currentRole } from "../team.ts";

/** Such a document is never unsaved, and the page neither writes its file nor watches it. */
export interface Sharing {
  /** The writer's, for this document. */
  readonly role: Role;
  /** Some of the writer's edits may not be with the server yet. */
  readonly hasUnconfirmed: boolean;
  /** Resolves when the server has the writer's edits, and this copy everyone's. Rejects with the reason if it cannot be now. */
  flush(): Promise<void>;
  /** The tab goes on with a copy of its own. */
  leave(): void;
}

export const sharings = new WeakMap<TagwrightDocument, Sharing>();

export const sharingOf = (doc: TagwrightDocument | undefined): Sharing | undefined =>
  doc && sharings.get(doc);

/** Someone who writes alone may do all that an editor may. */
export function roleIn(doc: TagwrightDocument | undefined): Exclude<Role, "admin"> {
  const role = sharingOf(doc)?.role ?? currentRole() ?? "editor";
  return role === "admin" ? "editor" : role;
}
