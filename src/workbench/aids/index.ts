import { registerCommands } from "../commands.ts";
import { openEditorMenu } from "../context-menu/editor-menu.tsx";
import { documentCommand } from "../document-command.ts";
import { registerPanel, revealPanel } from "../panel-registry.ts";
import { openPopup } from "../store.ts";
import { CLIPBOARD_COMMANDS } from "./clipboard-commands.ts";
import { EntitiesPanel } from "./entities-panel.tsx";
import { registerEditingMenus } from "./menus.ts";
import { createTemplate, editTemplates, pickTemplate } from "./template-dialogs.tsx";
import { showWordCount } from "./word-count.tsx";
import "./aids.css";

export function registerEditingAids(): void {
  registerCommands([
    ...CLIPBOARD_COMMANDS,
    documentCommand("contextMenu", "Show the context menu", (open) => openEditorMenu(open), "Shift+F10"),
    documentCommand("element.surround", "Surround with element…", ({ doc }) => {
      if (doc.selection.anchor === doc.selection.head) void doc.run("select.element");
      openPopup("completion");
    }),
    documentCommand(
      "character.insert",
      "Insert special character…",
      async ({ doc }) => (await import("./character-picker.tsx")).pickCharacter(doc),
      "Mod+Alt+Shift+U",
    ),
    documentCommand("entity.insert", "Insert entity…", () => revealPanel("entities", { focus: true })),
    documentCommand("template.insert", "Insert code template…", pickTemplate, "Mod+Shift+Space"),
    documentCommand("template.create", "New code template…", createTemplate),
    { id: "template.edit", label: "Edit code templates…", run: editTemplates },
    documentCommand("text.countWords", "Count words…", showWordCount),
  ]);
  registerPanel({ id: "entities", title: "Entities", pane: "elements", Body: EntitiesPanel });
  registerEditingMenus();
}
