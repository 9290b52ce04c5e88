/** Makes a client's document behave as the authority will demand. It saves the writer from refusals, and enforces nothing. */
import type { TagwrightDocument } from "../edit/index.ts";
import { CANNOT_WRITE, foresee } from "./judge.ts";
import type { Person } from "./protocol.ts";

export function takeRole(doc: TagwrightDocument, person: Person): void {
  const { editor, review } = doc;
  fix(doc, "author", person.name, true);
  fix(review, "tracking", review.tracking || person.role === "reviewer", person.role === "reviewer");
  if (person.role === "reader") editor.readOnlyReason = CANNOT_WRITE;
  else if (editor.readOnlyReason === CANNOT_WRITE) editor.readOnlyReason = undefined;
  editor.vet = (change) => foresee(editor, change, person);
}

/** Whatever sets a fixed property, such as a preference or a draft, need not know that it has no say. */
function fix<Owner, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  value: Owner[Name],
  isFixed: boolean,
): void {
  const property = isFixed ? { get: () => value, set: () => {} } : { value, writable: true };
  Object.defineProperty(owner, name, { ...property, configurable: true });
}
