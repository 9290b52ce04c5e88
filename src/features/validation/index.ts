/** The problems of a document as it is being edited: its grammar's, its references' and those of the features' checks. */
import type { Feature } from "../../edit/index.ts";
import type { Problem } from "../../xml/index.ts";
import { LiveValidation, type ValidationRules } from "./live-validation.ts";

declare module "../../edit/document.ts" {
  interface DocumentOptions {
    readonly validationRules: ValidationRules;
  }
  interface TagwrightDocument {
    /** The problems of the document as it is being edited. */
    readonly validation: LiveValidation;
    /** Checks the text that would be saved, as `tagwright validate` does. */
    validate(): Promise<Problem[]>;
  }
}

export const validation: Feature = {
  setUp: (doc, { validationRules: rules }) => ({
    validation: new LiveValidation(doc.editor, rules, doc.references),
    validate: () => doc.validation.references.joinedWith(() => rules.validateText(doc.toXml())),
  }),
};
export { LiveValidation } from "./live-validation.ts";
