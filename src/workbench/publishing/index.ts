import { registerCommands } from "../commands.ts";
import { activeDocument } from "../store.ts";

const NO_DOCUMENT = "Open a document first.";

export function registerPublishing(): void {
  registerCommands([
    {
      id: "publish.preview",
      label: "Preview…",
      run: async () =>
        activeDocument() ? (await import("./preview-dialog.tsx")).showPreview() : NO_DOCUMENT,
    },
    {
      id: "publish",
      label: "Publish…",
      run: async () =>
        activeDocument() ? (await import("./publish-dialog.tsx")).showPublish() : NO_DOCUMENT,
    },
  ]);
}
