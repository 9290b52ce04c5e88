import { type ReactNode, useEffect } from "react";
import type { TagwrightDocument } from "../../edit/index.ts";
import { applyTemplate, loadTemplates } from "../aids/templates.ts";
import { withFrameworkEntries } from "../frameworks/completion.ts";
import { AttributeEditor } from "../panels/attribute-editor.tsx";
import { currentElements } from "../panels/current.ts";
import { type DocumentProps, forDocument } from "../panels/for-document.tsx";
import { closePopup, type Popup, useWorkbench } from "../store.ts";
import { CaretPopup } from "./caret-popup.tsx";
import { CompletionList } from "./completion-list.tsx";
import { type Completion, completionsAtCaret, renamings, withTemplates } from "./completions.ts";

const LABELS: Record<Popup, string> = {
  completion: "Content completion",
  rename: "Rename element",
  attributes: "Edit attributes",
};

const templatesFor = (doc: TagwrightDocument): Completion[] =>
  loadTemplates().map((template) => ({
    kind: "template",
    name: template.name,
    description: `Code template: ${template.xml}`,
    apply: () => applyTemplate(doc, template),
  }));

function Popups({ doc, view }: DocumentProps): ReactNode {
  const popup = useWorkbench((state) => state.popup);
  // A list holds for the place where it was opened, and for no other.
  useEffect(() => (popup && popup !== "attributes" ? doc.subscribe(closePopup) : undefined), [doc, popup]);
  useEffect(() => closePopup, []);
  if (!popup) return null;

  const close = (): void => {
    closePopup();
    view.focus();
  };
  const caretRect = (): DOMRect => {
    const { left, top } = view.dom.getBoundingClientRect();
    return view.caretRect() ?? new DOMRect(left, top);
  };
  const { anchor, head } = doc.selection;
  return (
    <CaretPopup key={popup} label={LABELS[popup]} caretRect={caretRect} onEscape={close}>
      {popup === "attributes" && <AttributeEditor doc={doc} view={view} onClose={close} />}
      {popup === "completion" && (
        <CompletionList
          prompt={anchor === head ? "Insert an element" : "Surround with an element"}
          createSource={() =>
            withTemplates(withFrameworkEntries(doc, completionsAtCaret(doc)), templatesFor(doc))
          }
          onClose={close}
        />
      )}
      {popup === "rename" && (
        <CompletionList
          prompt={`Rename ${currentElements(doc)[0]!.tag.name} to`}
          createSource={() => renamings(doc)}
          onClose={close}
        />
      )}
    </CaretPopup>
  );
}

export const EditorPopups = forDocument(Popups);
