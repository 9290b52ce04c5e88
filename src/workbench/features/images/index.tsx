/** Images, figures and equations: their dialogs, and saving the images that are pasted or dropped. */
import { Image } from "lucide-react";
import { MATHML, type Outcome, pictureKind, type TagwrightDocument } from "../../../edit/index.ts";
import { foreseenRefusal } from "../../../features/completion/index.ts";
import { formulaAt, imageAt } from "../../../features/media/index.ts";
import {
  commandEntry,
  hasMap,
  mayWrite,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";
import { pasteWithImages } from "./paste.ts";

const images = (): Promise<typeof import("./image-dialog.tsx")> => import("./image-dialog.tsx");
const equations = (): Promise<typeof import("./equation-dialog.tsx")> => import("./equation-dialog.tsx");

/** It asks for what one of the document's actions needs. */
function asking(
  id: string,
  label: string,
  action: string,
  run: (wb: Workbench, doc: TagwrightDocument) => Promise<Outcome>,
): WorkbenchCommand {
  const ask: WorkbenchCommand["run"] = (wb) => {
    const doc = wb.activeDocument?.doc;
    return doc?.actions.has(action) ? run(wb, doc) : "This kind of document has no images.";
  };
  function isOffered(wb: Workbench): boolean {
    const doc = wb.activeDocument?.doc;
    if (!doc?.actions.has(action) || !mayWrite(wb)) return false;
    return id.endsWith(".edit") ? editorFor(doc) === id : !hasMap(wb);
  }
  // A figure is one of two uses of its action, and the image has that action's id.
  return { id, label, run: ask, isOffered, standsFor: id === "figure.insert" ? undefined : action };
}

/** The command that edits the selected picture. */
function editorFor(doc: TagwrightDocument): string | undefined {
  const edit = doc.editor.draft();
  return formulaAt(edit) ? "equation.edit" : imageAt(edit) && "image.edit";
}

const SOME_FORMULA = `<math xmlns="${MATHML}"><mi>x</mi></math>`;

/** The end of the Insert menu. An entry is greyed out if its action would refuse these arguments. */
const INSERTIONS = [
  { id: "image.insert", label: "Image…", args: { href: "a.png" } },
  { id: "figure.insert", label: "Figure…", action: "image.insert", args: { href: "a.png", title: "" } },
  { id: "table.insert", label: "Table…", args: {} },
  { id: "equation.insert", label: "Equation…", args: { xml: SOME_FORMULA } },
];

export const feature: WorkbenchFeature = {
  name: "The image button",
  commands: [
    asking("image.insert", "Insert image…", "image.insert", async (wb, doc) =>
      (await images()).insertImage(wb, doc, false),
    ),
    asking("figure.insert", "Insert figure…", "image.insert", async (wb, doc) =>
      (await images()).insertImage(wb, doc, true),
    ),
    asking("image.edit", "Image properties…", "image.set", async (wb, doc) =>
      (await images()).editImage(wb, doc),
    ),
    asking("equation.insert", "Insert equation…", "equation.insert", async (wb, doc) =>
      (await equations()).insertEquation(wb, doc),
    ),
    asking("equation.edit", "Edit equation…", "equation.set", async (wb, doc) =>
      (await equations()).editEquation(wb, doc),
    ),
  ],
  menus: {
    insert: (wb, { doc }) =>
      INSERTIONS.flatMap(({ id, label, action: actionId = id, args }) => {
        const action = doc.actions.get(actionId);
        if (!action || !wb.commands.has(id)) return [];
        return commandEntry(wb, id, { label, isDisabled: foreseenRefusal(doc, action, args) !== undefined });
      }),
    "page.target"(wb, { doc }) {
      const id = editorFor(doc);
      const picture = formulaAt(doc.editor.draft());
      return id && mayWrite(wb)
        ? [commandEntry(wb, id, picture && pictureKind(picture) === "svg" ? { label: "Edit drawing…" } : {})]
        : [];
    },
  },
  slots: { "toolbar.objects": () => <CommandButton id="image.insert" icon={Image} /> },
  viewOptions: (wb, doc) => ({ paste: (content, data) => pasteWithImages(wb, doc, content, data) }),
  start(wb) {
    wb.dom.addEventListener("dblclick", ({ target }) => {
      const doc = wb.activeDocument?.doc;
      const id =
        doc && target instanceof Element && target.closest(".tw-image, .tw-missing-image") && editorFor(doc);
      if (id && mayWrite(wb)) void wb.run(id);
    });
  },
};
