/** The operations that run a stylesheet or an updating query. Like a transformation, they change only what the script changed. */
import { CHANGED_MEANWHILE, type Outcome, refuse, type TagwrightDocument } from "../../edit/index.ts";
import { replaceSource } from "../../features/source/index.ts";
import { ScriptError, sourceOf } from "../../features/transform/index.ts";
import {
  edited,
  type Transformed,
  FlatDocument,
  plainXml,
  type SourceText,
  TreeChanges,
  treeOf,
} from "../../patch/index.ts";
import type { Cursor } from "../../model/index.ts";
import { loadXQuery, pathTo } from "../../query/index.ts";
import { EMPTY_DTD } from "../../xml/index.ts";
import { type Arguments, caretAfterScript, flag, optional, required } from "./arguments.ts";
import type { Operation } from "./operations.ts";
import { Site } from "./site.ts";

const CARET = "${caret}";

/** `written` is a list such as `a=1, b=2`. */
function scriptParameters(site: Site, written = ""): Record<string, string> {
  const pairs = Array.from(written.matchAll(/([^\s,=]+)\s*=([^,\n]*)/g), ([, name, value]) => [
    name,
    value!.trim(),
  ]);
  return { currentElementLocation: pathTo(site.element), ...Object.fromEntries(pairs) };
}

/** As `TransformJob.start`. */
function pathDownTo(cursor: Cursor): number[] {
  const element = cursor.closest(({ kind }) => kind === "element");
  if (!element) return [];
  const parent = element.parent!.closest(({ kind }) => kind !== "reference")!;
  return [...pathDownTo(parent), [...parent.childElements()].findIndex(({ pos }) => pos === element.pos)];
}

/** Gives the result as XML. It reads the document before it waits. */
type RunScript = (doc: TagwrightDocument, args: Arguments, start: readonly number[]) => Promise<string>;

/** As in an action's XPath, a name with no prefix is in the root's default namespace. */
export const runQuery: RunScript = async (doc, args, start) => {
  const document = new FlatDocument(sourceOf(doc));
  const parameters = scriptParameters(new Site(doc.editor), args.externalParams);
  const { runXQuery, XQueryError } = await loadXQuery();
  try {
    return runXQuery(required(args, "script"), plainXml(document), {
      start,
      parameters,
      defaultNamespace: document.root.scope[""],
    }).xml;
  } catch (error) {
    if (!(error instanceof XQueryError)) throw error;
    return refuse(`The script fails on line ${error.line}: ${error.message}`);
  }
};

/** The stylesheet is given as its text, or as its file's address. */
export const runStylesheet: RunScript = async (doc, args, start) => {
  const script = required(args, "script");
  const runJob =
    doc.runJob ?? refuse("This action runs XSLT, which needs the `tagwright` command or `openDocument`.");
  try {
    const [done] = await runJob({
      language: "xslt",
      mode: "fragment",
      start,
      script: script.startsWith("<")
        ? { url: new URL("action.xsl", doc.url).href, text: script }
        : { url: new URL(script, args.scriptBase).href },
      optionalParameters: scriptParameters(new Site(doc.editor), args.externalParams),
      sources: [{ url: doc.url, text: doc.toXml() }],
    });
    return textOf(doc, done!).replace(/^<!DOCTYPE[^>]*>\s*/, "");
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    return refuse(
      `The script fails on line ${error.messages.at(-1)!.line}: ${error.messages.map(({ message }) => message).join(" ")}`,
    );
  }
};

/** Its warnings are told, and its failure is a refusal. */
function textOf(doc: TagwrightDocument, { result, messages }: Transformed): string {
  if (!result) refuse(messages.at(-1)!.message);
  for (const { severity, message } of messages) if (severity === "warning") doc.editor.warn(message);
  return result.text;
}

/** `before` is the text that the script met. */
function whileUnchanged(
  doc: TagwrightDocument,
  args: Arguments,
  change: () => Outcome | void,
): Outcome | void {
  if (doc.toXml() !== args.before) refuse(CHANGED_MEANWHILE);
  return flag(args, "suspendTrackChanges", false) ? doc.review.untracked(change) : change();
}

function adopt(doc: TagwrightDocument, text: string, before: string): void {
  // The document's own text may speak of the caret too.
  const caret = before.includes(CARET) ? -1 : text.indexOf(CARET);
  return caret < 0
    ? replaceSource(doc, text, { isGuided: true })
    : replaceSource(doc, text.replaceAll(CARET, ""), { isGuided: true, caret });
}

/** The source with the element at a path replaced by the script's XML. */
function withReplaced(source: SourceText, path: readonly number[], xml: string): Transformed {
  return edited(source, () => {
    const document = treeOf(source);
    const target = path.reduce((parent, index) => parent.children.filter(({ tag }) => tag)[index]!, document);
    const changes = new TreeChanges(document);
    changes.replace(
      target,
      treeOf({ url: "", dtd: EMPTY_DTD, text: `<result>${xml}</result>` }).children[0]!.children,
    );
    return changes;
  });
}

/** New XML as a writer would have it: with no default attribute, and no declaration that it does not need. */
function tidied(source: SourceText, xml: string): Transformed {
  const result = edited(
    { ...source, dtd: EMPTY_DTD, text: "<result></result>", isEntity: false },
    () => `<result>${xml}</result>`,
  );
  const text = result.result?.text.replace(/^<result[^>]*>|<\/result>$/g, "");
  return text === undefined ? result : { ...result, result: { url: source.url, text } };
}

function replaceElement(doc: TagwrightDocument, element: Cursor, args: Arguments): void {
  const { editor } = doc;
  const [source, { size }] = [sourceOf(doc), editor.doc.content];
  adopt(doc, textOf(doc, withReplaced(source, pathDownTo(element), args.result!)), source.text);
  const caret = caretAfterScript(
    args,
    { from: element.pos, to: element.end + editor.doc.content.size - size },
    editor.head,
  );
  if (caret !== undefined) editor.select(caret);
}

/** An operation that puts a script's result into the document. `placing` inserts its argument `result`. */
export const inserting = (runScript: RunScript, placing: Operation): Operation => ({
  async prepare(doc, args) {
    const [source] = new Site(doc.editor).nodes(optional(args, "sourceLocation"));
    return { before: doc.toXml(), result: await runScript(doc, args, pathDownTo(source!.cursor)) };
  },
  run: (doc, args) =>
    whileUnchanged(doc, args, () => {
      const [target] = new Site(doc.editor).nodes(optional(args, "targetLocation"));
      return /^replace$/i.test(optional(args, "action") ?? "Replace") && target!.tag
        ? replaceElement(doc, target!.cursor, args)
        : placing.run(doc, { ...args, result: textOf(doc, tidied(sourceOf(doc), args.result!)) });
    }),
});

export const XQUERY_UPDATE: Operation = {
  async prepare(doc, args) {
    const source = sourceOf(doc);
    const xml = await runQuery(doc, args, pathDownTo(new Site(doc.editor).element));
    return {
      before: source.text,
      result: textOf(
        doc,
        edited(source, () => xml),
      ),
    };
  },
  run: (doc, args) => whileUnchanged(doc, args, () => adopt(doc, args.result!, args.before!)),
};
