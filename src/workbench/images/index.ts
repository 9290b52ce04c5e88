import { MATHML, type Outcome, pictureKind, type TagwrightDocument } from "../../edit/index.ts";
import { formulaAt, imageAt } from "../../features/media/index.ts";
import { type Command, registerCommands, runCommand } from "../commands.ts";
import { commandEntry, registerMenuGroup } from "../context-menu/index.ts";
import { registerToolbarGroup } from "../insert/menus.ts";
import { activeDocument } from "../store.ts";
import { foreseenRefusal } from "../trials.ts";

const images = (): Promise<typeof import("./image-dialog.tsx")> => import("./image-dialog.tsx");
const equations = (): Promise<typeof import("./equation-dialog.tsx")> => import("./equation-dialog.tsx");

function command(
  id: string,
  label: string,
  action: string,
  run: (doc: TagwrightDocument) => Promise<Outcome>,
): Command {
  return {
    id,
    label,
    run() {
      const doc = activeDocument()?.doc;
      return doc?.actions.has(action) ? run(doc) : "This kind of document has no images.";
    },
  };
}

/** The command that edits the selected picture. */
function editorFor(doc: TagwrightDocument): string | undefined {
  const edit = doc.editor.draft();
  return formulaAt(edit) ? "equation.edit" : imageAt(edit) && "image.edit";
}

const SOME_FORMULA = `<math xmlns="${MATHML}"><mi>x</mi></math>`;

export function registerImages(): void {
  registerCommands([
    command("image.insert", "Insert image…", "image.insert", async (doc) =>
      (await images()).insertImage(doc, false),
    ),
    command("figure.insert", "Insert figure…", "image.insert", async (doc) =>
      (await images()).insertImage(doc, true),
    ),
    command("image.edit", "Image properties…", "image.set", async (doc) => (await images()).editImage(doc)),
    command("equation.insert", "Insert equation…", "equation.insert", async (doc) =>
      (await equations()).insertEquation(doc),
    ),
    command("equation.edit", "Edit equation…", "equation.set", async (doc) =>
      (await equations()).editEquation(doc),
    ),
  ]);
  registerToolbarGroup("insert", ({ doc }) => {
    const entry = (
      id: string,
      label: string,
      action: string,
      args: Record<string, string>,
    ): ReturnType<typeof commandEntry>[] =>
      doc.actions.has(action)
        ? [
            commandEntry(id, {
              label,
              isDisabled: foreseenRefusal(doc, doc.actions.get(action)!, args) !== undefined,
            }),
          ]
        : [];
    return [
      ...entry("image.insert", "Image…", "image.insert", { href: "a.png" }),
      ...entry("figure.insert", "Figure…", "image.insert", { href: "a.png", title: "" }),
      ...entry("table.insert", "Table…", "table.insert", {}),
      ...entry("equation.insert", "Equation…", "equation.insert", { xml: SOME_FORMULA }),
    ];
  });
  registerMenuGroup("target", ({ doc }) => {
    const id = editorFor(doc);
    const picture = formulaAt(doc.editor.draft());
    return id
      ? [commandEntry(id, picture && pictureKind(picture) === "svg" ? { label: "Edit drawing…" } : {})]
      : [];
  });
  addEventListener("dblclick", ({ target }) => {
    const doc = activeDocument()?.doc;
    const id =
      doc && target instanceof Element && target.closest(".tw-image, .tw-missing-image") && editorFor(doc);
    if (id) void runCommand(id);
  });
}
