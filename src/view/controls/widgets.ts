/** The DOM of each kind of form control. A widget knows nothing of the document: it is shown a value, and asks for changes. */
import { formatDate } from "../../framework/index.ts";
import type { ControlType, FormControl } from "../../style/index.ts";
import { create } from "../dom.ts";
import { add } from "../dom.ts";

/** What the drawing knows of a control. It holds no value, so the DOM outlives edits and keeps the focus. */
export interface ControlPart {
  readonly control: FormControl;
  /** For assistive technology. */
  readonly name: string;
  readonly choices: readonly string[];
  /** One for each of the control's actions. */
  readonly faces: readonly Face[];
  /** The URL of a button group's icon. */
  readonly icon: string | undefined;
}

/** What a button shows. `icon` is a URL to load. */
export interface Face {
  readonly label: string;
  readonly icon: string | undefined;
}

export type Request =
  { readonly value: string } | { readonly action: number } | { readonly choosesFile: true };

interface Widget {
  readonly control: FormControl;
  show(value: string): void;
}

/** Bubbles from a control's outer element, with a `Request` as its `detail`. */
export const REQUEST_EVENT = "tw-control-request";

const widgets = new WeakMap<Element, Widget>();
export const widgetOf = (dom: Element): Widget => widgets.get(dom)!;

type Builder = (dom: HTMLElement, part: ControlPart, ask: (request: Request) => void) => Widget["show"];

let listCount = 0;

const labelOf = ({ control, choices }: ControlPart, index: number): string =>
  control.labels?.[index] ?? choices[index]!;

function valuesIn(value: string, separator: string): string[] {
  return value.split(separator.trim() || /\s+/).flatMap((each) => each.trim() || []);
}

const field: Builder = (dom, { control, name, choices }, ask) => {
  const input =
    control.type === "textArea" ? add(dom, "textarea", { rows: control.rows ?? 3 }) : add(dom, "input");
  input.ariaLabel = name;
  if (control.columns) input.style.width = `${control.columns}em`;
  if (choices.length > 0 && input instanceof HTMLInputElement) {
    const list = add(dom, "datalist", { id: `tw-choices-${++listCount}` });
    list.append(...choices.map((choice) => new Option(choice)));
    input.setAttribute("list", list.id);
  }
  input.onchange = () => ask({ value: input.value });
  return (value) => (input.value = value);
};

const select: Builder = (dom, part, ask) => {
  const list = add(dom, "select", { ariaLabel: part.name });
  const options = part.choices.map((choice, index) => new Option(labelOf(part, index), choice));
  list.onchange = () => ask({ value: list.value });
  return (value) => {
    const unlisted = value && !part.choices.includes(value) ? [new Option(value)] : [];
    list.replaceChildren(new Option(""), ...options, ...unlisted);
    list.value = value;
  };
};

const checkBoxes: Builder = (dom, part, ask) => {
  const { uncheckedValues = [], separator } = part.control;
  const { choices } = part;
  let unlisted: string[] = [];
  const commit = (): void => {
    const chosen = boxes.flatMap(({ checked }, index) =>
      checked ? choices[index]! : uncheckedValues[index] || [],
    );
    ask({ value: [...chosen, ...unlisted].join(separator) });
  };
  const boxes = choices.map((_, index) => {
    const label = add(dom, "label");
    const box = add(label, "input", { type: "checkbox", onchange: commit });
    label.append(labelOf(part, index));
    return box;
  });
  return (value) => {
    const values = choices.length === 1 ? [value] : valuesIn(value, separator);
    unlisted =
      choices.length === 1
        ? []
        : values.filter((each) => !choices.includes(each) && !uncheckedValues.includes(each));
    boxes.forEach((box, index) => (box.checked = values.includes(choices[index]!)));
  };
};

/** A button with a list under it, which closes on Escape or a click elsewhere. */
function dropDown(dom: HTMLElement, name: string): [button: HTMLButtonElement, list: HTMLElement] {
  const button = add(dom, "button", { type: "button", className: "tw-opens", ariaLabel: name });
  const list = add(dom, "span", { popover: "auto", role: "group", ariaLabel: name });
  button.popoverTargetElement = list;
  list.onbeforetoggle = () => {
    const { left, bottom } = button.getBoundingClientRect();
    const zoom = button.currentCSSZoom;
    Object.assign(list.style, { left: `${left / zoom}px`, top: `${bottom / zoom}px` });
  };
  return [button, list];
}

const popup: Builder = (dom, part, ask) => {
  if (!part.control.isMultiple) return select(dom, part, ask);
  const [button, list] = dropDown(dom, part.name);
  const showBoxes = checkBoxes(list, part, ask);
  return (value) => {
    const labels = valuesIn(value, part.control.separator).map(
      (each) => labelOf(part, part.choices.indexOf(each)) ?? each,
    );
    button.textContent = labels.join(", ") || "None";
    showBoxes(value);
  };
};

const datePicker: Builder = (dom, part, ask) => {
  const showText = field(dom, part, ask);
  const calendar = add(dom, "input", { type: "date", tabIndex: -1, ariaHidden: "true" });
  calendar.onchange = () =>
    ask({
      value:
        calendar.value &&
        formatDate(new Date(`${calendar.value}T00:00`), part.control.format ?? "yyyy-MM-dd"),
    });
  add(dom, "button", {
    type: "button",
    className: "tw-opens",
    ariaLabel: "Choose a date",
    onclick: () => calendar.showPicker(),
  });
  return (value) => {
    showText(value);
    calendar.value = /^\d{4}-\d\d-\d\d/.exec(value)?.[0] ?? "";
  };
};

const urlChooser: Builder = (dom, part, ask) => {
  const showText = field(dom, part, ask);
  add(dom, "button", {
    type: "button",
    textContent: "…",
    ariaLabel: "Choose a file",
    onclick: () => ask({ choosesFile: true }),
  });
  return showText;
};

/** The text shows unless there is an icon, and takes the place of one that cannot be loaded. */
function dress(
  button: HTMLElement,
  { label, icon }: Face,
  { showsText, showsIcon, isTransparent }: FormControl,
): void {
  button.ariaLabel = label;
  button.classList.toggle("tw-transparent-button", isTransparent);
  if (!icon || !showsIcon) return button.append(label);
  button.title = label;
  add(button, "img", { src: icon, alt: "", onerror: () => button.replaceChildren(label) });
  if (showsText) button.append(label);
}

const buttons: Builder = (dom, { faces, control }, ask) => {
  faces.forEach((face, action) =>
    dress(add(dom, "button", { type: "button", onclick: () => ask({ action }) }), face, control),
  );
  return () => {};
};

const buttonGroup: Builder = (dom, part, ask) => {
  const { control, icon } = part;
  const label = control.label ?? "Actions";
  const [button, list] = dropDown(dom, label);
  dress(button, { label, icon }, { ...control, showsText: control.label !== undefined });
  return buttons(list, { ...part, control: { ...control, showsText: true } }, (request) => {
    list.hidePopover();
    ask(request);
  });
};

const BUILDERS: Record<ControlType, Builder> = {
  text: field,
  textArea: field,
  combo: (dom, part, ask) => (part.control.isEditable ? field : select)(dom, part, ask),
  check: checkBoxes,
  popup,
  date: datePicker,
  url: urlChooser,
  button: buttons,
  buttonGroup,
};

export function drawControl(part: ControlPart): HTMLElement {
  const { control } = part;
  const dom = create("span", {
    className: "tw-control",
    contentEditable: "false",
  });
  dom.style.cssText = control.css;
  if (control.tooltip) dom.title = control.tooltip;
  const ask = (detail: Request): void =>
    void dom.dispatchEvent(new CustomEvent(REQUEST_EVENT, { detail, bubbles: true }));
  widgets.set(dom, { control, show: BUILDERS[control.type](dom, part, ask) });
  return dom;
}
