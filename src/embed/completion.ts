import type { Outcome } from "../edit/index.ts";
import type { DocumentView } from "../view/index.ts";
import { type Completion, completionsAtCaret, isPossible } from "../features/completion/index.ts";
import { create } from "../view/index.ts";

/** Some entries have to be tried, so the list stops here and the filter finds the rest. */
const MAX_SHOWN = 40;

/** Opens the list of what can go at the caret, or around the selection. */
export function openCompletion(view: DocumentView, report: (outcome: Outcome) => void): void {
  const source = completionsAtCaret(view.doc);
  const filter = create("input", {
    role: "combobox",
    ariaLabel: "Element",
    ariaExpanded: "true",
    placeholder: "Element",
  });
  const list = create("div", { role: "listbox", ariaLabel: "Proposals", id: "proposals" });
  const popup = create("div", { className: "completion", popover: "auto" }, filter, list);
  let shown: Completion[] = [];
  let index = 0;

  const accept = (completion: Completion): void => {
    popup.hidePopover();
    view.focus();
    void Promise.resolve(completion.apply()).then(report);
  };
  const highlight = (wanted: number): void => {
    index = (wanted + shown.length) % shown.length;
    [...list.children].forEach((option, each) => (option.ariaSelected = String(each === index)));
    list.children[index]?.scrollIntoView({ block: "nearest" });
    filter.setAttribute("aria-activedescendant", `proposal-${index}`);
  };
  const refresh = (): void => {
    shown = [];
    for (const completion of source(filter.value))
      if (shown.length < MAX_SHOWN && isPossible(completion)) shown.push(completion);
    const options = shown.map((completion, each) =>
      create(
        "div",
        { role: "option", id: `proposal-${each}`, onclick: () => accept(completion) },
        completion.name,
        create("small", {}, completion.where ?? completion.description ?? ""),
      ),
    );
    list.replaceChildren(...(options.length > 0 ? options : ["Nothing fits here."]));
    highlight(0);
  };

  filter.setAttribute("aria-controls", list.id);
  filter.oninput = refresh;
  filter.onkeydown = (event) => {
    if (event.isComposing || !["ArrowDown", "ArrowUp", "Enter", "Tab"].includes(event.key)) return;
    event.preventDefault();
    if (event.key.startsWith("Arrow")) highlight(index + (event.key === "ArrowDown" ? 1 : -1));
    else if (shown[index]) accept(shown[index]!);
  };
  popup.ontoggle = ({ newState }) => void (newState === "closed" && popup.remove());

  const caret = view.caretRect() ?? view.dom.getBoundingClientRect();
  view.dom.after(popup);
  popup.showPopover();
  refresh();
  const fitsBelow = caret.bottom + popup.offsetHeight < innerHeight;
  popup.style.left = `${Math.min(caret.left, innerWidth - popup.offsetWidth)}px`;
  popup.style[fitsBelow ? "top" : "bottom"] =
    `${fitsBelow ? caret.bottom + 4 : innerHeight - caret.top + 4}px`;
  filter.focus();
}
