/**
 * Links, keys, reuse and conditions in an open document: the commands that write them, and `doc.references`, the side
 * table of what they come to. That is asked of the assembly, and asked again only after an edit that can change it.
 * How a reference is spelt is the vocabulary's business, so nothing here knows DITA or DocBook.
 */
import type { Feature } from "../../edit/index.ts";
import { REFERENCE_COMMANDS } from "./actions.ts";
import { DocumentReferences, type ReferenceOptions } from "./document-references.ts";
import { checkKeys } from "./maps.ts";

export { currentReference, entityUrl } from "./arguments.ts";
export { DocumentReferences } from "./document-references.ts";
export { linkToUnnamed } from "./links.ts";
export { moveEntry } from "./maps.ts";
export { elementAtPlaceOf, ElementFinder, elementOf } from "./places.ts";
export { profilingTargets } from "./profiling.ts";
export { carryOut, namesAtCaret, trackedAuthor } from "./renaming.ts";
export { rewriteDocument } from "./updates.ts";

declare module "../../edit/document.ts" {
  interface DocumentOptions {
    readonly references: ReferenceOptions;
  }
  interface TagwrightDocument {
    /** What its links, keys and includes come to. */
    readonly references: DocumentReferences;
  }
}

export const links: Feature = {
  setUp(doc, options) {
    const references = new DocumentReferences(doc.editor, options.references);
    doc.closeListeners.push(() => references.detach());
    return { references };
  },
  commands: () => REFERENCE_COMMANDS,
  hooks: {
    checkAttribute({ doc, element, name, value }, next) {
      checkKeys(element, name, value, doc.references.vocabulary);
      next();
    },
  },
};
