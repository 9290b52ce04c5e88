import { type Progressing, resumable } from "../base/index.ts";
import {
  CHANGED_MEANWHILE,
  type ClipboardContent,
  type Outcome,
  type TagwrightDocument,
} from "../edit/index.ts";
import { isQName } from "../xml/index.ts";
import { enterText, followingFocus, holdIfBusy } from "./held-input.ts";
import type { Stage } from "./stage.ts";

/** Holds the XML, how the copy cut through it and where it comes from, as JSON. Other programs get the plain text. */
const OWN_TYPE = "application/x-tagwright+json";
/** Tells this page's last copy from any other, without reading a whole book back. */
const ID_TYPE = "application/x-tagwright-id";

/** By the element that takes the focus. */
const stages = new WeakMap<Element, Stage>();

const paste = (stage: Stage, content: ClipboardContent, data: DataTransfer): void =>
  stage.report(stage.options.paste?.(content, data) ?? stage.doc.paste(content));

export function handleClipboard(stage: Stage): void {
  const { doc } = stage;
  stages.set(stage.surface.dom, stage);
  for (const type of ["copy", "cut"] as const) {
    const cut = type === "cut" ? () => doc.pacing("Cut", () => doc.deleteSelection()) : undefined;
    const copy = (data?: DataTransfer | null): void => {
      const outcome = doc.hasSelection ? copyToClipboard(doc, { data, remove: cut }) : undefined;
      // A mere copy leaves the page where it is scrolled to.
      if (cut) stage.report(outcome);
      else void Promise.resolve(outcome).then((refusal) => refusal && stage.options.onRefusal(refusal));
    };
    stage.listen(type, (event) => {
      event.preventDefault();
      if (!holdIfBusy(event, followingFocus(copy))) copy(event.clipboardData);
    });
  }
  // A paste event does not say which keys raised it.
  let wantsPlainText = false;
  stage.listen("keydown", ({ key, code, shiftKey, ctrlKey, metaKey }) => {
    wantsPlainText = shiftKey && (ctrlKey || metaKey) && (code === "KeyV" || key.toLowerCase() === "v");
  });
  stage.listen("keyup", () => (wantsPlainText = false));
  stage.listen("paste", (event) => {
    event.preventDefault();
    if (!event.clipboardData) return;
    const [copied, isPlain, kept] = [lastCopy, wantsPlainText, new DataTransfer()];
    const offered = contentOf(event.clipboardData);
    const insert = (into: Stage | undefined, data: DataTransfer): void => {
      // A long copy may have been on its way to the clipboard.
      const content = lastCopy === copied ? offered : lastCopy!;
      if (!into) enterText(content.text ?? "");
      else if (isPlain && content.text)
        into.report(into.doc.paste({ text: content.text, isPlainText: true }));
      else paste(into, content, data);
    };
    wantsPlainText = false;
    const replay = followingFocus(
      () => insert(stage, kept),
      (target) => insert(stages.get(target), kept),
    );
    if (!holdIfBusy(event, replay)) return insert(stage, event.clipboardData);
    // A clipboard can be read only during its event, and the host looks there for images.
    for (const file of event.clipboardData.files) kept.items.add(file);
    kept.setData("text/rtf", event.clipboardData.getData("text/rtf"));
  });
  stage.listen("dragover", (event) => event.preventDefault());
  stage.listen("drop", (event) => {
    event.preventDefault();
    if (!event.dataTransfer || !stage.selectAtPoint(event.clientX, event.clientY)) return;
    stage.surface.focus();
    paste(stage, contentOf(event.dataTransfer), event.dataTransfer);
  });
}

/** What this page copied last. A script cannot read our own flavour back. */
let lastCopy: ClipboardContent | undefined;
let lastId: string | undefined;

/** For a menu. Where the browser will not show the clipboard, what this page copied last stands in. */
export async function readClipboard(): Promise<ClipboardContent | undefined> {
  const items = await navigator.clipboard?.read().catch(() => undefined);
  if (!items) return lastCopy;
  const flavour = async (type: string): Promise<string> =>
    (await items.find(({ types }) => types.includes(type))?.getType(type))?.text() ?? "";
  const [text, html] = [await flavour("text/plain"), await flavour("text/html")];
  return text.replaceAll("\r", "") === (lastCopy?.text || lastCopy?.xml) ? lastCopy : { text, html };
}

interface Copying {
  /** By default, the selection is copied. */
  readonly content?: () => ClipboardContent;
  /** That of the event which asks for the copy. */
  readonly data?: DataTransfer | null;
  /** What a cut does, once the copy is safe. */
  readonly remove?: () => Outcome | Promise<Outcome>;
}

interface Copy {
  readonly content: ClipboardContent;
  readonly json: string;
}

/** A copy that took so long that the browser no longer counted it as asked for. By the version and the selection. */
const unplaced = new WeakMap<object, { readonly selection: string; readonly copy: Copy }>();

export function copyToClipboard(
  doc: TagwrightDocument,
  { content = () => doc.copy(), data, remove }: Copying = {},
): Outcome | Promise<Outcome> {
  const [{ version }, selection] = [doc, JSON.stringify(doc.selection)];
  let copy = unplaced.get(version)?.selection === selection ? unplaced.get(version)!.copy : undefined;
  unplaced.delete(version);
  function* prepare(): Progressing<Outcome> {
    const made = yield* resumable(content);
    copy = { content: made, json: JSON.stringify({ ...made, text: undefined, html: undefined }) };
    yield 1;
    return doc.version === version ? undefined : CHANGED_MEANWHILE;
  }
  const prepared = copy ? undefined : doc.paced("Copy", prepare());
  if (!(prepared instanceof Promise)) {
    if (data) write(data, copy!);
    return data || writeUnasked(copy!) ? remove?.() : "The browser did not allow copying.";
  }
  return prepared.then(async (refusal) => {
    if (refusal) return refusal;
    if (writeUnasked(copy!)) return remove?.();
    unplaced.set(version, { selection, copy: copy! });
    return `That took so long that the browser wants to be asked again. ${remove ? "Cut" : "Copy"} once more.`;
  });
}

/** Only a copy event may write a flavour of our own, and only this deprecated call raises one. Says whether it did. */
function writeUnasked(copy: Copy): boolean {
  let isCopied = false;
  const listener = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    write(event.clipboardData!, copy);
    isCopied = true;
  };
  addEventListener("copy", listener, { capture: true });
  document.execCommand("copy");
  removeEventListener("copy", listener, { capture: true });
  return isCopied;
}

function write(data: DataTransfer, { content, json }: Copy): void {
  [lastCopy, lastId] = [content, Math.random().toString(36)];
  data.setData(ID_TYPE, lastId);
  data.setData("text/plain", content.text || content.xml!);
  if (content.html) data.setData("text/html", content.html);
  data.setData(OWN_TYPE, json);
}

function contentOf(data: DataTransfer): ClipboardContent {
  const flavour = (type: string): string | undefined => data.getData(type) || undefined;
  // This page's own copy can still resolve its references.
  if (data.getData(ID_TYPE) === lastId) return lastCopy!;
  const xml = flavour("application/xml") ?? flavour("text/xml");
  return {
    text: flavour("text/plain"),
    html: flavour("text/html"),
    xml,
    ...parseCopy(data.getData(OWN_TYPE)),
  };
}

const stringsIn = (value: unknown): Record<string, string> =>
  Object.fromEntries(Object.entries(value ?? {}).filter(([, each]) => typeof each === "string"));

const isSetting = ({ name = "", value }: Record<string, string>): boolean =>
  isQName(name) && value !== undefined;

/** Any page can write this flavour, so nothing about it is taken on trust. */
function parseCopy(json: string): ClipboardContent {
  try {
    const own = JSON.parse(json);
    const [{ xml, expandedXml }, source] = [stringsIn(own), stringsIn(own.source)];
    if (xml === undefined) return {};
    const flags = Object.fromEntries(
      Object.entries(own).filter(([name, value]) => /^(open|is)[A-Z]/.test(name) && value === true),
    );
    return {
      ...flags,
      xml,
      expandedXml,
      ...(Array.isArray(own.conditions) && { conditions: own.conditions.map(stringsIn).filter(isSetting) }),
      ...(source.description !== undefined &&
        URL.canParse(source.url ?? "") && { source: { ...source, reuses: own.source.reuses === true } }),
    };
  } catch {
    return {};
  }
}
