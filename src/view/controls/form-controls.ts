/** Ties the form controls in the page to the document. */
import { type Direction, nextField, type Outcome, type TagwrightDocument } from "../../edit/index.ts";
import { controlChoices, setControlValue } from "../../features/structure/index.ts";
import { runInlineAction } from "../../framework/index.ts";
import { type Cursor, placeAt, toOffset } from "../../model/index.ts";
import type { Address, FormControl } from "../../style/index.ts";
import { boxOf } from "../node-views.ts";
import type { Stage, ViewOptions } from "../stage.ts";
import { type ControlPart, type Face, type Request, REQUEST_EVENT, widgetOf } from "./widgets.ts";
import "./controls.css";

/** Inside a control these are the browser's business, and the page's own handlers must not see them. */
// prettier-ignore
const OWN_EVENTS = [
  "keydown", "beforeinput", "mousedown", "pointerdown", "dblclick", "contextmenu", "compositionstart",
  "compositionupdate", "compositionend", "copy", "cut", "paste", "dragstart", "drop",
];

const FOCUSABLE = ":is(input, select, textarea, button):not([tabindex='-1'])";

/** Describes a control for the drawing. The grammar is asked once for each element name and target. */
export function controlParts(
  doc: TagwrightDocument,
  imageUrl: ViewOptions["imageUrl"],
): (node: Cursor, control: FormControl) => ControlPart {
  const known = new Map<string, readonly string[]>();
  const urlOf = (icon: Address | undefined): string | undefined =>
    icon && imageUrl(icon.href, icon.base ?? doc.url);
  const faceOf = (action: FormControl["actions"][number]): Face => {
    if (typeof action !== "string") return { label: action.label, icon: urlOf(action.icon) };
    const { label = action, icon = "" } = doc.actions.get(action) ?? {};
    return { label, icon: URL.canParse(icon) ? imageUrl(icon, doc.url) : undefined };
  };
  return (node, control) => {
    const { edit, values, actions, label } = control;
    const key = `${node.tag.name} ${edit}`;
    if (edit && !values && !known.has(key)) known.set(key, controlChoices(doc, node, edit));
    return {
      control,
      name: label ?? (edit?.startsWith("@") ? edit.slice(1) : node.tag.name),
      choices: values ?? known.get(key) ?? [],
      faces: actions.map(faceOf),
      icon: urlOf(control.icon),
    };
  };
}

export class FormControls {
  /** What each was last shown. What the writer has typed since is left alone until that changes. */
  private readonly shown = new WeakMap<Element, string>();

  constructor(private readonly stage: Stage) {
    stage.layoutListeners.push(() => this.all.forEach((dom) => this.update(dom)));
    stage.surface.dom.addEventListener(
      REQUEST_EVENT,
      (event) => void this.grant(event.target as HTMLElement, (event as CustomEvent).detail),
    );
    stage.sheet.addEventListener("keydown", (event) => this.onKey(event), { capture: true });
  }

  private get all(): HTMLElement[] {
    return [...this.stage.surface.dom.getElementsByClassName("tw-control")] as HTMLElement[];
  }

  private nodeOf(dom: HTMLElement): Cursor | undefined {
    const { surface } = this.stage;
    const box = boxOf(dom.parentElement?.parentElement);
    if (!box || !dom.isConnected) return undefined;
    const pos = surface.positionOf(box);
    return pos < 0 ? undefined : placeAt(surface.drawing.root, pos).after;
  }

  private update(dom: HTMLElement, isForced = false): void {
    const { control, show } = widgetOf(dom);
    const holder = dom.parentElement!.parentElement!;
    if (!this.shown.has(dom)) for (const type of OWN_EVENTS) dom.addEventListener(type, keepInside);
    const values = holder.dataset.values ?? "{}";
    if (values === this.shown.get(dom) && !isForced) return;
    const [value, old] = [values, this.shown.get(dom)].map((each) => each && JSON.parse(each)[control.edit!]);
    this.shown.set(dom, values);
    if (isForced || value !== old) show(value ?? "");
  }

  private async grant(dom: HTMLElement, request: Request): Promise<void> {
    const { doc, options } = this.stage;
    const { control } = widgetOf(dom);
    const value =
      "choosesFile" in request
        ? await options.chooseFile?.(control.fileFilter)
        : "value" in request
          ? request.value
          : undefined;
    this.stage.flush();
    const node = this.nodeOf(dom);
    if (!node) return;
    let refusal: Outcome;
    if ("action" in request) refusal = await this.run(dom, node, control.actions[request.action]!);
    else if (value !== undefined) {
      const [onChange] = control.actions;
      refusal =
        setControlValue(doc, node, control.edit!, value) ??
        (onChange && (await this.run(dom, node, onChange)));
    }
    // The caret may be far away, and it is the control that the writer is looking at.
    if (!("action" in request)) this.stage.stayPut();
    if (!refusal) return;
    options.onRefusal(refusal);
    if (dom.isConnected) this.update(dom, true);
  }

  /** An action runs with the caret in the control's element. A floating toolbar's is for the selection. */
  private run(
    dom: HTMLElement,
    node: Cursor,
    action: FormControl["actions"][number],
  ): Promise<Outcome> | Outcome {
    const { doc, surface } = this.stage;
    const keepsSelection = widgetOf(dom).control.actsAtCaret || dom.closest(".tw-floating-toolbar");
    if (!keepsSelection && doc.caret.parent.pos !== node.pos) doc.select(toOffset(node.contentStart));
    surface.focus();
    return typeof action === "string" ? doc.run(action) : runInlineAction(doc, action);
  }

  private onKey(event: KeyboardEvent): void {
    const target = event.target as HTMLElement;
    const dom = target.closest<HTMLElement>(".tw-control");
    if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape" && dom && !dom.querySelector(":popover-open")) {
      this.update(dom, true);
      this.leaveFor(this.positionOf(dom));
    } else if (event.key === "Tab" && this.tab(target, dom, event.shiftKey ? -1 : 1)) {
      event.preventDefault();
      event.stopPropagation();
    }
  }

  /** Tab visits the controls and the places to type, in the order of the page. False if the page's own Tab is to act. */
  private tab(target: HTMLElement, from: HTMLElement | null, direction: Direction): boolean {
    const { editor } = this.stage.doc;
    const stops = this.all
      .flatMap((dom) => [...dom.querySelectorAll<HTMLElement>(FOCUSABLE)])
      .filter((each) => each.checkVisibility());
    if (stops.length === 0) return false;
    if (direction < 0) stops.reverse();
    const controlOf = (stop: HTMLElement): HTMLElement => stop.closest(".tw-control")!;
    // A control before an element's content counts as half a position before it, and one after as half a position after.
    const placeOf = (dom: HTMLElement): number => this.positionOf(dom) + (isLeading(dom) ? -0.5 : 0.5);
    const here = from ? placeOf(from) : editor.head;
    const next = from
      ? stops[stops.indexOf(target) + 1]
      : stops.find((stop) => direction * (placeOf(controlOf(stop)) - here) > 0);
    const owner = from && this.nodeOf(from);
    const hasOwnText =
      owner && owner.hasText && !owner.style.collapsesText && isLeading(from) === direction > 0;
    const pos = from ? this.positionOf(from) : editor.head;
    const field = hasOwnText ? pos : nextField(editor.root, pos, direction);
    const isHidden = field === undefined || placeAt(editor.root, field).parent.style.collapsesText;
    if (next && (isHidden || direction * (placeOf(controlOf(next)) - field) < 0)) next.focus();
    else if (from) this.leaveFor(field ?? pos);
    else return false;
    return true;
  }

  private positionOf(dom: HTMLElement): number {
    const node = this.nodeOf(dom);
    return node ? (isLeading(dom) ? node.contentStart : node.contentEnd) : this.stage.doc.editor.head;
  }

  /** Leaving a field commits it, which may move the position. */
  private leaveFor(pos: number): void {
    const { doc, surface } = this.stage;
    const position = doc.controller.createPositionInContent(toOffset(pos));
    surface.focus();
    queueMicrotask(() => doc.select(position.getOffset()));
  }
}

const isLeading = (dom: HTMLElement): boolean =>
  boxOf(dom.parentElement?.parentElement)?.leading.some((each) => each.dom === dom.parentElement) ?? false;

/** Save still works from a field, with what has been typed in it. */
function keepInside(event: Event): void {
  const isSave =
    event instanceof KeyboardEvent && (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s";
  if (isSave && event.target instanceof HTMLElement && "selectionStart" in event.target)
    event.target.dispatchEvent(new Event("change"));
  if (!isSave) event.stopPropagation();
}
