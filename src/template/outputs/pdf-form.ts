/** Fills the fields of a PDF form that exists. */
import {
  PDFCheckBox,
  PDFDocument,
  PDFDropdown,
  type PDFField,
  PDFName,
  PDFOptionList,
  PDFRadioGroup,
  PDFTextField,
  StandardFonts,
} from "@cantoo/pdf-lib";
import type { Font } from "../../publish/index.ts";
import { escapeAttribute, isNCName, type Place, TEMPLATE_NAMESPACE } from "../../xml/index.ts";
import { nameFor } from "../data/tree.ts";
import { placed, quoted, refuse, TemplateError } from "../errors.ts";
import { elementsIn, XHTML_NAMESPACE } from "../language/source.ts";
import type { Filled } from "../template.ts";
import { FilledTree } from "./filled.ts";

async function open(bytes: Uint8Array, place: Place): Promise<PDFDocument> {
  try {
    const pdf = await PDFDocument.load(bytes, { updateMetadata: false });
    if (pdf.getForm().getFields().length > 0) return pdf;
  } catch {
    throw new TemplateError("The form is damaged, has a password, or is no PDF", place);
  }
  throw new TemplateError("The PDF has no fields to fill", place);
}

/** A template that gives each of a form's fields the data of its own name, wherever that is. */
export async function templateForForm(bytes: Uint8Array, url: string): Promise<string> {
  const fields = (await open(bytes, { url, line: 1, column: 1 })).getForm().getFields();
  const lines = fields.map((field) => {
    const name = isNCName(field.getName()) ? field.getName() : nameFor(field.getName());
    const value = `(${name}, //${name}, //@${name})[1]`;
    return `<p t:if="exists(${value})" t:field="${escapeAttribute(field.getName())}" t:value="${value}"/>`;
  });
  return `<html xmlns="${XHTML_NAMESPACE}" xmlns:t="${TEMPLATE_NAMESPACE}" t:pdf-form="${escapeAttribute(url)}"><body>${lines.join("")}</body></html>`;
}

function set(field: PDFField, text: string): void {
  if (field instanceof PDFTextField) {
    const most = field.getMaxLength() ?? Infinity;
    if (text.length > most)
      refuse(`${quoted(text)} is longer than the ${most} characters of the field ${field.getName()}`);
    field.setText(text);
  } else if (field instanceof PDFCheckBox) {
    if (/^(true|yes|y|on|1|x)$/i.test(text)) field.check();
    else if (/^(false|no|n|off|0|)$/i.test(text)) field.uncheck();
    else refuse(`${quoted(text)} is neither true nor false, as the check box ${field.getName()} needs`);
  } else if (
    field instanceof PDFRadioGroup ||
    field instanceof PDFDropdown ||
    field instanceof PDFOptionList
  ) {
    const isOpen = field instanceof PDFDropdown && field.isEditable();
    if (text === "") field.clear();
    else if (isOpen || field.getOptions().includes(text)) field.select(text);
    else
      refuse(
        `${quoted(text)} is not among the choices of ${field.getName()}: ${field.getOptions().join(", ")}`,
      );
  } else refuse(`The field ${field.getName()} takes no value`);
}

/** The letters that are drawn in a field. A list shows all its choices. */
function shownIn(field: PDFField): string {
  if (field instanceof PDFTextField) return field.getText() ?? "";
  if (field instanceof PDFDropdown) return field.getSelected().join(" ");
  return field instanceof PDFOptionList ? field.getOptions().join(" ") : "";
}

export async function filledForm(
  filled: Filled,
  bytes: Uint8Array,
  fontFor: (text: string) => Promise<Font>,
): Promise<Uint8Array> {
  const pdf = await open(bytes, filled.source.root);
  const form = pdf.getForm();
  const tree = new FilledTree(filled);
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  const drawable = new Set([...font.getCharacterSet(), 9, 10, 13]);
  const done = new Set<PDFField["ref"]>();
  let hasOwnLetters = false;
  async function draw(field: PDFField): Promise<void> {
    const text = shownIn(field);
    if ([...text].every((each) => drawable.has(each.codePointAt(0)!)))
      return field.defaultUpdateAppearances(font);
    (await import("./form-letters.ts")).drawLetters(field, await fontFor(text), font);
    hasOwnLetters = true;
  }
  for (const element of elementsIn(tree.root)) {
    const note = tree.noteOf(element);
    const name = note?.directives.field;
    if (name === undefined) continue;
    try {
      const field =
        form.getFieldMaybe(name) ??
        refuse(
          `The form has no field ${quoted(name)}. It has: ${form
            .getFields()
            .map((each) => each.getName())
            .join(", ")}`,
        );
      if (done.has(field.ref))
        refuse(`The field ${name} is given a second value. For a form for each record, use t:burst`);
      done.add(field.ref);
      const text = tree.textOf({ element, content: element.children }).normalize();
      set(field, text);
      await draw(field);
    } catch (error) {
      throw placed(error, note!.place, note!.record);
    }
  }
  // A form may ask the reader's program to draw all its fields again, which would lose those letters.
  if (hasOwnLetters && form.acroForm.dict.delete(PDFName.of("NeedAppearances"))) {
    try {
      for (const field of form.getFields()) if (field.needsAppearancesUpdate()) await draw(field);
    } catch (error) {
      throw placed(error, filled.source.root);
    }
  }
  return pdf.save({ updateFieldAppearances: false });
}
