/** Reads the calls in `content` that make labels, form controls and embeddings. Their arguments alternate name and value. */
import { declarationsIn } from "./browser-css.ts";
import type { Address, ContentPart, ControlType, Embedding, FormControl, InlineAction } from "./computed.ts";
import { textOf } from "./functions.ts";
import { splitAtCommas, type Term, type Value } from "./terms.ts";

/** By the function's name after `oxy_`, and by the `type` of `oxy_editor`. */
const TYPES: Readonly<Record<string, ControlType>> = {
  textfield: "text",
  text: "text",
  textarea: "textArea",
  combobox: "combo",
  combo: "combo",
  checkbox: "check",
  check: "check",
  popup: "popup",
  popupselection: "popup",
  datepicker: "date",
  urlchooser: "url",
  button: "button",
  buttongroup: "buttonGroup",
};

const EMBEDDINGS = new Map<string, Embedding["type"]>([
  ["oxy_htmlcontent", "html"],
  ["oxy_browser", "html"],
  ["oxy_video", "video"],
  ["oxy_audio", "audio"],
]);

const BOX_PROPERTIES = ["width", "height", "color", "background-color", "text-align"];

type Call = Extract<Term, { kind: "call" }>;

/** Names are in lower case, apart from an operation's arguments. A forgotten comma after a string or before a number is forgiven. */
function optionsOf({ terms }: Call): Map<string, Value> {
  const items = splitAtCommas(terms).flatMap((item): Value[] => {
    const isRunOn =
      item.length === 2 && item.some(({ kind }) => kind === "keyword") && item[0]!.kind !== item[1]!.kind;
    return isRunOn ? item.map((term) => [term]) : [item];
  });
  const options = new Map<string, Value>();
  for (let index = 0; index + 1 < items.length; index += 2) {
    const name = textOf(items[index]);
    options.set(name.startsWith("arg-") ? name : name.toLowerCase(), items[index + 1]!);
  }
  return options;
}

/** A literal comma is `\,` or `${comma}`. */
function listOf(value: Value | undefined): string[] | undefined {
  const items = value && textOf(value).split(/(?<!\\),/);
  return items?.map((item) => item.trim().replace(/\\,|\$\{comma\}/g, ","));
}

function cssOf(options: ReadonlyMap<string, Value>): string {
  const direct = BOX_PROPERTIES.flatMap((name) =>
    options.has(name) ? `${name}:${textOf(options.get(name))}` : [],
  );
  return declarationsIn([textOf(options.get("styles") ?? options.get("style")), ...direct].join(";")).join(
    ";",
  );
}

/** A plain string is taken to lie beside the stylesheet, if that is known. */
function addressOf(value: Value | undefined, sheetUrl: string | undefined): Address | undefined {
  const [term] = value ?? [];
  const href = textOf(value);
  return href ? { href, base: term?.kind === "url" ? term.base : sheetUrl } : undefined;
}

/** Undefined for any other call. */
export function partFor(call: Call): ContentPart | undefined {
  if (!call.name.startsWith("oxy_")) return undefined;
  const options = optionsOf(call);
  const text = (name: string): string | undefined =>
    options.has(name) ? textOf(options.get(name)) : undefined;
  if (call.name === "oxy_label")
    return { kind: "text", text: text("text") ?? text("label") ?? "", css: cssOf(options) };
  const embedded = EMBEDDINGS.get(call.name);
  if (embedded) {
    // Help text lies beside the stylesheet, and what an attribute names beside the document.
    const address = addressOf(options.get("href"), call.name === "oxy_htmlcontent" ? call.base : undefined);
    const embedding = { type: embedded, address, id: text("id"), html: text("content"), css: cssOf(options) };
    return address || embedding.html ? { kind: "embedding", embedding } : undefined;
  }
  // A control written in Java still says what it edits, which a text field can do.
  const name =
    call.name === "oxy_editor" ? (text("type")?.toLowerCase() ?? "text") : call.name.slice("oxy_".length);
  const type = Object.hasOwn(TYPES, name) ? TYPES[name] : undefined;
  if (!type || text("visible") === "false" || (!type.startsWith("button") && !options.has("edit")))
    return undefined;
  const control: FormControl = {
    type,
    edit: text("edit"),
    values: listOf(options.get("values")),
    uncheckedValues: listOf(options.get("uncheckedvalues")),
    labels: listOf(options.get("labels")),
    label: text("label"),
    tooltip: text("tooltip") ?? listOf(options.get("tooltips"))?.[0],
    columns: Number(text("columns")) || undefined,
    rows: Number(text("rows")) || undefined,
    isEditable: text("editable") !== "false",
    isMultiple: text("selectionmode") === "multiple",
    separator: text("resultseparator") ?? " ",
    format: text("format"),
    actions: [
      ...(listOf(options.get("actionid") ?? options.get("actionids")) ?? []),
      ...actionsIn(options.get("action") ?? options.get("actions") ?? options.get("onchange")),
    ],
    actsAtCaret: text("actioncontext") === "caret",
    showsText: options.has("showtext") ? text("showtext") === "true" : undefined,
    showsIcon: text("showicon") !== "false",
    isTransparent: text("transparent") === "true",
    icon: addressOf(options.get("icon"), call.base),
    fileFilter: listOf(options.get("filefilter")),
    css: cssOf(options) + (text("fontinherit") === "true" ? ";font:inherit" : ""),
  };
  return { kind: "control", control };
}

function actionsIn(value: Value = []): (string | InlineAction)[] {
  return value.flatMap((term): (string | InlineAction)[] => {
    if (term.kind === "string") return [term.text];
    if (term.kind !== "call") return [];
    if (term.name === "oxy_action_list") return actionsIn(term.terms);
    const options = optionsOf(term);
    const [label, icon] = [textOf(options.get("name")), addressOf(options.get("icon"), term.base)];
    if (term.name === "oxy_compound_action") {
      const calls = term.terms.filter((each) => each.kind === "call");
      const steps = actionsIn(calls).flatMap((action) => (typeof action === "string" ? [] : action.steps));
      return [{ label, icon, steps }];
    }
    const args = [...options].flatMap(([name, arg]) =>
      name.startsWith("arg-") ? [[name.slice("arg-".length), textOf(arg)]] : [],
    );
    const step = { operation: textOf(options.get("operation")), args: Object.fromEntries(args) };
    return term.name === "oxy_action" ? [{ label, icon, steps: [step] }] : [];
  });
}
