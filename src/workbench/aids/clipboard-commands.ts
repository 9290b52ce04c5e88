/** The clipboard from a menu. The keys reach the page as the browser's own events instead. */
import type { ClipboardContent, Outcome, TagwrightDocument } from "../../edit/index.ts";
import { copyToClipboard, readClipboard } from "../../view/index.ts";
import { type Command, formatShortcut } from "../commands.ts";
import { documentCommand } from "../document-command.ts";
import { pasteWithImages } from "../images/paste.ts";

function copy(doc: TagwrightDocument): Outcome {
  return doc.selection.anchor === doc.selection.head
    ? "Select something first."
    : copyToClipboard(doc.copy());
}

function pasting(
  id: string,
  label: string,
  paste = (doc: TagwrightDocument, content: ClipboardContent) => doc.run(id, { ...content }),
): Command {
  return documentCommand(id, label, async ({ doc }) => {
    const content = await readClipboard();
    return content
      ? paste(doc, content)
      : `The browser does not let a menu read the clipboard. Allow that for this page, or press ${formatShortcut("Mod+V")}.`;
  });
}

export const CLIPBOARD_COMMANDS: readonly Command[] = [
  documentCommand("cut", "Cut", ({ doc }) => copy(doc) ?? doc.deleteSelection()),
  documentCommand("copy", "Copy", ({ doc }) => copy(doc)),
  pasting("paste", "Paste", (doc, content) => pasteWithImages(doc, content, new DataTransfer())),
  pasting("paste.text", "Paste as plain text", (doc, { text }) => doc.paste({ text, isPlainText: true })),
  pasting("paste.xml", "Paste as XML"),
  pasting("paste.before", "Paste before"),
  pasting("paste.after", "Paste after"),
  pasting("paste.child", "Paste as child"),
];
