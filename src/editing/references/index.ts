export { isReferenceAction, runReferenceAction } from "./actions.ts";
export { currentReference, entityUrl } from "./arguments.ts";
export { DocumentReferences, type ReferenceContext, type ReferenceOptions } from "./document-references.ts";
export { ElementFinder, elementOf } from "./places.ts";
export { ReferenceCheck } from "./reference-check.ts";
export { carryOut, namesAtCaret, trackedAuthor } from "./renaming.ts";
export { rewriteDocument } from "./updates.ts";
