/** What the element shows for one document: a toolbar, the page, and a line for refusals. */
import type { Outcome, TagMode, TagwrightDocument } from "../edit/index.ts";
import { presentationOf } from "../framework/index.ts";
import { create, DocumentView, imagesThrough, TAG_MODE_LABELS, withProgress } from "../view/index.ts";
import { openCompletion } from "./completion.ts";

const STYLES = import.meta.glob<string>(["../workbench/ui/theme.css", "../view/**/*.css", "./embed.css"], {
  query: "?inline",
  import: "default",
  eager: true,
});

const BUTTONS = {
  undo: "↶",
  redo: "↷",
  bold: "B",
  italic: "I",
  underline: "U",
  "review.track": "Track changes",
};

export const styleSheet = new CSSStyleSheet();
styleSheet.replaceSync(Object.values(STYLES).join("\n"));

export class Frame {
  readonly dom = create("div", { className: "frame" });
  readonly view: DocumentView;
  private readonly status = create("div", { className: "status", role: "status" });
  private readonly tools = create("fieldset");
  private readonly modes = create("select", { ariaLabel: "Tags" });
  private readonly unsubscribe: () => void;

  constructor(
    private readonly doc: TagwrightDocument,
    onSave: () => void,
  ) {
    const report = (outcome: Outcome): void => this.report(outcome);
    const complete = (): void => void (doc.readOnly || openCompletion(this.view, report));
    const imageUrl = imagesThrough(presentationOf(doc).load, this.dom);
    this.view = new DocumentView(doc, { imageUrl, onRefusal: report, onCompletionRequest: complete });
    doc.pace = (title, work) => withProgress({ area: this.dom, notify: report }, title, work);
    // In a host's page, a program's edit must not take the focus from its form.
    this.view.focusOnSelect = false;

    const buttons = Object.entries(BUTTONS).flatMap(([id, text]) => this.buttonFor(id, text));
    this.tools.append(...buttons, create("button", { type: "button", onclick: complete }, "Insert…"));
    this.modes.append(
      ...Object.entries(TAG_MODE_LABELS).map(([value, label]) => create("option", { value }, label)),
    );
    this.modes.onchange = () => this.view.setTagMode(this.modes.value as TagMode);
    const toolbar = create(
      "div",
      { className: "toolbar", role: "toolbar", ariaLabel: "Editing" },
      this.tools,
      this.modes,
    );
    toolbar.part.add("toolbar");
    this.dom.append(toolbar, this.view.dom, this.status);
    this.dom.addEventListener("keydown", (event) => {
      const command =
        (event.ctrlKey || event.metaKey) &&
        !event.altKey &&
        { s: onSave, " ": complete }[event.key.toLowerCase()];
      if (!command) return;
      event.preventDefault();
      command();
    });
    this.unsubscribe = doc.subscribe(() => {
      this.report(undefined);
      this.showStates();
    });
  }

  configure(readOnly: boolean, tagMode: TagMode | undefined): void {
    this.doc.readOnly = this.tools.disabled = readOnly;
    this.view.dom.querySelector("[role=textbox]")!.ariaReadOnly = String(readOnly);
    if (tagMode) this.view.setTagMode(tagMode);
    this.modes.value = this.doc.tagMode;
    this.showStates();
  }

  report(message: Outcome): void {
    this.status.textContent = message?.replaceAll("`", "") ?? "";
  }

  destroy(): void {
    this.unsubscribe();
    this.view.destroy();
    this.doc.close();
  }

  private buttonFor(id: string, text: string): HTMLButtonElement[] {
    const action = this.doc.actions.get(id);
    const onclick = async (): Promise<void> => {
      this.view.focus();
      this.report(await this.doc.run(id));
      this.showStates();
    };
    return action
      ? [
          create(
            "button",
            { type: "button", name: id, title: action.label, ariaLabel: action.label, onclick },
            text,
          ),
        ]
      : [];
  }

  private showStates(): void {
    for (const button of this.tools.querySelectorAll("button"))
      button.ariaPressed = this.doc.actions.get(button.name)?.isActive?.(this.doc).toString() ?? null;
  }
}
