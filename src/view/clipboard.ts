import type { ClipboardContent, Outcome } from "../edit/index.ts";
import { isQName } from "../xml/index.ts";
import type { Stage } from "./stage.ts";

/** Holds the XML, how the copy cut through it and where it comes from, as JSON. Other programs get the plain text. */
const OWN_TYPE = "application/x-tagwright+json";

export function handleClipboard(stage: Stage): void {
  const { doc } = stage;
  const copy = (event: ClipboardEvent): boolean => {
    event.preventDefault();
    if (!doc.hasSelection || !event.clipboardData) return false;
    writeClipboard(event.clipboardData, doc.copy());
    return true;
  };
  const paste = (data: DataTransfer): void => {
    const content = contentOf(data);
    void (stage.options.paste?.(content, data) ?? doc.paste(content)).then((outcome) =>
      stage.report(outcome),
    );
  };
  stage.listen("copy", copy);
  stage.listen("cut", (event) => copy(event) && stage.report(doc.deleteSelection()));
  // A paste event does not say which keys raised it.
  let wantsPlainText = false;
  stage.listen("keydown", ({ key, code, shiftKey, ctrlKey, metaKey }) => {
    wantsPlainText = shiftKey && (ctrlKey || metaKey) && (code === "KeyV" || key.toLowerCase() === "v");
  });
  stage.listen("keyup", () => (wantsPlainText = false));
  stage.listen("paste", (event) => {
    event.preventDefault();
    const text = event.clipboardData?.getData("text/plain");
    if (wantsPlainText && text)
      void doc.paste({ text, isPlainText: true }).then((outcome) => stage.report(outcome));
    else if (event.clipboardData) paste(event.clipboardData);
    wantsPlainText = false;
  });
  stage.listen("dragover", (event) => event.preventDefault());
  stage.listen("drop", (event) => {
    event.preventDefault();
    if (!event.dataTransfer || !stage.selectAtPoint(event.clientX, event.clientY)) return;
    stage.surface.focus();
    paste(event.dataTransfer);
  });
}

/** What this page copied last. A script cannot read our own flavour back. */
let lastCopy: ClipboardContent | undefined;
let lastJson: string | undefined;

/** For a menu. Where the browser will not show the clipboard, what this page copied last stands in. */
export async function readClipboard(): Promise<ClipboardContent | undefined> {
  const items = await navigator.clipboard?.read().catch(() => undefined);
  if (!items) return lastCopy;
  const flavour = async (type: string): Promise<string> =>
    (await items.find(({ types }) => types.includes(type))?.getType(type))?.text() ?? "";
  const [text, html] = [await flavour("text/plain"), await flavour("text/html")];
  return text.replaceAll("\r", "") === (lastCopy?.text || lastCopy?.xml) ? lastCopy : { text, html };
}

/** For a menu. Only a copy event may write a flavour of our own, and only this deprecated call raises one. */
export function copyToClipboard(content: ClipboardContent): Outcome {
  let isCopied = false;
  const write = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    writeClipboard(event.clipboardData!, content);
    isCopied = true;
  };
  addEventListener("copy", write, { capture: true });
  document.execCommand("copy");
  removeEventListener("copy", write, { capture: true });
  return isCopied ? undefined : "The browser did not allow copying.";
}

function writeClipboard(data: DataTransfer, content: ClipboardContent): void {
  const { text, html, ...markup } = (lastCopy = content);
  lastJson = JSON.stringify(markup);
  data.setData("text/plain", text || markup.xml!);
  if (html) data.setData("text/html", html);
  data.setData(OWN_TYPE, lastJson);
}

function contentOf(data: DataTransfer): ClipboardContent {
  const flavour = (type: string): string | undefined => data.getData(type) || undefined;
  const json = data.getData(OWN_TYPE);
  const xml = flavour("application/xml") ?? flavour("text/xml");
  return {
    text: flavour("text/plain"),
    html: flavour("text/html"),
    xml,
    // This page's own copy can still resolve its references.
    ...(json === lastJson ? lastCopy : parseCopy(json)),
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
